import { limiter } from '../../input/concurrency';
import type { CheckResult } from './check';

export interface QueueRules {
    maxRunning: number;
    maxWaiting: number;
    keepMs: number;
    /** How long a check that could not run is kept, before it is tried again. */
    retryMs: number;
}

export interface QueuedCheck {
    done: Promise<CheckResult>;
    /** Set once it is done. */
    result?: CheckResult;
    expiresAt: number;
}

const MAX_KEPT = 1000;

/** Runs checks in the background, one for each deployment however many ask, and keeps their results for a time. */
export class CheckQueue {
    private readonly checks = new Map<bigint, QueuedCheck>();
    private readonly inTurn;
    private unfinished = 0;

    constructor(private readonly rules: QueueRules) {
        this.inTurn = limiter(rules.maxRunning);
    }

    find(deployment: bigint): QueuedCheck | undefined {
        const check = this.checks.get(deployment);
        return check && check.expiresAt > Date.now() ? check : undefined;
    }

    /** The check that there is already, or a new one, or nothing if the queue is full. `run` must not reject. */
    add(deployment: bigint, run: () => Promise<CheckResult>): QueuedCheck | undefined {
        const { maxRunning, maxWaiting, keepMs, retryMs } = this.rules;
        const existing = this.find(deployment);
        if (existing || this.unfinished >= maxRunning + maxWaiting) {
            return existing;
        }
        this.unfinished++;
        const check: QueuedCheck = {
            expiresAt: Infinity,
            done: this.inTurn(run).then((result) => {
                this.unfinished--;
                check.expiresAt = Date.now() + (result.outcome === 'could-not-run' ? retryMs : keepMs);
                return (check.result = result);
            }),
        };
        this.checks.set(deployment, check);
        if (this.checks.size > MAX_KEPT) {
            this.forgetNextToExpire();
        }
        return check;
    }

    private forgetNextToExpire(): void {
        const [key] = [...this.checks].reduce((a, b) => (b[1].expiresAt < a[1].expiresAt ? b : a));
        this.checks.delete(key);
    }
}
