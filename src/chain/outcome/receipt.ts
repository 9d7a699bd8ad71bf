import type { Address, Cell, Transaction } from '@ton/core';

/** What one transaction did. */
export interface Receipt {
    /** The compute phase's code or, after a success there, the action phase's. `null` if no code ran. */
    exitCode: number | null;
    gas: number;
    /** All that the network took but rent: gas, forwarding and fines. */
    fees: bigint;
    sent: { to: Address; value: bigint; body: Cell; bounced: boolean }[];
}

export function receiptOf({ description, outMessages, totalFees }: Transaction): Receipt {
    if (description.type !== 'generic') {
        throw new Error(`A ${description.type} transaction has no receipt`);
    }
    const { computePhase, actionPhase, storagePhase } = description;
    const compute = computePhase.type === 'vm' ? computePhase : null;
    const receipt: Receipt = {
        exitCode: compute && (compute.success ? (actionPhase?.resultCode ?? 0) : compute.exitCode),
        gas: Number(compute?.gasUsed ?? 0),
        fees: totalFees.coins - (storagePhase?.storageFeesCollected ?? 0n),
        sent: [],
    };
    for (const { info, body } of outMessages.values()) {
        if (info.type === 'internal') {
            // The part of a forwarding fee that travels with the message is not in totalFees.
            receipt.fees += info.forwardFee;
            receipt.sent.push({ to: info.dest, value: info.value.coins, body, bounced: info.bounced });
        }
    }
    return receipt;
}
