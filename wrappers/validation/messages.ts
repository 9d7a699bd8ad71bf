import type { Cell } from '@ton/core';
import { parseCell } from '../common/cells';
import { beginBody } from '../registry/incoming';
import { buildChange } from './change';
import { ValidationOp as Op } from './constants';
import type { Change } from './types';

/** The body of a message from the validation registry to a wallet. */
export type ValidationNotice =
    /** What a write did not use; a validator's reward; the rest of a bounty. */
    | { kind: 'excesses' | 'bountyReward' | 'bountyReturned'; queryId: bigint }
    /** The value of a later hop that failed. After a failed claim the validation itself stands. */
    | { kind: 'refund'; queryId: bigint; failedOp: number; exitCode: number };

/**
 * The body of a wallet's write. Send it bounceable, with the record's `getWritePrice`.
 *
 * @example buildWrite({ kind: 'acceptOwnership' })
 */
export function buildWrite(change: Change, queryId = 0n): Cell {
    return beginBody(Op.write, queryId).storeRef(buildChange(change)).endCell();
}

export function buildCloseBounty(queryId = 0n): Cell {
    return beginBody(Op.closeBounty, queryId).endCell();
}

/**
 * Reads a body that a record or a bounty sent to a wallet.
 *
 * @example if (parseValidationNotice(body).kind === 'bountyReward') { ... }
 */
export function parseValidationNotice(body: Cell): ValidationNotice {
    return parseCell('message from the validation registry', body, (slice) => {
        const op = slice.loadUint(32);
        const queryId = slice.loadUintBig(64);
        if (op === Op.refund) {
            return { kind: 'refund', queryId, failedOp: slice.loadUint(32), exitCode: slice.loadInt(32) };
        }
        const kind = (['excesses', 'bountyReward', 'bountyReturned'] as const).find((name) => Op[name] === op);
        if (!kind) {
            throw new Error(`the op 0x${op.toString(16)} is unknown`);
        }
        return { kind, queryId };
    });
}
