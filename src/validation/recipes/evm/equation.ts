// Whether what a verifier gave to the pairing is Groth16's equation, and for which key.
import { bn254 } from '@noble/curves/bn254';
import { randomBytes, randomInt } from 'node:crypto';
import { bytesToBigInt } from '../../../../wrappers/common/cells';
import type { MadeUpProof } from '../child/layouts';
import type { Pair } from '../child/machine';
import type { Call } from '../child/prober';
import { type FixedPoints, isSameUpToSign, type Point, SCALAR_FIELD, type VerificationKey } from './key';

const { G1, G2 } = bn254;
const MAX_INPUTS = 256;
/** Each input has it, so that whether a narrower range takes one does not depend on the draw. */
const TOP_BIT = 2n ** 253n;

/** It is new each time, so that code cannot know a check by it and behave. */
export function madeUpProof(): MadeUpProof {
    // The library would build a large table for the generator itself.
    const multiple = () => BigInt(randomInt(2, 2 ** 32));
    const g1 = () => coordinatesOf(G1.Point.BASE.double().multiplyUnsafe(multiple()));
    const { x, y } = G2.Point.BASE.double().multiplyUnsafe(multiple()).toAffine();
    return {
        a: g1(),
        b: [x.c0, x.c1, y.c0, y.c1].map(String),
        c: g1(),
        commitment: g1(),
        knowledge: g1(),
        inputs: Array.from({ length: MAX_INPUTS }, () =>
            String(TOP_BIT + (bytesToBigInt(randomBytes(48)) % (SCALAR_FIELD - TOP_BIT))),
        ),
    };
}

/** The four pairs by their roles, or `null` if they are not Groth16's. */
function rolesIn({ pairings, sums }: Call, proof: MadeUpProof): Record<'own' | 'fixed' | 'sum' | 'last', Pair> | null {
    const pairs = pairings.at(-1) ?? [];
    const only = (test: (pair: Pair) => boolean) => (pairs.filter(test).length === 1 ? pairs.find(test) : undefined);
    const own = only(({ g1, g2 }) => isSameUpToSign(g1, proof.a) && isSameUpToSign(g2, proof.b));
    const last = only(({ g1 }) => isSameUpToSign(g1, proof.c));
    const sum = pairs.find(({ g1 }) => g1[0] === sums.findLast((x) => pairs.some((pair) => pair.g1[0] === x)));
    const fixed = only((pair) => ![own, last, sum].includes(pair));
    const isWhole =
        pairs.length === 4 && pairs.every((pair) => (pair === sum || pair.g1.some(Number)) && pair.g2.some(Number));
    return isWhole && own && last && sum && fixed ? { own, fixed, sum, last } : null;
}

export function fixedPointsIn(call: Call, proof: MadeUpProof): FixedPoints | null {
    const roles = rolesIn(call, proof);
    return roles && { alpha: roles.fixed.g1, beta: roles.fixed.g2, gamma: roles.sum.g2, delta: roles.last.g2 };
}

/** e(A, B) = e(alpha, beta) e(sum, gamma) e(C, delta), however the minus signs are placed, with every point in the sum. */
export function isEquationOf(key: VerificationKey, call: Call, proof: MadeUpProof): boolean {
    const roles = rolesIn(call, proof);
    if (!roles || signOf(roles.last, proof.c, key.delta) === 0 || !provesCommitment(key, call, proof)) {
        return false;
    }
    const held = pointOf(proof.commitment);
    const sums = (call.isCompressed ? [held, held.negate()] : [held]).map((each) => sumOf(key, call, each));
    const ofSum = sums.map((sum) => (sum ? signOf(roles.sum, sum, key.gamma) : 0)).find(Boolean) ?? 0;
    const signs = [signOf(roles.fixed, key.alpha, key.beta), ofSum];
    const ofProof = [-signOf(roles.own, proof.a, proof.b), signOf(roles.last, proof.c, key.delta)];
    // A compressed point was sent without its sign.
    return [...signs, ...(call.isCompressed ? [] : ofProof)].every((sign) => sign !== 0 && sign === signs[0]);
}

/** gnark's one more pairing, which shows that the prover knows what it committed to. Releases differ in the order. */
function provesCommitment({ commitments = [] }: VerificationKey, { pairings }: Call, proof: MadeUpProof): boolean {
    const [pairs = [], ...others] = pairings.slice(0, -1);
    const pairsUp = ([first, second]: Point[]) =>
        [
            [proof.commitment, first],
            [proof.knowledge, second],
        ].every(([g1 = [], g2 = []]) => pairs.some((pair) => signOf(pair, g1, g2) !== 0));
    const isProved =
        pairs.length === 2 && commitments.length === 2 && [commitments, commitments.toReversed()].some(pairsUp);
    return others.length === 0 && (commitments.length === 0 ? pairs.length === 0 : isProved);
}

function sumOf(
    { inputs: [constant = [], ...points], commitments = [] }: VerificationKey,
    call: Call,
    commitment: ReturnType<typeof pointOf>,
): Point | null {
    const scalars = [...call.inputs];
    let sum = pointOf(constant);
    if (commitments.length > 0) {
        // The last point goes with a hash of the commitment, by a function that the project chose.
        const hash = call.products.find(({ point }) => point.join() === points.at(-1)?.join())?.scalar ?? '0';
        scalars.splice(
            points.length - 1,
            Infinity,
            ...(BigInt(hash) > 2n ** 128n && !scalars.includes(hash) ? [hash] : []),
        );
        sum = sum.add(commitment);
    }
    if (scalars.length !== points.length) {
        return null;
    }
    return coordinatesOf(
        points.reduce(
            (total, point, at) => total.add(pointOf(point).multiplyUnsafe(BigInt(scalars[at] ?? 0) % SCALAR_FIELD)),
            sum,
        ),
    );
}

/** 1 or -1 if the pair is that of these points or its inverse, and else 0. */
function signOf(pair: Pair, g1: Point, g2: Point): number {
    const sign = (a: Point, b: Point) => (a.join() === b.join() ? 1 : isSameUpToSign(a, b) ? -1 : 0);
    return sign(pair.g1, g1) * sign(pair.g2, g2);
}

function pointOf([x = '0', y = '0']: Point) {
    return G1.Point.fromAffine({ x: BigInt(x), y: BigInt(y) });
}

function coordinatesOf(point: ReturnType<typeof pointOf>): Point {
    const { x, y } = point.toAffine();
    return [x, y].map(String);
}
