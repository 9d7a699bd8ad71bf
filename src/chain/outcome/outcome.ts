import { fromNano } from '@ton/core';
import type { Trace } from './trace';

export interface Outcome {
    /** `refused` by the contract that was written to; `refunded` after one further on had refused. */
    status: 'delivered' | 'refused' | 'refunded';
    /** A sentence or two, true of an emulation and of the real thing alike. */
    summary: string;
    exitCode?: number;
}

/** The outcome for a step that failed. `who` begins the sentence. */
export function refusedBy(who: string, { exitCode }: Trace, explain: (exitCode: number) => string): Outcome {
    const summary = `${who} refused the message with exit code ${exitCode}. ${explain(exitCode)}`;
    return { status: 'refused', summary, exitCode };
}

export function formatTon(nanotons: bigint): string {
    return `${fromNano(nanotons)} TON`;
}
