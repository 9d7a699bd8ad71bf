import { InvalidInputError } from '../../wrappers/common/errors';
import { checkMilliseconds } from '../input/duration';

/** What one check may use. Past any of them, it could not run. */
export interface CheckLimits {
    /** For all the artifacts together. 4,096 if left out. */
    downloadMiB: number;
    /** For all the artifacts together. 30 minutes if left out. */
    downloadMs: number;
    /** The resident memory of the tools' process. 4,096 if left out. */
    memoryMiB: number;
    /** For the tools' process. An hour if left out. */
    runMs: number;
}

export const MIB = 1024 * 1024;

export function checkLimits(limits: Partial<CheckLimits> = {}): CheckLimits {
    const { downloadMiB = 4096, downloadMs = 30 * 60_000, memoryMiB = 4096, runMs = 60 * 60_000 } = limits;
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
