import { type Address, toNano } from '@ton/core';
import { InvalidInputError, RefusalError } from '../../../wrappers/common/errors';
import { ValidationExitCode, ValidationLimit, ValidationOp } from '../../../wrappers/validation/constants';
import { explainValidationCode } from '../../../wrappers/validation/exit-codes';
import { buildCloseBounty } from '../../../wrappers/validation/messages';
import type { BountyTerms } from '../../../wrappers/validation/types';
import { allowance } from '../../chain/write/allowance';
import { chainTime } from '../../chain/node/connection';
import { formatTon, refusedBy } from '../../chain/outcome/outcome';
import type { Write } from '../../chain/write/write';
import { formatKey } from '../../input/bytes';
import { formatTime } from '../model/wording';
import type { Bounty } from '../reader/bounties';
import { topUpAccount } from './funding';
import { type Intent, type PlanContext, readerOf } from './intent';
import { keptInRegistry, stepsWith } from './judge';

/** A Unix time, or a number of seconds from when the bounty is funded, so that a rerun asks for the same thing. */
export type Deadline = { at: number } | { after: number };

/** Several times what closing takes. What is left comes back. */
const CLOSE_GAS = 20_000;
/** For the top-up's gas, and the rent that it collects. */
const TOP_UP_MARGIN = toNano('0.02');

export function fundBounty(deployment: bigint, terms: Omit<BountyTerms, 'deadline'>, until: Deadline): Intent {
    return {
        id: ['fundBounty', deployment, terms, until],
        repeatable: true,
        async plan({ reader, client, note }) {
            const now = await chainTime(client, reader.registry.address);
            const deadline = 'at' in until ? until.at : now + until.after;
            if (deadline <= now || deadline > now + ValidationLimit.bountySeconds) {
                throw new InvalidInputError('--deadline', `must be within five years after ${formatTime(now)}`);
            }
            for (const key of terms.eligible) {
                if (!(await reader.validator(key))) {
                    note(`Warning: the eligible validator ${formatKey(key)} has not registered yet.`);
                }
            }
            const change = { kind: 'fundBounty', terms: { ...terms, deadline } } as const;
            return { record: reader.registry.record('deployment', deployment), change };
        },
    };
}

/** Sends the rest of a bounty to its funder, whoever pays. */
export function closeBounty(root: Address, deployment: bigint, number: number): Write {
    return {
        id: `close ${root.toRawString()} ${formatKey(deployment)} ${number}`,
        async prepare(context) {
            const { client } = context;
            const { registry } = await readerOf(client, root);
            const contract = registry.bounty(registry.record('deployment', deployment).address, number);
            const bounty = await contract.getBounty(client.provider(contract.address));
            if (!bounty) {
                throw new InvalidInputError('bounty', 'does not exist; `validation deployment` lists their numbers');
            }
            if (bounty.placesLeft === 0) {
                return { unchanged: `Bounty ${number} has nothing left: it is paid out or closed.` };
            }
            if ((await chainTime(client, contract.address)) <= bounty.deadline) {
                const reason = `Bounty ${number} is open until ${formatTime(bounty.deadline)}, and can be closed only after`;
                throw new RefusalError(ValidationExitCode.beforeDeadline, reason);
            }
            const body = buildCloseBounty();
            const work = { at: contract.address, gas: CLOSE_GAS, sends: [body, body], to: bounty.funder };
            const value = await allowance(context, work);
            return { to: contract.address, value, body };
        },
        keptAs: keptInRegistry,
        judge(trace) {
            const [rest] = stepsWith(ValidationOp.bountyReturned, trace);
            return rest
                ? {
                      status: 'delivered',
                      summary: `Bounty ${number} is closed, and ${formatTon(rest.value)} goes back to its funder.`,
                  }
                : refusedBy('The bounty', trace, explainValidationCode);
        },
    };
}

/** Rent has taken part of a short bounty's reward, and a claim on it would fail. */
export function topUpsOf(
    { reader, note }: Pick<PlanContext, 'reader' | 'note'>,
    deployment: bigint,
    bounties: Bounty[],
): Write[] {
    const record = reader.registry.record('deployment', deployment).address;
    return bounties
        .filter(({ shortfall, reward }) => shortfall > 0n && shortfall + TOP_UP_MARGIN < reward)
        .map(({ index, shortfall }) => {
            note(`Bounty ${index} is ${formatTon(shortfall)} short of its reward, so it is topped up first.`);
            return topUpAccount(reader.registry.bounty(record, index).address, shortfall + TOP_UP_MARGIN);
        });
}
