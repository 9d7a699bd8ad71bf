// What a validator does, whether it is a wallet or a staked verifier.
import { isDeepStrictEqual } from 'node:util';
import { InvalidInputError, RefusalError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { buildChange } from '../../../wrappers/validation/change';
import { ValidationExitCode as ExitCode } from '../../../wrappers/validation/constants';
import { validatorKey } from '../../../wrappers/validation/keys';
import type { Change, ValidatorProfile } from '../../../wrappers/validation/types';
import { chainTime } from '../../chain/node/connection';
import { formatAuthor, formatClaim } from '../model/wording';
import { findingAtStake } from '../reader/findings';
import type { Validator } from '../reader/records';
import { topUpsOf } from './bounties';
import type { Intent, Plan, PlanContext } from './intent';
import { required } from './names';

export interface Finding {
    /** The key of the deployment. */
    deployment: bigint;
    success: boolean;
    /** A failure must have one. */
    comment: string;
    /** For a recipe's result: refuse if it would end a finding that the validator made itself. */
    keepsOwnFinding?: boolean;
}

export function registerValidator(profile: ValidatorProfile): Intent {
    const change = { kind: 'registerValidator', profile } as const;
    return {
        id: [change],
        async plan({ reader, author, network }) {
            const known = await reader.validator(validatorKey(author));
            if (!known) {
                return { record: reader.registry, change };
            }
            const already = `The validator ${formatClaim(known.profile?.name, known.address, network)} is already registered`;
            if (!isDeepStrictEqual(known.profile, profile)) {
                throw new RefusalError(ExitCode.alreadyExists, `${already}. Change it with \`validation update\``);
            }
            return { unchanged: `${already}.` };
        },
    };
}

/** Changes the fields that are given, and keeps the others. */
export function updateValidator(fields: Partial<ValidatorProfile>): Intent {
    return asValidator(['describeValidator', fields], ({ profile: current, address }, { network }) => {
        const profile = { name: '', about: '', links: [], ...current, ...fields };
        return isDeepStrictEqual(profile, current)
            ? `The validator ${formatClaim(profile.name, address, network)} already has this profile.`
            : { kind: 'describeValidator', profile };
    });
}

export function setEndorsement(validator: bigint, endorsed: boolean): Intent {
    const change = { kind: 'endorse', validator, endorsed } as const;
    return asValidator([change], ({ key, endorses, gaps }) => {
        if (key === validator) {
            throw new InvalidInputError('validator', 'is the author itself, whose own endorsement counts for nothing');
        }
        // A gap can hide an endorsement, and that must not stop its withdrawal.
        const isSettled = endorses.includes(validator) === endorsed && gaps.length === 0;
        return isSettled ? `That validator is ${endorsed ? 'already' : 'not'} endorsed.` : change;
    });
}

/** Logs a result, with a claim on each bounty that is open to the validator. The same result is logged again only to claim. */
export function logResult({ deployment, success, comment, keepsOwnFinding }: Finding): Intent {
    if (!success && comment === '') {
        throw new InvalidInputError('--comment', 'is needed for a failure, to say what went wrong');
    }
    const result = { kind: 'validate', deployment, success, comment } as const;
    buildChange({ ...result, bounties: [] });
    const intent = asValidator([result], async ({ key, validations }, { reader, client, author, note }) => {
        const { project } = required(await reader.deployment(deployment), 'deployment');
        const finding = keepsOwnFinding && (await findingAtStake(reader, key, deployment));
        if (finding) {
            throw new VerifierRegistryError(
                `The recipe's result is not logged, because ${finding}. Add --replace to log it all the same`,
            );
        }
        const now = await chainTime(client, reader.registry.address);
        const bounties = (await reader.claimableBounties(deployment, key, now)).map(({ index }) => index);

        const last = validations.find((each) => each.deployment === deployment);
        const page = last && (await reader.history('deployment', deployment, { from: last.index, limit: 1 }));
        const [entry] = page?.items ?? [];
        const earlier = entry?.status === 'ok' && entry.change.kind === 'validate' ? entry.change : null;
        if (earlier?.success === success && earlier.comment === comment) {
            if (bounties.length === 0) {
                return 'This result is already logged, and no bounty is left to claim.';
            }
            note('This result is already logged. Logging it again claims the bounties that are still open to it.');
        } else if (earlier) {
            note(`This supersedes the validator's earlier ${earlier.success ? 'success' : 'failure'}.`);
        }
        if (success && (await reader.project(project))?.owners.some((owner) => owner.equals(author.address))) {
            note("Warning: a success by the project's owner, or a former one, is marked and not counted.");
        }
        return { ...result, bounties };
    });
    return {
        ...intent,
        async topUps(context) {
            const { reader, client, author } = context;
            const key = validatorKey(author);
            const now = await chainTime(client, reader.registry.address);
            return (await reader.validator(key))
                ? topUpsOf(context, deployment, await reader.claimableBounties(deployment, key, now))
                : [];
        },
    };
}

/** An intent for the author's own validator record. `decide` gives the change, or why none is needed. */
function asValidator(
    id: Intent['id'],
    decide: (self: Validator, context: PlanContext) => Change | string | Promise<Change | string>,
): Intent {
    return {
        id,
        async plan(context): Promise<Plan | { unchanged: string }> {
            const { reader, author, network } = context;
            const self = await reader.validator(validatorKey(author));
            if (!self) {
                const reason = `The ${formatAuthor(author, network)} is not a validator. Run \`validation register\` first`;
                throw new RefusalError(ExitCode.noSuchRecord, reason);
            }
            const change = await decide(self, context);
            return typeof change === 'string'
                ? { unchanged: change }
                : { record: reader.registry.record('validator', self.key), change };
        },
    };
}
