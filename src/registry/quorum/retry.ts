import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { parseRetryAfter } from '../../input/retry-after';

/** So that a co-signer that says 0, or a date that has passed, is not asked without a pause. */
const MIN_WAIT_MS = 250;

/** The same request may work a moment later. */
export class PassingError extends VerifierRegistryError {
    /** How long the co-signer asked us to wait, if it did. */
    retryAfterMs?: number;
}

export function waitAskedBy(retryAfter: string | null): number | undefined {
    const ms = parseRetryAfter(retryAfter);
    return ms === undefined ? undefined : Math.max(ms, MIN_WAIT_MS);
}

/** Asks again each time that a co-signer says when to, unless that is past `deadline`, by `performance.now()`. */
export async function whenAllowed<T>(
    call: () => Promise<T>,
    { signal, deadline }: { signal: AbortSignal; deadline: number },
    onWait: (error: PassingError) => void,
): Promise<T> {
    for (;;) {
        try {
            return await call();
        } catch (error) {
            const wait = (error instanceof PassingError && error.retryAfterMs) || Infinity;
            if (signal.aborted || performance.now() + wait >= deadline) {
                throw error;
            }
            onWait(error as PassingError);
            await pause(wait, signal);
        }
    }
}

/** Node's own cannot be used, since a collector may run in a browser. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
    await new Promise<void>((resolve) => {
        const end = () => (clearTimeout(timer), signal.removeEventListener('abort', end), resolve());
        const timer = setTimeout(end, ms);
        signal.addEventListener('abort', end);
    });
    signal.throwIfAborted();
}

/** Node warns of a leak past ten, and there is one for each backend. */
export function allowManyListeners(signal: AbortSignal): void {
    globalThis.process?.getBuiltinModule?.('node:events').setMaxListeners(0, signal);
}
