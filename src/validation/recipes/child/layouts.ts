// The ways in which verifiers take a proof. Solidity ignores calldata that it does not need, so a first call serves for any
// number of inputs, and a function's name need not be known.
import { keccak_256 } from '@noble/hashes/sha3';
import type { Point } from '../evm/key';
import { encode } from './machine';

/** Sound points and numbers in range, which prove nothing. */
export interface MadeUpProof extends Record<'a' | 'b' | 'c' | 'commitment' | 'knowledge', Point> {
    inputs: string[];
}

export interface Layout {
    /** `words` are the inputs, and whatever arguments follow them. */
    encode(proof: MadeUpProof, words: string[]): string;
    /** For a list with a length. */
    count?: number;
    isCompressed?: true;
    isCommitted?: true;
    isKeyed?: true;
}

const MAX_LIST = 128;

const plain = ({ a, b: [x0 = '', x1 = '', y0 = '', y1 = ''], c }: MadeUpProof) => [...a, x1, x0, y1, y0, ...c];
const committed = (proof: MadeUpProof) => [...plain(proof), ...proof.commitment, ...proof.knowledge];

const inWords = (parts: typeof plain): Layout => ({ encode: (proof, words) => encode([...parts(proof), ...words]) });
const inBytes = (parts: typeof plain): Layout => ({
    encode: (proof, words) => encode([32 * (words.length + 1), ...words, 32 * parts(proof).length, ...parts(proof)]),
});
/** gnark's: each x with its flags, of which `hint` helps to find a root in G2. */
function compressed(hint: bigint, more: ('commitment' | 'knowledge')[] = []): Layout {
    const g1 = ([x = '']: Point) => String(BigInt(x) * 2n);
    const g2 = ([x0 = '', x1 = '']: Point) => [x1, String(BigInt(x0) * 4n + hint * 2n)];
    return {
        ...inWords((proof) => [g1(proof.a), ...g2(proof.b), g1(proof.c), ...more.map((name) => g1(proof[name]))]),
        isCompressed: true,
    };
}

const HINTS = [0n, 1n];
const COMMITTED = [
    inWords(committed),
    inBytes(committed),
    ...HINTS.map((hint) => compressed(hint, ['commitment', 'knowledge'])),
];
/** Those with a commitment come first, since such a function could take the other layouts' inputs for points. */
export const GROTH16_LAYOUTS = [
    ...COMMITTED.map((each): Layout => ({ ...each, isCommitted: true })),
    inWords(plain),
    inBytes(plain),
    ...HINTS.map((hint) => compressed(hint)),
];

/** A function may want exactly its own number of inputs, so these are many, and are tried last. */
export const LIST_LAYOUTS = Array.from({ length: MAX_LIST }, (_, at): Layout => ({
    count: at + 1,
    encode: (proof, inputs) => encode([...plain(proof), 32 * 9, inputs.length, ...inputs]),
}));

/** MACI's: the proof, the key and the inputs. `returned` is the key as a getter gave it, and ends with its list of points. */
export function keyedLayout(returned: string): Layout {
    const key = returned.slice(64);
    return {
        isKeyed: true,
        count: Math.min(Math.max(0, Math.floor((key.length / 64 - 16) / 2) - 1), MAX_LIST),
        encode: (proof, inputs) =>
            encode([...plain(proof), 32 * 10, 32 * 10 + key.length / 2]) + key + encode([inputs.length, ...inputs]),
    };
}

/** snarkjs's PLONK and FFLONK take 24 words: points, and then numbers, for which coordinates will do. */
export function plonkLayout(lastWord?: bigint): Layout {
    const words = ({ a, c, commitment, knowledge }: MadeUpProof) =>
        [1, 2, 3].flatMap(() => [...a, ...c, ...commitment, ...knowledge]);
    return inWords((proof) => (lastWord === undefined ? words(proof) : words(proof).with(-1, String(lastWord))));
}

export function selectorOf(signature: string): string {
    return Buffer.from(keccak_256(signature)).toString('hex', 0, 4);
}

let names: Set<string> | undefined;

/** Whether its name and types say that it verifies such proofs. Only then is a yes without any pairing a flaw. */
export function isNamedVerifier(selector: string): boolean {
    const proofs = [
        'uint256[2],uint256[2][2],uint256[2]',
        'uint256[8]',
        'bytes',
        'uint256[8],uint256[2],uint256[2]',
        'uint256[24]',
        'bytes32[24]',
    ];
    const starts = [
        ...proofs.flatMap((proof) => [`verifyProof(${proof}`, `verify(${proof}`]),
        'verifyCompressedProof(uint256[4]',
        'verifyCompressedProof(uint256[4],uint256[1],uint256',
    ];
    const ends = Array.from({ length: 257 }, (_, count) => `,uint256[${count || ''}]`).flatMap((inputs) => [
        `${inputs})`,
        `${inputs},uint256)`,
    ]);
    names ??= new Set(starts.flatMap((start) => ends.map((end) => selectorOf(start + end))));
    return names.has(selector);
}
