import type { Cell } from '@ton/core';
import { opOf } from '../../../wrappers/common/cells';
import { parseChange } from '../../../wrappers/validation/change';
import { ValidationOp as Op } from '../../../wrappers/validation/constants';
import { explainValidationCode, VALIDATION_EXIT_CODES } from '../../../wrappers/validation/exit-codes';
import type { Change } from '../../../wrappers/validation/types';
import type { KeptAs } from '../../chain/outcome/cost';
import { formatTon, type Outcome, refusedBy } from '../../chain/outcome/outcome';
import { stepsOf, type Trace } from '../../chain/outcome/trace';
import { formatAddress } from '../../input/address';
import type { Network } from '../../input/network';
import type { Receiving } from '../../registry/operations/forward';
import { describeChange } from '../model/wording';

export interface Claim {
    bounty: number;
    /** The reward and what the claim's fees left over, in nanotons. 0 if the bounty refused. */
    paid: bigint;
    exitCode: number;
}

export interface ChangeOutcome extends Outcome {
    /** Of a validation: each bounty that it claimed. */
    claims?: Claim[];
    /** The number of a bounty that was opened. */
    bounty?: number;
}

/** Judges a change from its arrival at the first record on, whether a wallet sent it or a staked verifier. */
export function judgeChange(cell: Cell, arrival: Trace, network: Network): ChangeOutcome {
    if (arrival.exitCode !== 0) {
        return refusedBy('The record', arrival, explainValidationCode);
    }
    const [relay] = stepsWith(Op.relay, arrival);
    if (relay && relay.exitCode !== 0) {
        return refunded('The second record', relay, 'No log changed.');
    }
    const [opening] = stepsWith(Op.openBounty, arrival);
    if (opening && opening.exitCode !== 0) {
        return refunded('The bounty', opening, 'Its entry stands, and shows as never opened.');
    }

    const change = parseChange(cell) as Change;
    const record = formatAddress((relay ?? arrival).to, network);
    const bounty = opening && numberOf(opening);
    const claims = change.kind === 'validate' ? claimsOf(change.bounties, arrival) : undefined;
    const lostEntries = stepsWith(Op.storeEntry, arrival).filter(({ exitCode }) => exitCode !== 0);
    const sentences = [
        `In the record ${record}: ${describeChange(change, network)}.`,
        ...(bounty === undefined ? [] : [`It is bounty ${bounty}.`]),
        ...(claims ?? []).map(describeClaim),
        ...lostEntries.map(({ to }) => `The entry at ${formatAddress(to, network)} is not stored, and shows as a gap.`),
    ];
    return { status: 'delivered', summary: sentences.join(' '), claims, bounty };
}

/** A record that accepts a change either logs it or relays it. A verified message's second ref is its payload. */
export const validationReceiving: Receiving = {
    exitCodes: VALIDATION_EXIT_CODES,
    judge(arrival, network) {
        const isRecord = arrival.children.some(({ body }) => opOf(body) === Op.relay || opOf(body) === Op.storeEntry);
        return isRecord ? judgeChange(arrival.body.refs[1] as Cell, arrival, network) : null;
    },
};

/** The messages with this op among all that a trace holds, in the order of their sending. */
export function stepsWith(op: number, trace: Trace): Trace[] {
    return stepsOf(trace).filter(({ body }) => opOf(body) === op);
}

/** Records and entries keep coins only for their rent. Rewards and refunds go to wallets. */
export const keptInRegistry: KeptAs = ({ body }) => {
    const isOneOf = (...ops: number[]) => ops.some((op) => op === opOf(body));
    if (isOneOf(Op.openBounty, Op.claimBounty, Op.closeBounty)) {
        return 'escrow';
    }
    return isOneOf(Op.bountyReward, Op.bountyReturned, Op.refund, Op.excesses) ? 'others' : 'rent';
};

function refunded(who: string, step: Trace, state: string): Outcome {
    const refusal = refusedBy(who, step, explainValidationCode);
    const [refund] = stepsWith(Op.refund, step);
    const coins = refund ? `The refund is ${formatTon(refund.value)}.` : 'The value goes back to the payer.';
    return { ...refusal, status: 'refunded', summary: `${refusal.summary} ${state} ${coins}` };
}

/** A deployment sends its claims in the order in which the validation names them. */
function claimsOf(bounties: number[], arrival: Trace): Claim[] {
    return stepsWith(Op.claimBounty, arrival).map((claim, place) => ({
        bounty: bounties[place] as number,
        paid: stepsWith(Op.bountyReward, claim)[0]?.value ?? 0n,
        exitCode: claim.exitCode,
    }));
}

function describeClaim({ bounty, paid, exitCode }: Claim): string {
    return exitCode === 0
        ? `Bounty ${bounty} pays ${formatTon(paid)}.`
        : `Bounty ${bounty} does not pay, and the result stands all the same. ${explainValidationCode(exitCode)}`;
}

/** A bounty is deployed with the state `record:MsgAddressInt index:uint32`. */
function numberOf({ transaction }: Trace): number | undefined {
    return transaction?.inMessage?.init?.data?.beginParse().skip(267).loadUint(32);
}
