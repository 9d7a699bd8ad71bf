// The routes that sign. Each gives its reply and what the log must hold before that reply may leave.
import type { IncomingMessage } from 'node:http';
import { toHex } from '../../input/bytes';
import { parseJson } from '../../input/json';
import { HttpError } from '../../web/http';
import { secondsLeft } from '../quorum/lifetime';
import { formatSignature, parseRequest } from '../quorum/request-file';
import type { Shareholder } from '../threshold/shareholder';
import {
    COMMIT_PATH,
    formatOffer,
    formatSignatureShare,
    GROUP_HEADER,
    parseSecondRound,
    SHARE_PATH,
} from '../threshold/wire';
import { approve, type DecisionRules, signChecked } from './decision';
import { type Keys, membershipOf, shareFor } from './keys';
import type { Readiness } from './readiness';
import { subjectOf, wholeOf } from './recorder';

export interface Call {
    body: Buffer;
    headers: IncomingMessage['headers'];
    /** Adds to the request's line in the log. */
    note: (fields: object) => void;
}

export type Route = (call: Call) => Promise<{ decision: 'signed' | 'committed'; reply: object }>;

/** `rules` is asked at each request, since a reload changes them. */
export function keyRoutes({ signer, publicKey }: Keys, rules: () => DecisionRules): Record<string, Route> {
    return {
        async '/sign'({ body, note }) {
            const request = parseRequest(body);
            note(subjectOf(request));
            if (!signer) {
                throw new HttpError(404, 'group_only', 'This co-signer signs only as a member of a group');
            }
            await approve(request, rules());
            const signature = await signChecked(request, rules().policyTimeoutMs, signer, publicKey);
            note({ publicKey: toHex(signature.publicKey), ...wholeOf(request) });
            return { decision: 'signed', reply: formatSignature(signature) };
        },
    };
}

export function groupRoutes({ shares }: Keys, rules: () => DecisionRules, readiness: Readiness): Record<string, Route> {
    const [first] = shares;
    if (!first) {
        return {};
    }
    const named = ({ headers }: Call): Shareholder | undefined =>
        headers[GROUP_HEADER] === undefined ? undefined : shareFor(shares, String(headers[GROUP_HEADER]));
    return {
        async [COMMIT_PATH](call) {
            const request = parseRequest(call.body);
            call.note(subjectOf(request));
            // The collector of an earlier release names no group, and refuses an offer that does.
            if (!named(call) && shares.length > 1) {
                await readiness.refreshListing();
            }
            const share = named(call) ?? shares.find(({ group }) => readiness.isListed(group.publicKey)) ?? first;
            call.note({ group: membershipOf(share) });
            await approve(request, rules());
            const offer = share.commit(request);
            return { decision: 'committed', reply: formatOffer(named(call) ? offer : { ...offer, group: undefined }) };
        },
        async [SHARE_PATH](call) {
            const round = parseSecondRound('round', parseJson('round', call.body));
            const share = named(call) ?? shares.find((each) => each.descriptionOf(round.ticket)) ?? first;
            const description = share.descriptionOf(round.ticket);
            const request = description && {
                network: rules().network,
                registry: rules().registry,
                description,
                signatures: [],
            };
            // Anyone can make up the others' commitments, so this member cannot know who else took part.
            const claimedMembers = round.commitments.map(({ member }) => member);
            call.note({ ...(request && subjectOf(request)), group: membershipOf(share), claimedMembers });
            // The approval is remembered, unless a reload has brought another policy.
            if (request && secondsLeft(request) >= 0) {
                await approve(request, rules());
            }
            const reply = formatSignatureShare(share.sign(round));
            call.note({ ...(request && wholeOf(request)) });
            return { decision: 'signed', reply };
        },
    };
}
