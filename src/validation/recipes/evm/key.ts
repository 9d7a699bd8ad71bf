// Groth16 verification keys on BN254, and whether code holds one.
import { holds } from './bytecode';

/** Coordinates in decimal: x and y, or for G2 the real and imaginary parts of x and then of y. */
export type Point = string[];

export interface VerificationKey {
    alpha: Point;
    beta: Point;
    gamma: Point;
    delta: Point;
    /** The constant's point, and then one for each public input. */
    inputs: Point[];
    /** Two points in G2 for each of gnark's commitments. */
    commitments?: Point[];
}

export type FixedPoints = Pick<VerificationKey, 'alpha' | 'beta' | 'gamma' | 'delta'>;

export const BASE_FIELD = 21888242871839275222246405745257275088696311157297823662689037894645226208583n;
export const SCALAR_FIELD = 21888242871839275222246405745257275088548364400416034343698204186575808495617n;

/** Templates differ in which points they negate, and a point and its negation have the same x. */
export function isSameUpToSign(a: Point, b: Point): boolean {
    return a.slice(0, a.length / 2).join() === b.slice(0, b.length / 2).join();
}

/** If two of these are equal, a proof can be put together from the key's own points. */
export function forgeryOf(key: Pick<VerificationKey, 'beta' | 'gamma' | 'delta'>): string | null {
    const pairs = [
        ['delta', 'gamma', 'the key has no phase 2 contribution'],
        ['beta', 'gamma', 'the powers of tau have no contribution'],
        ['delta', 'beta', 'the key repeats a point'],
    ] as const;
    const found = pairs.find(([a, b]) => isSameUpToSign(key[a], key[b]));
    return found ? `${found[2]}: ${found[0]} equals ${found[1]}, so anyone can forge proofs` : null;
}

/** The names of the points that are in none of these pieces of code. */
export function missingPoints({ inputs, commitments = [], ...fixed }: VerificationKey, codes: string[]): string[] {
    const named = { ...fixed, ...Object.fromEntries(commitments.map((point, at) => [`commitment key ${at}`, point])) };
    const isHeld = (point: bigint[]) => point.every((value) => codes.some((code) => holds(code, value)));
    const negated = (point: bigint[]) => point.map((value, at) => (at < point.length / 2 ? value : BASE_FIELD - value));
    return [
        ...Object.entries(named).flatMap(([name, point]) =>
            [point.map(BigInt), negated(point.map(BigInt))].some(isHeld) ? [] : [name],
        ),
        ...inputs.flatMap((point, index) => (isHeld(point.map(BigInt)) ? [] : [`input ${index}`])),
    ];
}

export function hasSameFixedPoints(a: FixedPoints, b: FixedPoints): boolean {
    return (['alpha', 'beta', 'gamma', 'delta'] as const).every((name) => isSameUpToSign(a[name], b[name]));
}
