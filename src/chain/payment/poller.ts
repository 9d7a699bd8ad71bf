import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { formatSeconds } from '../../input/duration';
import { sleep } from '../../input/sleep';
import { MissingHistoryError, NodeError } from '../node/errors';

const POLL_MS = { first: 100, longest: 2000 };
/** The pause between two lines of progress doubles, since a multisig may take days. */
const PROGRESS_MS = { first: 2000, longest: 600_000 };
/** No liteserver in use is this far behind another, so what is still missing by then has been dropped. */
const MISSING_FOR_GOOD_MS = 60_000;

/** One 403 may be a proxy's slip. This many in a row are meant. */
const MAX_REFUSALS = 4;

/** Passes each line on the first time only. */
export function once(note: (line: string) => void): (line: string) => void {
    const shown = new Set<string>();
    return (line) => void (shown.has(line) || (shown.add(line), note(line)));
}

/** The waiting of one write, through the node's failures and up to one deadline. */
export class Poller {
    readonly noteOnce: (line: string) => void;
    /** For an earlier run's attempt, whose transactions may be too old for the node. A new one's only come late. */
    mayNeedArchive = false;
    private readonly deadline: number;
    private readonly stopper = new AbortController();
    private hasNotedClocks = false;

    constructor(
        readonly note: (line: string) => void,
        readonly timeoutSeconds: number,
    ) {
        this.noteOnce = once(note);
        this.deadline = performance.now() + timeoutSeconds * 1000;
    }

    /** Ends the waiting with this error. */
    stop(error: unknown): void {
        this.stopper.abort(error);
    }

    /** Once only, although the figure in the sentence moves. */
    noteClocks(fault: string | null): void {
        if (fault && !this.hasNotedClocks) {
            this.hasNotedClocks = true;
            this.note(fault);
        }
    }

    /** Repeats `look` until it gives anything but `undefined`. */
    async until<T>(what: string, look: () => Promise<T | undefined>): Promise<T> {
        const timedOut = new VerifierRegistryError(
            `There is no sign of ${what} after ${formatSeconds(this.timeoutSeconds)}`,
        );
        let progress = { at: performance.now() + PROGRESS_MS.first, pauseMs: PROGRESS_MS.first };
        let refusals = 0;
        let missingSince: number | undefined;
        for (let round = 0; ; round++) {
            let failure: NodeError | undefined;
            try {
                const result = await this.inTime(look(), timedOut);
                if (result !== undefined) {
                    return result;
                }
            } catch (error) {
                if (!(error instanceof NodeError) || (!error.isTemporary && ++refusals >= MAX_REFUSALS)) {
                    throw error;
                }
                failure = error;
            }
            refusals = failure?.isTemporary === false ? refusals : 0;
            const now = performance.now();
            missingSince = failure instanceof MissingHistoryError ? (missingSince ?? now) : undefined;
            if (this.mayNeedArchive && now - (missingSince ?? now) >= MISSING_FOR_GOOD_MS) {
                throw new VerifierRegistryError(
                    `The node no longer has the history that shows ${what}; use an endpoint with an archive`,
                );
            }
            if (failure && (now >= progress.at || now >= this.deadline)) {
                this.noteOnce(`${failure.message}.`);
            }
            if (now >= this.deadline) {
                throw timedOut;
            }
            if (now >= progress.at) {
                this.note(`Waiting for ${what}…`);
                const pauseMs = Math.min(2 * progress.pauseMs, PROGRESS_MS.longest);
                progress = { at: now + pauseMs, pauseMs };
            }
            await sleep(Math.min(POLL_MS.first * 2 ** round, POLL_MS.longest, this.deadline - now));
        }
    }

    /** A request can hang for longer than the deadline allows. One that began in time gets a moment to finish. */
    private inTime<T>(work: Promise<T>, timedOut: Error): Promise<T> {
        const { signal } = this.stopper;
        return new Promise<T>((resolve, reject) => {
            const stop = () => reject(signal.reason as Error);
            const timer = setTimeout(
                () => reject(timedOut),
                Math.max(this.deadline - performance.now(), POLL_MS.longest),
            );
            // A browser's timer is a number.
            timer.unref?.();
            signal.addEventListener('abort', stop);
            if (signal.aborted) {
                stop();
            }
            void work.then(resolve, reject).finally(() => {
                clearTimeout(timer);
                signal.removeEventListener('abort', stop);
            });
        });
    }
}
