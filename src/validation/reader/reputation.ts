/** The share of all trust that returns to the trusted validators in each round. */
const RESTART = 0.15;
const TOLERANCE = 1e-12;

/**
 * EigenTrust: the fixed point of `t = 0.85 * C' * t + 0.15 * p`, where `p` is spread evenly over `trusted`
 * and each validator splits its trust evenly among those it endorses. One that endorses nobody passes its trust
 * to `p`. The scores add up to 1. A validator that no chain of endorsements reaches is left out: its score is 0.
 *
 * @example eigenTrust(new Map([[alice, [bob]]]), [alice]).get(bob)
 */
export function eigenTrust<Key>(
    endorsements: ReadonlyMap<Key, readonly Key[]>,
    trusted: readonly Key[],
): Map<Key, number> {
    const seeds = [...new Set(trusted)];
    // A set visits what is added while it is being walked, so this finds all that can be reached.
    const reached = new Set(seeds);
    const targetsOf = (key: Key) => [...new Set(endorsements.get(key))].filter((target) => target !== key);
    for (const key of reached) {
        targetsOf(key).forEach((target) => reached.add(target));
    }
    const keys = [...reached];
    const place = new Map(keys.map((key, index) => [key, index]));
    const edges = keys.map((key) => targetsOf(key).map((target) => place.get(target) as number));

    let scores: number[] = keys.map((_, index) => (index < seeds.length ? 1 / seeds.length : 0));
    for (let change = 1; change > TOLERANCE;) {
        const next = keys.map(() => 0);
        const give = (index: number, amount: number) => (next[index] = (next[index] as number) + amount);
        let unspent = 1;
        scores.forEach((score, index) => {
            const targets = edges[index] as number[];
            const passed = targets.length > 0 ? (1 - RESTART) * score : 0;
            targets.forEach((target) => give(target, passed / targets.length));
            unspent -= passed;
        });
        seeds.forEach((_, index) => give(index, unspent / seeds.length));
        change = next.reduce((sum, score, index) => sum + Math.abs(score - (scores[index] as number)), 0);
        scores = next;
    }
    return new Map(keys.map((key, index) => [key, scores[index] as number]));
}
