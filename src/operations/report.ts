import { VerifierRegistryError } from '../../wrappers/errors';
import { type Cost, formatCost, type Outcome } from './outcome';

export interface WriteReport extends Omit<Outcome, 'status'> {
    status: Outcome['status'] | 'unchanged';
    /** When it was paid for. With `never`, the status and the cost are the emulator's. */
    paid: 'now' | 'earlier' | 'never';
    cost: Cost;
    /** The hashes of its transactions on the chain. */
    transactions: string[];
}

/** A write was refused or refunded, in the emulator or on the chain. */
export class WriteFailedError extends VerifierRegistryError {
    override name = 'WriteFailedError';

    constructor(readonly report: WriteReport) {
        super(report.summary);
    }
}

/** A report as people read it. */
export function reportLines({ status, summary, paid, cost }: WriteReport): string[] {
    if (status === 'unchanged') {
        return [`${summary} Nothing was sent.`];
    }
    const ending = {
        now: [],
        earlier: ['An earlier run paid for this, and this run paid nothing.'],
        never: ['This was only emulated. Nothing was sent.'],
    };
    const label = paid === 'never' ? `Would be ${status}` : status.replace(/^./, (first) => first.toUpperCase());
    return [`${label}: ${summary}`, `Cost: ${formatCost(cost)}.`, ...ending[paid]];
}
