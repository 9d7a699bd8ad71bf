// Verification keys as snarkjs and gnark write them.
import { bn254 } from '@noble/curves/bn254';
import { parseJson } from '../../../input/json';
import { BASE_FIELD, type Point, type VerificationKey } from './key';
import { decimal, fromSnarkjs, type Json } from './snarkjs-key';

const { Fp, Fp2 } = bn254.fields;
const TWIST_B = bn254.G2.Point.CURVE().b;
const FORMS = "it must be a BN254 Groth16 key: snarkjs's or gnark's JSON, a list of those, or gnark's binary file";

export function parseKeys(bytes: Buffer): VerificationKey[] {
    const isJson = /^[\xef\xbb\xbf\xfe\xff\0\s]*[[{][\0\s]*["{]/.test(bytes.toString('latin1', 0, 64));
    const json = isJson ? parseJson('the verification key', bytes) : null;
    try {
        const keys = isJson
            ? [json]
                  .flat()
                  .flatMap((each) => spread(each as Json))
                  .map(fromJson)
            : [fromGnarkBinary(bytes)];
        keys.forEach(requireOnCurve);
        return keys;
    } catch {
        throw new Error(`the verification key cannot be read; ${FORMS}`);
    }
}

/** Semaphore's file has one delta and one list of inputs for each of its circuits. */
function spread(key: Json): Json[] {
    const { vk_delta_2: deltas, IC } = key as Record<string, unknown[][][] | undefined>;
    return Array.isArray(deltas?.[0]?.[0])
        ? deltas.map((delta, at) => ({ ...key, vk_delta_2: delta, IC: IC?.[at] }) as never)
        : [key];
}

function fromJson(key: Json): VerificationKey {
    if (!('G1' in key)) {
        return fromSnarkjs(key);
    }
    const { G1, G2 } = key as unknown as Record<
        'G1' | 'G2',
        Record<'Alpha' | 'Beta' | 'Gamma' | 'Delta', Json> & { K: Json[] }
    >;
    const g1 = ({ X, Y }: Json) => [X, Y].map(decimal);
    const g2 = ({ X, Y }: Json) => ([X, Y] as unknown as Json[]).flatMap(({ A0, A1 }) => [A0, A1]).map(decimal);
    // Before gnark 0.11 there is one, which is all zeros if it is unused.
    const pedersen = [key.CommitmentKeys ?? key.CommitmentKey ?? []].flat() as Json[];
    const commitments = pedersen
        .flatMap((each) => Object.values<Json>(each).map(g2))
        .filter((point) => point.some(Number));
    return {
        alpha: g1(G1.Alpha),
        beta: g2(G2.Beta),
        gamma: g2(G2.Gamma),
        delta: g2(G2.Delta),
        inputs: G1.K.map(g1),
        commitments,
    };
}

/** Alpha, beta in G1 and G2, gamma, delta in G1 and G2, a count, and the inputs. The top two bits of a point give its form. */
function fromGnarkBinary(bytes: Buffer): VerificationKey {
    const [RAW, AT_INFINITY, LARGER_Y] = [0, 1, 3];
    let at = 0;
    const take = (length: number) =>
        BigInt(`0x${bytes.toString('hex', at, (at += length)).padEnd(2 * length, 'cut short')}`);
    const coordinate = () => take(32) % (1n << 254n);
    const formOfNext = () => bytes.readUInt8(at) >> 6;

    function g1(): Point {
        const [form, x] = [formOfNext(), coordinate()];
        const y = form === RAW ? coordinate() : form === AT_INFINITY ? 0n : Fp.sqrt(Fp.create(x ** 3n + 3n));
        const isWrongRoot = form > AT_INFINITY && y > BASE_FIELD / 2n !== (form === LARGER_Y);
        return [x, isWrongRoot ? Fp.neg(y) : y].map(String);
    }
    /** The imaginary part comes first, and decides which root is the larger. */
    function g2(): Point {
        const pair = () => ({ c1: coordinate(), c0: coordinate() });
        const [form, x] = [formOfNext(), pair()];
        const root =
            form === RAW ? pair() : form === AT_INFINITY ? Fp2.ZERO : Fp2.sqrt(Fp2.add(Fp2.pow(x, 3n), TWIST_B));
        const isWrongRoot = form > AT_INFINITY && (root.c1 || root.c0) > BASE_FIELD / 2n !== (form === LARGER_Y);
        const y = isWrongRoot ? Fp2.neg(root) : root;
        return [x.c0, x.c1, y.c0, y.c1].map(String);
    }
    const list = <Item>(item: () => Item) => Array.from({ length: Math.min(Number(take(4)), bytes.length) }, item);

    const [alpha, , beta, gamma, , delta] = [g1(), g1(), g2(), g2(), g1(), g2()] as const;
    const inputs = list(g1);
    // Then, but in the oldest files, the committed wires of each commitment; and a count, from gnark 0.11, and their keys.
    const { length: count } = at < bytes.length ? list(() => list(() => take(8))) : [];
    at += (bytes.length - at) % 64;
    const commitments =
        count === 0 ? [] : Array.from({ length: (bytes.length - at) / (formOfNext() === RAW ? 128 : 64) }, g2);
    return { alpha, beta, gamma, delta, inputs, commitments };
}

/** Or else any numbers that happen to be in the code would pass for a key. */
function requireOnCurve({ alpha, beta, gamma, delta, inputs, commitments = [] }: VerificationKey): void {
    if (inputs.length === 0) {
        throw new Error('no inputs');
    }
    for (const point of [alpha, ...inputs.filter((each) => each.join() !== '0,0')]) {
        const [x, y] = point.map(BigInt) as [bigint, bigint];
        bn254.G1.Point.fromAffine({ x, y }).assertValidity();
    }
    for (const point of [beta, gamma, delta, ...commitments]) {
        const [x0, x1, y0, y1] = point.map(BigInt) as [bigint, bigint, bigint, bigint];
        bn254.G2.Point.fromAffine({ x: { c0: x0, c1: x1 }, y: { c0: y0, c1: y1 } }).assertValidity();
    }
}
