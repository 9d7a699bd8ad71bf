// Whether a contract on TON verifies with a Groth16 key. TVM's pairing cannot be told what to answer. So the key's points
// are replaced with others whose secrets are known, for which true proofs can be made without a circuit.
import { bls12_381 } from '@noble/curves/bls12-381';
import { Address, beginCell, Cell, Dictionary, type TupleItem } from '@ton/core';
import { Blockchain, createShardAccount } from '@ton/sandbox';
import { randomBytes } from 'node:crypto';
import { bytesToBigInt } from '../../../../wrappers/common/cells';
import { type JobContext, Refuted } from '../../../compilers/child/job';
import { readStart } from '../../../input/files/read';
import { parseJson } from '../../../input/json';
import { NOT_CHECKED } from '../../model/comments';
import { forgeryOf, type VerificationKey } from '../evm/key';
import { fromSnarkjs } from '../evm/snarkjs-key';
import { withPoints } from './ton-points';

export interface TonKeyTask {
    /** BoCs in base64. */
    code: string;
    data: string;
    address: string;
    verificationKey: string;
    entry: string;
}

const {
    G1,
    G2,
    fields: { Fr },
} = bls12_381;
type G1Point = typeof G1.Point.BASE;
type G2Point = typeof G2.Point.BASE;
type Proof = [G1Point, G2Point, G1Point];
type Key = Record<'beta' | 'gamma' | 'delta', G2Point> & { alpha: G1Point; inputs: G1Point[] };
/** The top of the stack, or `null` if the method threw. */
type Ask = (proof: Proof, inputs: bigint[]) => Promise<bigint | null>;

const random = () => Fr.create(bytesToBigInt(randomBytes(48)));
const int = (value: bigint): TupleItem => ({ type: 'int', value });
const inDictionary = (inputs: bigint[]) =>
    beginCell()
        .storeDict(
            inputs.reduce(
                (all, input, at) => all.set(at, BigInt.asUintN(256, input)),
                Dictionary.empty(Dictionary.Keys.Uint(32), Dictionary.Values.BigUint(256)),
            ),
        )
        .endCell();
/** The ways in which get methods take the inputs, after the proof's three slices. */
const LAYOUTS: ((inputs: bigint[]) => TupleItem[])[] = [
    (inputs) => inputs.map(int),
    (inputs) => [{ type: 'slice', cell: inDictionary(inputs) }],
    (inputs) => [{ type: 'cell', cell: inDictionary(inputs).refs[0] ?? Cell.EMPTY }],
    (inputs) => [{ type: 'tuple', items: inputs.map(int) }],
];

/** Gives what was not checked. */
export async function run(task: TonKeyTask, job: JobContext): Promise<string[]> {
    const { key, flaw } = readKey(job.fileOf(task.verificationKey));
    const own = [Cell.fromBase64(task.code), Cell.fromBase64(task.data)];
    const { replacements, prove } = knownKeyFor(key);
    const swapped = own.map((cell) => withPoints(cell, replacements));
    const isInData = (swapped[1]?.found.size ?? 0) > 0;
    const chain = await Blockchain.create();
    const asking = (cells: Cell[], entry = task.entry) =>
        LAYOUTS.map((layout) => asker(chain, { ...task, entry }, cells, layout));

    const inputs = key.inputs.slice(1).map(random);
    const madeUp: Proof = [
        G1.Point.BASE.multiply(random()),
        G2.Point.BASE.double().multiplyUnsafe(random()),
        G1.Point.BASE.multiply(random()),
    ];
    // The usual name too, so that no recipe can hide a flaw.
    for (const [entry, ask] of [...new Set(['verify', task.entry])].flatMap((name) =>
        asking(own, name).map((each) => [name, each] as const),
    )) {
        const refusal = await ask(madeUp, inputs);
        // Any other number may be an error's code.
        if (refusal === -1n) {
            throw new Refuted(
                `the get method ${entry} accepts a made-up proof`,
                undefined,
                !isInData && entry === 'verify',
            );
        }
        for (const forged of flaw && !refusal ? forgeries(key, inputs) : []) {
            if (await ask(forged, inputs)) {
                throw new Refuted(flaw ?? '', undefined, !isInData);
            }
        }
    }
    if (flaw) {
        // Good code holds every point of such a key too.
        throw new Refuted(`in the listed key, ${flaw}`);
    }
    const isHeld = (point: G1Point | G2Point) =>
        point.is0() ||
        swapped.some(({ found }) => found.has(point.toHex(true)) || found.has(point.negate().toHex(true)));
    if (![key.alpha, key.beta, key.gamma, key.delta, ...key.inputs].every(isHeld)) {
        throw new Error('neither the code nor the data holds every point of the key, compressed and within one cell');
    }

    const open = [
        ...(isInData ? ['the key in its data, which can be changed'] : []),
        `the code around the get method ${task.entry.replaceAll(';', '')}, and how the key was made`,
    ];
    let hasAnswered = false;
    for (const ask of asking(swapped.map(({ cell }) => cell))) {
        const [yes, no] = [await ask(prove(inputs), inputs), await ask(madeUp, inputs)];
        hasAnswered ||= yes !== null || no !== null;
        if (yes && !no) {
            await requireEveryInput(ask, key, prove, inputs, !isInData);
            return open;
        }
    }
    if (hasAnswered || task.entry !== 'verify') {
        throw new Error(`the get method ${task.entry} does not tell a true proof for this key from a false one`);
    }
    return [NOT_CHECKED.run, ...open];
}

async function requireEveryInput(
    ask: Ask,
    key: Key,
    prove: (inputs: bigint[]) => Proof,
    inputs: bigint[],
    isInCode: boolean,
): Promise<void> {
    const proof = prove(inputs);
    const small = inputs.map(() => 2n);
    const forSmall = prove(small);
    for (const [at, input] of inputs.entries()) {
        if (key.inputs[at + 1]?.is0()) {
            continue;
        }
        if (await ask(proof, inputs.with(at, Fr.add(input, 1n)))) {
            throw new Error(`the get method takes one proof for two values of input ${at + 1}`);
        }
        // TVM's numbers have a sign.
        for (const [sign, alias] of Object.entries({ '+': 2n + Fr.ORDER, '-': 2n - Fr.ORDER })) {
            if (await ask(forSmall, small.with(at, alias))) {
                throw new Refuted(
                    `the code takes x ${sign} r for a public input x, so one proof passes for other inputs`,
                    undefined,
                    isInCode,
                );
            }
        }
    }
}

function asker(
    chain: Blockchain,
    { address: text, entry }: TonKeyTask,
    [code = Cell.EMPTY, data = Cell.EMPTY]: Cell[],
    layout: (typeof LAYOUTS)[number],
): Ask {
    const address = Address.parse(text);
    return async (proof, inputs) => {
        await chain.setShardAccount(address, createShardAccount({ address, code, data, balance: 10n ** 9n }));
        const slices = proof.map((point): TupleItem => ({
            type: 'slice',
            cell: beginCell()
                .storeBuffer(Buffer.from(point.toHex(true), 'hex'))
                .endCell(),
        }));
        const top = await chain.runGetMethod(address, entry, [...slices, ...layout(inputs)]).then(
            // Anything more on the stack is an argument that it did not take.
            ({ stack }) => (stack.length === 1 ? stack[0] : undefined),
            () => undefined,
        );
        return top?.type === 'int' ? top.value : null;
    };
}

/** A key like this one, equal points included, and true proofs for it. */
function knownKeyFor(key: Key): { replacements: Map<string, string>; prove: (inputs: bigint[]) => Proof } {
    const [replacements, secrets] = [new Map<string, string>(), new Map<string, bigint>()];
    function secretOf(point: G1Point | G2Point): bigint {
        if (!point.is0() && !secrets.has(point.toHex(true))) {
            const secret = random();
            const other = (point instanceof G1.Point ? G1 : G2).Point.BASE.multiply(secret);
            secrets.set(point.toHex(true), secret).set(point.negate().toHex(true), Fr.neg(secret));
            replacements
                .set(point.toHex(true), other.toHex(true))
                .set(point.negate().toHex(true), other.negate().toHex(true));
        }
        return secrets.get(point.toHex(true)) ?? 0n;
    }
    const [alpha = 0n, beta = 0n, gamma = 0n, delta = 0n, constant = 0n, ...weights] = [
        key.alpha,
        key.beta,
        key.gamma,
        key.delta,
        ...key.inputs,
    ].map(secretOf);
    function prove(inputs: bigint[]): Proof {
        const [a, b] = [random(), random()];
        const sum = weights.reduce((total, weight, at) => total + weight * (inputs[at] ?? 0n), constant);
        const c = Fr.div(Fr.create(a * b - alpha * beta - sum * gamma), delta);
        return [G1.Point.BASE.multiply(a), G2.Point.BASE.multiply(b), G1.Point.BASE.multiply(c)];
    }
    return { replacements, prove };
}

/** Proofs that pass if two of beta, gamma and delta are equal or opposite. */
function forgeries(
    { alpha, beta, gamma, inputs: [constant = G1.Point.ZERO, ...points] }: Key,
    inputs: bigint[],
): Proof[] {
    const sum = points.reduce((total, point, at) => total.add(point.multiplyUnsafe(inputs[at] ?? 0n)), constant);
    return [sum, sum.negate()].flatMap((signed, at): Proof[] => [
        [alpha, beta, signed],
        [alpha.add(signed), beta, G1.Point.ZERO],
        [sum, gamma, at === 0 ? alpha : alpha.negate()],
    ]);
}

function readKey(file: string): { key: Key; flaw: string | null } {
    const json = parseJson('the verification key', readStart(file));
    try {
        const stated: VerificationKey = fromSnarkjs(json as object);
        const g1 = ([x = '', y = '']: string[]) => G1.Point.fromAffine({ x: BigInt(x), y: BigInt(y) });
        const g2 = ([x0 = '', x1 = '', y0 = '', y1 = '']: string[]) =>
            G2.Point.fromAffine({ x: { c0: BigInt(x0), c1: BigInt(x1) }, y: { c0: BigInt(y0), c1: BigInt(y1) } });
        const key = {
            alpha: g1(stated.alpha),
            beta: g2(stated.beta),
            gamma: g2(stated.gamma),
            delta: g2(stated.delta),
            inputs: stated.inputs.map(g1),
        };
        const fixed = [key.alpha, key.beta, key.gamma, key.delta];
        [...fixed, ...key.inputs].forEach((point) => point.assertValidity());
        if (key.inputs.length > 0 && key.inputs.length <= 256 && !fixed.some((point) => point.is0())) {
            return { key, flaw: forgeryOf(stated) };
        }
    } catch {
        // The library's words would name no cause.
    }
    throw new Error(
        "the verification key cannot be read; it must be snarkjs's JSON for Groth16 on BLS12-381, with up to 255 inputs",
    );
}
