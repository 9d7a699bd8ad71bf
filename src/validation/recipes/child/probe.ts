// Runs deployed code in an EVM whose curve operations only take notes. What a verifier hands to them is its key,
// however it was compiled, and whether it hands on an input that is out of range shows whether it checks for one.
import type * as Ethereum from '@ethereumjs/evm';
import { keccak_256 } from '@noble/hashes/sha3';
import { importModule } from '../../../input/import-module';
import { holds } from '../evm/bytecode';
import { type Point, SCALAR_FIELD, type VerificationKey } from '../evm/key';

export interface Probe {
    /** Its `inputs` lack the constant's point. */
    key: VerificationKey;
    /** It takes x + r for the public input x. */
    takesAliases: boolean;
}

const MAX_INPUTS = 256;
/** The signatures of snarkjs and of gnark. Both take eight words of proof, and then the inputs. */
const SIGNATURES = [
    (inputs: number) => `verifyProof(uint256[2],uint256[2][2],uint256[2],uint256[${inputs}])`,
    (inputs: number) => `verifyProof(uint256[8],uint256[${inputs}])`,
];
/** Not points, only marks by which a pairing's parts are known again: A, B and C, and what the other operations give. */
const PROOF = [101n, 102n, 103n, 104n, 105n, 106n, 107n, 108n];
const INPUT = 2n;
const [A_X, C_X, SUM_X] = ['101', '107', '201'];
const [ADD, MULTIPLY, PAIR] = [6, 7, 8] as const;
/** With any of these, what the code does may depend on the chain, which is not here. */
const NEEDS_CHAIN = /^(SLOAD|TLOAD|CALL|CALLCODE|DELEGATECALL|EXTCODE.*|CALLER|ORIGIN|CHAINID|ADDRESS)$/;

/** One for each `verifyProof` that runs to its end on its own. */
export async function run(code: string): Promise<Probe[]> {
    const probes: Probe[] = [];
    for (const { selector, inputs } of functionsIn(code)) {
        const call = (input: bigint) => watch(code, selector, [...PROOF, ...new Array<bigint>(inputs).fill(input)]);
        const key = keyIn(await call(INPUT));
        if (key) {
            const aliased = await call(SCALAR_FIELD + INPUT);
            const isPassedOn = aliased?.[MULTIPLY].some(([, , scalar]) => scalar === String(SCALAR_FIELD + INPUT));
            probes.push({ key, takesAliases: keyIn(aliased) !== null && isPassedOn === true });
        }
    }
    return probes;
}

function functionsIn(code: string): { selector: Buffer; inputs: number }[] {
    return Array.from({ length: MAX_INPUTS }, (_, index) => index + 1)
        .flatMap((inputs) =>
            SIGNATURES.map((signature) => ({
                inputs,
                selector: Buffer.from(keccak_256(signature(inputs))).subarray(0, 4),
            })),
        )
        .filter(({ selector }) => holds(code, BigInt(selector.readUInt32BE())));
}

/** The words that each operation was called with. */
type Notes = Record<typeof ADD | typeof MULTIPLY | typeof PAIR, string[][]>;

/** `null` unless the call accepts the proof, with no look at the chain. */
async function watch(code: string, selector: Buffer, words: bigint[]): Promise<Notes | null> {
    const { createEVM } = await importModule<typeof Ethereum>('@ethereumjs/evm');
    const notes: Notes = { [ADD]: [], [MULTIPLY]: [], [PAIR]: [] };
    const customPrecompiles = ([ADD, MULTIPLY, PAIR] as const).map((operation) => ({
        address: `0x${String(operation).padStart(40, '0')}` as const,
        function({ data }: Ethereum.PrecompileInput) {
            notes[operation].push(
                (Buffer.from(data).toString('hex').match(/.{64}/g) ?? []).map((word) => String(BigInt(`0x${word}`))),
            );
            return { executionGasUsed: 0n, returnValue: encode(operation === PAIR ? [1n] : [BigInt(SUM_X), 202n]) };
        },
    }));
    const evm = await createEVM({ customPrecompiles });
    let needsChain = false;
    evm.events.on('step', ({ opcode, stack }) => {
        const isOtherCall = opcode.name === 'STATICCALL' && !(Number(stack.at(-2)) in notes);
        needsChain ||= isOtherCall || NEEDS_CHAIN.test(opcode.name);
    });
    const data = Buffer.concat([selector, encode(words)]);
    const { exceptionError, returnValue } = await evm.runCode({
        code: Buffer.from(code, 'hex'),
        data,
        gasLimit: 3_000_000n,
    });
    // gnark's returns nothing, and reverts to refuse.
    const isAccepted = !exceptionError && (returnValue.length === 0 || encode([1n]).equals(returnValue));
    return isAccepted && !needsChain ? notes : null;
}

function keyIn(notes: Notes | null): VerificationKey | null {
    const [words, ...others] = notes?.[PAIR] ?? [];
    if (!notes || words?.length !== 4 * 6 || others.length > 0) {
        return null;
    }
    // A pair is x and y in G1, then in G2 the imaginary and real parts of x and of y.
    const pairs = [0, 6, 12, 18].map((start) => {
        const at = (...offsets: number[]): Point => offsets.map((offset) => words[start + offset] as string);
        return { g1: at(0, 1), g2: at(3, 2, 5, 4) };
    });
    const marked = (x: string) => pairs.find(({ g1 }) => g1[0] === x);
    const [proof, gamma, delta] = [marked(A_X), marked(SUM_X), marked(C_X)];
    const fixed = pairs.find((pair) => ![proof, gamma, delta].includes(pair));
    if (!proof || !gamma || !delta || !fixed) {
        return null;
    }
    return {
        alpha: fixed.g1,
        beta: fixed.g2,
        gamma: gamma.g2,
        delta: delta.g2,
        // Some templates multiply the constant's point too, by 1.
        inputs: notes[MULTIPLY].filter(([, , scalar]) => scalar !== '1').map((each) => each.slice(0, 2)),
    };
}

function encode(words: bigint[]): Buffer {
    return Buffer.from(words.map((word) => word.toString(16).padStart(64, '0')).join(''), 'hex');
}
