import { sleep } from '../../input/sleep';
import { type Failure, failureOf, isDropped, isTemporary, nodeError, TOO_MANY_REQUESTS } from './errors';
import type { KeylessLine } from './keyless-line';

export interface RetrierOptions {
    /** The line in which each request waits, for a node that allows one a second. */
    line?: KeylessLine;
    /** Text to strike from what the node says. */
    secrets?: string[];
}

export interface RetryPolicy {
    /** The pause before each repeat. */
    backOffMs: number[];
    /** Repeat only what was throttled, and let every other error through as the client threw it. */
    onlyThrottled?: true;
    /** Do not ask again for history that the node says it has dropped. */
    believesDropped?: true;
}

/** Half a minute in all. */
export const PATIENT: RetryPolicy = { backOffMs: [250, 500, 1000, 2000, 4000, 8000, 16_000] };
export const PATIENT_UNLESS_DROPPED: RetryPolicy = { ...PATIENT, believesDropped: true };
/** For a caller that asks again by itself. */
export const BRIEF: RetryPolicy = { backOffMs: [250, 500], believesDropped: true };
export const ONCE: RetryPolicy = { backOffMs: [] };

/** A little under the one request a second that toncenter allows without a key. */
const SLOWEST_PACE_MS = 1100;
/** With a free key it allows ten. */
const FIRST_SLOWER_PACE_MS = 125;
const SLOWED_FOR_MS = 120_000;
const MAX_RETRY_AFTER_MS = 30_000;
const NOBODY_THERE: Failure['code'][] = ['ECONNREFUSED', 'ENOTFOUND'];

/** Paces the requests to one node, slows down when it throttles them, and repeats those that fail. */
export class Retrier {
    private lastTurn = -Infinity;
    private slowed = { paceMs: 0, until: 0 };
    private hasAnswered = false;

    constructor(private readonly options: RetrierOptions = {}) {}

    async run<T>(request: () => Promise<T>, { backOffMs, onlyThrottled, believesDropped } = PATIENT): Promise<T> {
        for (let attempt = 0; ; attempt++) {
            const { paceMs } = this;
            await this.takeTurn(paceMs);
            try {
                const result = await (this.options.line?.inTurn(request) ?? request());
                this.hasAnswered = true;
                return result;
            } catch (error) {
                const failure = failureOf(error);
                if (failure?.code === TOO_MANY_REQUESTS) {
                    this.slowDown(paceMs);
                } else if (!failure || onlyThrottled) {
                    throw error;
                }
                const pause = backOffMs[attempt];
                if (pause === undefined || !this.mayPass(failure) || (believesDropped && isDropped(failure))) {
                    throw nodeError(failure, this.options.secrets ?? []);
                }
                await sleep(Math.max(pause, Math.min(failure.retryAfterMs || 0, MAX_RETRY_AFTER_MS)));
            }
        }
    }

    private get paceMs(): number {
        return performance.now() < this.slowed.until ? this.slowed.paceMs : 0;
    }

    /** It goes by the pace that was too quick, so that a burst of refusals slows down by one step only. */
    private slowDown(tooQuickMs: number): void {
        const slower = Math.min(Math.max(2 * tooQuickMs, FIRST_SLOWER_PACE_MS), SLOWEST_PACE_MS);
        this.slowed = { paceMs: Math.max(this.paceMs, slower), until: performance.now() + SLOWED_FOR_MS };
    }

    private async takeTurn(paceMs: number): Promise<void> {
        const now = performance.now();
        this.lastTurn = Math.max(now, this.lastTurn + paceMs);
        if (this.lastTurn > now) {
            await sleep(this.lastTurn - now);
        }
    }

    /** An endpoint that was never there is a mistake, and one that has gone may be restarting. */
    private mayPass(failure: Failure): boolean {
        return isTemporary(failure) && (this.hasAnswered || !NOBODY_THERE.includes(failure.code));
    }
}
