// The routes that sign. Each gives its reply and what the log must hold before that reply may leave.
import type { IncomingMessage } from 'node:http';
import { toHex } from '../../input/bytes';
import { parseJson } from '../../input/json';
import { objectOf } from '../../input/shapes';
import { HttpError } from '../../web/http';
import { keysOf, type Members } from '../feed/feed';
import { secondsLeft } from '../quorum/lifetime';
import { formatReading, parseTopic, READ_PATH, type Reading } from '../quorum/reading';
import type { SigningRequest } from '../quorum/request';
import { formatSignature, parseCall } from '../quorum/request-file';
import type { Shareholder } from '../threshold/shareholder';
import {
    COMMIT_PATH,
    formatOffer,
    formatSignatureShare,
    GROUP_HEADER,
    parseSecondRound,
    SHARE_PATH,
} from '../threshold/wire';
import { approve, type DecisionRules, remember, signChecked } from './decision';
import type { FeedService } from './feed';
import { type Keys, membershipOf, shareFor } from './keys';
import type { Readiness } from './readiness';
import { subjectOf, wholeOf } from './recorder';

export interface Call {
    body: Buffer;
    headers: IncomingMessage['headers'];
    /** Adds to the request's line in the log. */
    note: (fields: object) => void;
}

export type Route = (call: Call) => Promise<{ decision: 'signed' | 'committed' | 'read'; reply: object }>;

/** It is asked at each request, since a reload changes them. */
export type Rules = () => DecisionRules & { feed?: FeedService };

const parseTopicCall = objectOf<{ topic: string }>({ topic: parseTopic }, ['topic']);

export function keyRoutes({ signer, publicKey }: Keys, rules: Rules, readiness: Readiness): Record<string, Route> {
    return {
        async '/sign'({ body, note }) {
            const request = parseCall(body);
            note(subjectOf(request));
            if (!signer) {
                throw new HttpError(404, 'group_only', 'This co-signer signs only as a member of a group');
            }
            const members = request.readings && (await listedFor(request.readings, readiness));
            await decide(request, rules(), members, note);
            const signature = await signChecked(request, rules().policyTimeoutMs, signer, publicKey);
            // It would count once an `update` lists this key, and the readings of those who have then left must not.
            if (members && !keysOf(members).has(toHex(signature.publicKey))) {
                throw new HttpError(403, 'refused', "The verifier does not list this backend's key");
            }
            note({ publicKey: toHex(signature.publicKey), ...wholeOf(request) });
            return { decision: 'signed', reply: formatSignature(signature) };
        },
        async [READ_PATH]({ body, note }) {
            const { topic } = parseTopicCall('body', parseJson('body', body));
            note({ topic });
            const reading = await feedOf(rules()).read(topic);
            note({ value: String(reading.value) });
            return { decision: 'read', reply: formatReading(reading) };
        },
    };
}

/** The collector may know of a new key before the next check does. */
async function listedFor(readings: Reading[], readiness: Readiness): Promise<Members | undefined> {
    if (readings.some(({ publicKey }) => !readiness.isListed(publicKey))) {
        await readiness.refreshListing();
    }
    return readiness.quorum();
}

/** A median is for the feed alone to judge, so no policy ever sees readings that nobody has checked. */
async function decide(
    request: SigningRequest,
    rules: ReturnType<Rules>,
    members: Members | undefined,
    note: Call['note'],
): Promise<void> {
    if (!request.readings) {
        return approve(request, rules);
    }
    const feed = feedOf(rules);
    if (!members) {
        throw new HttpError(
            503,
            'keys_unknown',
            "This co-signer does not know the verifier's keys: its node is down, or the verifier is not registered",
        );
    }
    await approve(request, rules, () => feed.judge(request, members));
    note({ readings: request.readings.map(formatReading) });
}

function feedOf({ feed }: ReturnType<Rules>): FeedService {
    if (!feed) {
        throw new HttpError(404, 'no_feed', 'This co-signer has no feed');
    }
    return feed;
}

export function groupRoutes({ shares }: Keys, rules: Rules, readiness: Readiness): Record<string, Route> {
    const [first] = shares;
    if (!first) {
        return {};
    }
    const named = ({ headers }: Call): Shareholder | undefined =>
        headers[GROUP_HEADER] === undefined ? undefined : shareFor(shares, String(headers[GROUP_HEADER]));
    return {
        async [COMMIT_PATH](call) {
            const request = parseCall(call.body);
            call.note(subjectOf(request));
            // The collector of an earlier release names no group, and refuses an offer that does.
            if (!named(call) && shares.length > 1) {
                await readiness.refreshListing();
            }
            const share = named(call) ?? shares.find(({ group }) => readiness.isListed(group.publicKey)) ?? first;
            call.note({ group: membershipOf(share) });
            const current = rules();
            await decide(request, current, share.group, call.note);
            const offer = share.commit(request);
            if (request.readings) {
                remember(feedOf(current).tickets, toHex(offer.ticket));
            }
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
            // The approval is remembered, unless a reload has brought another policy or feed.
            if (request && secondsLeft(request) >= 0 && !rules().feed?.tickets.delete(toHex(round.ticket))) {
                await approve(request, rules());
            }
            const reply = formatSignatureShare(share.sign(round));
            call.note({ ...(request && wholeOf(request)) });
            return { decision: 'signed', reply };
        },
    };
}
