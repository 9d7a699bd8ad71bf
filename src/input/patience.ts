// Asking again when a server says that it is busy.
import { setTimeout as pause } from 'node:timers/promises';
import { parseRetryAfter } from './retry-after';

const PAUSES_MS = [500, 1000, 2000, 4000];
const MAX_PAUSE_MS = 30_000;

export class Busy extends Error {
    private constructor(
        message: string,
        readonly waitMs: number,
    ) {
        super(message);
    }

    static orError(message: string, status: number, retryAfter?: string | null): Error {
        const waitMs = parseRetryAfter(retryAfter) ?? NaN;
        return [429, 502, 503, 504].includes(status) ? new Busy(message, waitMs) : new Error(message);
    }
}

export async function patiently<T>(signal: AbortSignal | undefined, attempt: () => Promise<T>): Promise<T> {
    for (const usualMs of PAUSES_MS) {
        try {
            return await attempt();
        } catch (error) {
            if (!(error instanceof Busy) || error.waitMs > MAX_PAUSE_MS) {
                throw error;
            }
            await pause(error.waitMs >= 0 ? error.waitMs : usualMs, undefined, { signal });
        }
    }
    return attempt();
}
