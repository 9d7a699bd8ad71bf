import { totalmem } from 'node:os';
import { InvalidInputError } from '../../wrappers/common/errors';
import { checkMilliseconds } from '../input/duration';

/** What one check may use. Past any of them, it could not run. */
export interface CheckLimits {
    /** For all the artifacts together. 16,384 if left out. */
    downloadMiB: number;
    /** For all the artifacts together. Two hours if left out. */
    downloadMs: number;
    /** The resident memory of the tools' process. If left out, three quarters of the machine's, and at least 4,096. */
    memoryMiB: number;
    /** For the tools' process. Four hours if left out. */
    runMs: number;
}

export const MIB = 1024 * 1024;
const HOUR_MS = 3_600_000;

export function checkLimits(limits: Partial<CheckLimits> = {}): CheckLimits {
    // A ceremony of 2^22 has 4,608 MiB of powers of tau alone.
    const { downloadMiB = 16_384, downloadMs = 2 * HOUR_MS, runMs = 4 * HOUR_MS } = limits;
    const { memoryMiB = Math.max(4096, Math.floor((0.75 * totalmem()) / MIB)) } = limits;
    return {
        downloadMiB: checkCount('limits.downloadMiB', downloadMiB),
        downloadMs: checkMilliseconds('limits.downloadMs', downloadMs),
        memoryMiB: checkCount('limits.memoryMiB', memoryMiB),
        runMs: checkMilliseconds('limits.runMs', runMs),
    };
}

export function checkCount(field: string, value: number): number {
    if (!Number.isSafeInteger(value) || value < 1) {
        throw new InvalidInputError(field, 'must be a whole number, 1 or more');
    }
    return value;
}

/** Aborts the signal of `work` after `ms`, or with `outer`, and then rejects with `problem` or the reason of `outer`. */
export async function withDeadline<T>(
    { ms, problem, outer }: { ms: number; problem: string; outer?: AbortSignal },
    work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
    outer?.throwIfAborted();
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(() => controller.abort(new Error(problem)), ms);
    const passOn = () => controller.abort(outer?.reason);
    outer?.addEventListener('abort', passOn);
    try {
        return await work(signal);
    } catch (error) {
        throw signal.aborted ? signal.reason : error;
    } finally {
        clearTimeout(timer);
        outer?.removeEventListener('abort', passOn);
    }
}
