import type { Address } from '@ton/core';
import { RefusalError } from '../../../wrappers/common/errors';
import {
    forwardingFee,
    gasFee,
    type NetworkPrices,
    pricesAt,
    type Size,
    sizeOf,
} from '../../../wrappers/common/prices';
import type { MessageDescription } from '../../../wrappers/registry/description';
import { buildOutgoingMessage } from '../../../wrappers/registry/outgoing';

/**
 * What it costs to have a message forwarded. Amounts are nanotons.
 *
 * @example const value = cost.attach + toNano('0.02'); // the second part is for the target
 */
export interface ForwardCost {
    /** The gas units of the registry's transaction. */
    gas: number;
    /** What the registry's gas and its message to the target cost. All the rest of the value reaches the target. */
    fee: bigint;
    /** What it costs to bring the value back if the target refuses. A target that accepts gets this too. */
    refundFee: bigint;
    /** `fee + refundFee`. Add what the target itself needs, its gas included. */
    attach: bigint;
}

/** The gas of the registry's transaction on a bounce, which has no branches. */
export const REFUND_GAS = 2855;
/** What a bounce has besides the refs of the body: the body's own cell, and one with the value and times. */
const BOUNCE_WRAPPING: Size = { cells: 2, bits: 4 + 120 + 1 + 64 + 32 };
/** The body of `forward_failed`, which the network moves to a cell of its own. */
const REFUND_NOTICE: Size = { cells: 1, bits: 32 + 64 + 256 + 32 };

/** The network's default limits on a message, and on the depth of a contract's list of actions. */
const MAX = { cells: 2 ** 13, bits: 2 ** 21, actionsDepth: 512 };
const CELL_OVERFLOW = 8;
const MESSAGE_TOO_LARGE = 40;

/** The size of the message to the target. Throws the refusal with which the network stops one that is too large. */
export function forwardedSize(description: MessageDescription, admin: Address): Size {
    const body = buildOutgoingMessage({ kind: 'verified', description, admin });
    // The body is inline in the message, which is a ref of the action.
    const levelsOver = body.depth() + 1 - MAX.actionsDepth;
    if (levelsOver > 0) {
        const depth = description.payload.depth();
        throw new RefusalError(
            CELL_OVERFLOW,
            `The payload's depth is ${depth}, and the limit is ${depth - levelsOver}`,
        );
    }
    const size = sizeOf(body.refs);
    if (size.cells > MAX.cells || size.bits > MAX.bits) {
        const limit = `the limit is ${MAX.cells} cells and ${MAX.bits} bits`;
        throw new RefusalError(
            MESSAGE_TOO_LARGE,
            `The message has ${size.cells} cells and ${size.bits} bits; ${limit}`,
        );
    }
    return size;
}

export function forwardCost(
    prices: NetworkPrices,
    { registry, sender, target }: { registry: Address; sender: Address; target: Address },
    gas: number,
    size: Size,
): ForwardCost {
    const atRegistry = pricesAt(prices, registry);
    const toTarget = pricesAt(prices, registry, target);
    const bounce = { cells: size.cells + BOUNCE_WRAPPING.cells, bits: size.bits + BOUNCE_WRAPPING.bits };
    const fee = gasFee(atRegistry, gas) + forwardingFee(toTarget, size);
    const refundFee =
        forwardingFee(toTarget, bounce) +
        gasFee(atRegistry, REFUND_GAS) +
        forwardingFee(pricesAt(prices, registry, sender), REFUND_NOTICE);
    return { gas, fee, refundFee, attach: fee + refundFee };
}
