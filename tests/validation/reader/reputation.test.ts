import fc from 'fast-check';
import { eigenTrust } from '../../../src/validation';

/** Gauss-Jordan elimination on rows that end in their right-hand side. The matrix below needs no pivoting. */
function solve(rows: number[][]) {
    rows.forEach((_, pivot) => {
        const unit = rows[pivot].map((value) => value / rows[pivot][pivot]);
        rows = rows.map((row, index) =>
            index === pivot ? unit : row.map((value, at) => value - row[pivot] * unit[at]),
        );
    });
    return rows.map((row) => row.at(-1));
}

/** Solves `(I - 0.85 C') t = 0.15 p` directly, for every validator, reached or not. */
function exactScores(graph: number[][], trusted: number[]) {
    const evenlyOver = (keys: number[]) => graph.map((_, key) => (keys.includes(key) ? 1 / new Set(keys).size : 0));
    const shares = graph.map((targets, from) => {
        const others = targets.filter((to) => to !== from);
        return evenlyOver(others.length > 0 ? others : trusted);
    });
    const restart = evenlyOver(trusted);
    return solve(
        graph.map((_, to) => [...shares.map((row, from) => +(from === to) - 0.85 * row[to]), 0.15 * restart[to]]),
    );
}

test('scores are the solution of the linear system, with repeats, self-endorsements and dead ends', () => {
    const networks = fc.integer({ min: 1, max: 20 }).chain((size) => {
        const keys = (minLength: number) => fc.array(fc.nat(size - 1), { minLength, maxLength: 4 });
        return fc.tuple(fc.array(keys(0), { minLength: size, maxLength: size }), keys(1));
    });
    const agrees = fc.property(networks, ([graph, trusted]) => {
        const scores = eigenTrust(new Map(graph.entries()), trusted);
        const errors = exactScores(graph, trusted).map((exact, key) => Math.abs(exact - (scores.get(key) ?? 0)));
        expect(Math.max(...errors)).toBeLessThan(1e-10);
    });
    fc.assert(agrees, { seed: 1, numRuns: 200 });
});

const ringOf = (size: number) => {
    const fakes = Array.from({ length: size }, (_, index) => `fake ${index}`);
    return fakes.map((fake, index): [string, string[]] => [fake, [fakes[(index + 1) % size], fakes[0]]]);
};

test('a ring of fake accounts scores zero and changes no other score, even by endorsing the trusted', () => {
    const honest: [string, string[]][] = [['alice', ['bob']]];
    const ring = ringOf(100).map(([fake, targets]): [string, string[]] => [fake, [...targets, 'alice', 'bob']]);
    const scores = eigenTrust(new Map([...ring, ...honest]), ['alice']);
    expect([...scores.keys()]).toEqual(['alice', 'bob']);
    expect(scores).toEqual(eigenTrust(new Map(honest), ['alice']));
});

test('a ring that is endorsed once holds the same share whatever its size', () => {
    const shareOf = (size: number) => {
        const scores = eigenTrust(new Map([['alice', ['bob', 'fake 0']], ...ringOf(size)]), ['alice']);
        return 1 - scores.get('alice') - scores.get('bob');
    };
    expect(shareOf(200)).toBeCloseTo(shareOf(2), 9);
});

test('with nobody trusted, nobody has a score', () => {
    expect(eigenTrust(new Map([['alice', ['bob']]]), []).size).toBe(0);
});
