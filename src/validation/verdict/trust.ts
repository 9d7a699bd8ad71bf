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

/** Each trusted validator has a share of 1. Any other has the best that a chain of endorsements gives it. */
export class Trust {
    private readonly kept = new Map<number, Shares>();

    constructor(
        private readonly trusted: readonly bigint[],
        readonly minShare: number,
        private readonly endorsers: ReadonlyMap<bigint, Endorser>,
    ) {}

    /** Today's shares, if no trust passes through `owners`. */
    now(owners: Address[] = []): Shares {
        const shares = this.since(Infinity);
        const isOwner = (key: bigint) => owners.some((owner) => this.endorsers.get(key)?.address?.equals(owner));
        return [...shares.keys()].some(isOwner) ? this.spread(Infinity, isOwner) : shares;
    }

    /** With each endorsement at the most that it has been worth since `time`. Nothing that happens later lowers one. */
    since(time: number): Shares {
        const shares = this.kept.get(time) ?? this.spread(time);
        this.kept.set(time, shares);
        return shares;
    }

    private spread(time: number, passesNothing: (key: bigint) => boolean = () => false): Shares {
        const shares = new Map(this.trusted.map((key) => [key, 1]));
        // A set visits what is added while it is being walked, and a key whose share has grown is added again.
        const waiting = new Set(shares.keys());
        for (const key of waiting) {
            waiting.delete(key);
            const own = passesNothing(key) ? 0 : (shares.get(key) as number);
            for (const [endorsed, among] of fewestAmong(this.endorsers.get(key)?.changes ?? [], time)) {
                const share = (own * PASSED_ON) / among;
                if (share > (shares.get(endorsed) ?? this.minShare)) {
                    shares.set(endorsed, share);
                    waiting.add(endorsed);
                }
            }
        }
        return shares;
    }
}

/** For each validator that has been endorsed at any moment since `time`, the fewest that were endorsed at such a moment. */
function fewestAmong(changes: Endorser['changes'], time: number): Map<bigint, number> {
    // Logs have no order among them within a second. An endorsement in it counts as earlier, and a withdrawal as later.
    const isLater = (change: (typeof changes)[number]) =>
        change.time > time || (change.time === time && !change.endorsed);
    const inForce = new Set<bigint>();
    const fewest = new Map<bigint, number>();
    const note = () => inForce.forEach((key) => fewest.set(key, Math.min(fewest.get(key) ?? Infinity, inForce.size)));
    let hasBegun = false;
    for (const change of changes) {
        hasBegun ||= isLater(change);
        if (hasBegun) {
            note();
        }
        if (change.endorsed) {
            inForce.add(change.validator);
        } else {
            inForce.delete(change.validator);
        }
    }
    note();
    return fewest;
}
