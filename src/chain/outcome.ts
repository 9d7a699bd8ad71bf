import { type Address, fromNano, type Transaction } from '@ton/core';
import { receiptOf } from './receipt';
import { stepsOf, type Trace } from './trace';

export interface Outcome {
    /** `refused` by the contract that was written to; `refunded` after one further on had refused. */
    status: 'delivered' | 'refused' | 'refunded';
    /** A sentence or two, true of an emulation and of the real thing alike. */
    summary: string;
    exitCode?: number;
}

/** In nanotons. */
export interface Cost {
    attached: bigint;
    /** What reached the payer again. */
    returned: bigint;
    /** What the network took along the way, rent apart. The emulation of a wallet app leaves out the app's own. */
    fees: bigint;
}

/** The outcome for a step that failed. `who` begins the sentence. */
export function refusedBy(who: string, { exitCode }: Trace, explain: (exitCode: number) => string): Outcome {
    const summary = `${who} refused the message with exit code ${exitCode}. ${explain(exitCode)}`;
    return { status: 'refused', summary, exitCode };
}

/** `payment` is the transaction of the payer's own wallet, where there is one. */
export function costOf(payer: Address, payment: Transaction | null, trace: Trace | null): Cost {
    const steps = trace ? stepsOf(trace) : [];
    const transactions = [payment, ...steps.map(({ transaction }) => transaction)];
    // What the payer refuses bounces away from it again.
    const received = steps.filter(({ to, children }) => to.equals(payer) && !children.some(({ bounced }) => bounced));
    return {
        attached: trace?.value ?? 0n,
        returned: received.reduce((sum, { value }) => sum + value, 0n),
        fees: transactions.reduce((sum, each) => sum + (each ? receiptOf(each).fees : 0n), 0n),
    };
}

export function formatTon(nanotons: bigint): string {
    return `${fromNano(nanotons)} TON`;
}

export function formatCost({ attached, returned, fees }: Cost): string {
    return `${formatTon(attached)} attached, ${formatTon(returned)} back, ${formatTon(fees)} in network fees`;
}
