// Whose word counts. A validator's share depends only on validators that count, so nobody else can move it.
import type { Address } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';

export interface Endorser {
    /** Its wallet or admin. `null` if that cannot be read. */
    address: Address | null;
    /** Oldest first. None is of itself. */
    changes: { validator: bigint; endorsed: boolean; time: number }[];
}

/** The share of each validator that counts. */
export type Shares = ReadonlyMap<bigint, number>;

export const DEFAULT_MIN_SHARE = 0.02;
/** How much of its share a validator splits among those whom it endorses. */
const PASSED_ON = 0.5;

export function checkMinShare(field: string, value: unknown = DEFAULT_MIN_SHARE): number {
    if (typeof value !== 'number' || !(value >= 0 && value < 1)) {
        throw new InvalidInputError(field, 'must be at least 0 and below 1, such as 0.02 for 2%');
    }
    return value;
}

/** Reads 0.02 or 2%. */
export function parseMinShare(field: string, text: string): number {
    const [, number = NaN, percent] = /^(\d*\.?\d+) ?(%?)$/.exec(text.trim()) ?? [];
    return checkMinShare(field, Number(number) / (percent ? 100 : 1));
}

/** Whom a validator endorses, and whom it ever has. */
interface Endorsements {
    inForce: Set<bigint>;
    ever: Set<bigint>;
}

/** Each trusted validator has a share of 1. Any other has the best that a chain of endorsements gives it. */
export class Trust {
    /** For each validator that counts or once did, the last Unix time at which it did. */
    readonly countsUntil = new Map<bigint, number>();
    private readonly endorsements = new Map<bigint, Endorsements>();
    private readonly today: Shares;

    /** Replays the endorsements in order, so that a chain counts only if all its links were in force together. */
    constructor(
        private readonly trusted: readonly bigint[],
        readonly minShare: number,
        private readonly endorsers: ReadonlyMap<bigint, Endorser>,
    ) {
        // Logs have no order among them within a second, so the key settles it.
        const changes = [...endorsers]
            .flatMap(([by, endorser]) => endorser.changes.map((change) => ({ ...change, by })))
            .sort((a, b) => a.time - b.time || Number(a.by - b.by));
        let shares = this.spread();
        for (const { by, validator, endorsed, time } of changes) {
            const own = this.endorsements.get(by) ?? { inForce: new Set(), ever: new Set() };
            this.endorsements.set(by, own);
            if (endorsed) {
                own.inForce.add(validator);
                own.ever.add(validator);
            } else {
                own.inForce.delete(validator);
            }
            if (shares.has(by)) {
                shares.forEach((_, key) => this.countsUntil.set(key, time));
                shares = this.spread();
            }
        }
        shares.forEach((_, key) => this.countsUntil.set(key, Infinity));
        this.today = shares;
    }

    /** Today's shares, if no trust passes through `owners`. */
    now(owners: Address[] = []): Shares {
        const isOwner = (key: bigint) => owners.some((owner) => this.endorsers.get(key)?.address?.equals(owner));
        return [...this.today.keys()].some(isOwner) ? this.spread(isOwner) : this.today;
    }

    private spread(passesNothing: (key: bigint) => boolean = () => false): Shares {
        const shares = new Map(this.trusted.map((key) => [key, 1]));
        // A set visits what is added while it is being walked, and a key whose share has grown is added again.
        const waiting = new Set(shares.keys());
        for (const key of waiting) {
            waiting.delete(key);
            const { inForce, ever } = this.endorsements.get(key) ?? { inForce: new Set<bigint>(), ever: new Set() };
            const own = shares.get(key) as number;
            // Otherwise an endorsed account could let a crowd in, one at a time.
            const share = (own * PASSED_ON) / (own === 1 ? inForce : ever).size;
            for (const endorsed of share > this.minShare && !passesNothing(key) ? inForce : []) {
                if (share > (shares.get(endorsed) ?? 0)) {
                    shares.set(endorsed, share);
                    waiting.add(endorsed);
                }
            }
        }
        return shares;
    }
}
