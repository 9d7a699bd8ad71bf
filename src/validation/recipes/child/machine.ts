// An EVM that reads the chain as it goes, and whose pairing gives whatever answer it is told to.
import type * as Ethereum from '@ethereumjs/evm';
import { importModule } from '../../../input/import-module';
import { DELEGATION } from '../evm/bytecode';
import { BASE_FIELD, type Point } from '../evm/key';

/** Addresses are in lower case. */
export interface Site {
    endpoint: string;
    address: string;
    implementation: string;
    /** What has been read already, in hex. */
    codes: Record<string, string>;
}

export interface Pair {
    g1: Point;
    g2: Point;
}

/** What the pairing says at each of its calls. `errs` is what it does for a point that is not on the curve. */
export type Answers = (index: number) => 'holds' | 'fails' | 'errs' | 'truly';

export interface Trace {
    /** In hex. `null` if it reverted. */
    returned: string | null;
    hasEffects: boolean;
    pairings: Pair[][];
    products: { point: Point; scalar: string }[];
    /** The x of each result of an addition or a multiplication. */
    sums: string[];
    /** The addresses whose code was given this very call, in turn. */
    delegates: string[];
}

export type Watcher = (step: Ethereum.InterpreterStep) => void;
export type Machine = (
    data: string,
    options?: { answers?: Answers; watch?: Watcher; to?: string; gas?: number },
) => Promise<Trace>;
type Address = Ethereum.InterpreterStep['address'];

const [ADD, MULTIPLY, PAIR] = [6, 7, 8];
const GAS = 5_000_000;
/** The code is a stranger's, and the node is the validator's. */
const MAX_READS = 2000;
const CALLER = `0x${'ca11'.repeat(10)}`;

export async function startMachine(site: Site): Promise<Machine> {
    const { createEVM, EVMError, NobleBN254 } = await importModule<typeof Ethereum>('@ethereumjs/evm');
    const { createAddressFromString } = await importModule<{
        createAddressFromString(this: void, text: string): Address;
    }>('@ethereumjs/util');
    const curve = new NobleBN254();
    let trace: Trace;
    let answers: Answers;

    const results = new Map<string, Uint8Array>();
    function arithmetic(operation: 'add' | 'mul', data: Uint8Array): Uint8Array {
        const input = Buffer.concat([data], operation === 'add' ? 128 : 96);
        const result = results.get(input.toString('hex')) ?? curve[operation](input);
        results.set(input.toString('hex'), result);
        const [x = '', y = '', scalar = ''] = wordsOf(input);
        trace.products.push(...(operation === 'mul' ? [{ point: [x, y], scalar }] : []));
        trace.sums.push(wordsOf(result)[0] ?? '');
        return result;
    }
    function pairing(data: Uint8Array): Uint8Array {
        const pairs = pairsOf(data);
        const answer = answers(trace.pairings.push(pairs) - 1);
        if (answer === 'errs' || data.length % 192 !== 0 || !pairs.every(isOnCurve)) {
            throw new Error('not a point');
        }
        return answer === 'truly' ? curve.pairing(data) : Buffer.from(encode([Number(answer === 'holds')]), 'hex');
    }
    // The real prices, or code could tell by the gas that it is being checked.
    const precompile = (
        number: number,
        price: (data: Uint8Array) => number,
        work: (data: Uint8Array) => Uint8Array,
    ) => ({
        address: `0x${String(number).padStart(40, '0')}` as const,
        function({ data, gasLimit }: Ethereum.PrecompileInput): Ethereum.ExecResult {
            try {
                if (price(data) <= gasLimit) {
                    return { executionGasUsed: BigInt(price(data)), returnValue: work(data) };
                }
            } catch {
                // As on the chain, any failure takes all the gas.
            }
            return {
                executionGasUsed: gasLimit,
                returnValue: new Uint8Array(),
                exceptionError: new EVMError(EVMError.errorMessages.OUT_OF_GAS),
            };
        },
    });
    const evm = await createEVM({
        customPrecompiles: [
            precompile(
                ADD,
                () => 150,
                (data) => arithmetic('add', data),
            ),
            precompile(
                MULTIPLY,
                () => 6000,
                (data) => arithmetic('mul', data),
            ),
            precompile(PAIR, ({ length }) => 45_000 + 34_000 * Math.floor(length / 192), pairing),
        ],
    });
    const written = readThrough(evm.stateManager, site);

    return async (data, { watch, to = site.address, gas = GAS, ...options } = {}) => {
        trace = { returned: null, hasEffects: false, pairings: [], products: [], sums: [], delegates: [] };
        answers = options.answers ?? (() => 'holds');
        const bytes = Buffer.from(data, 'hex');
        evm.events.removeAllListeners().on('beforeMessage', (message) => {
            if (message.delegatecall && bytes.equals(message.data)) {
                trace.delegates.push(message.codeAddress.toString());
            }
        });
        if (watch) {
            evm.events.on('step', (step) => watch(step));
        }
        written.clear();
        const { execResult } = await evm.runCall({
            to: createAddressFromString(to),
            caller: createAddressFromString(CALLER),
            data: bytes,
            gasLimit: BigInt(gas),
        });
        trace.returned = execResult.exceptionError ? null : Buffer.from(execResult.returnValue).toString('hex');
        trace.hasEffects = written.size + (execResult.logs?.length ?? 0) > 0;
        return trace;
    };
}

/** Has the EVM read code and storage from the node, each once. Gives what the present call has written. */
function readThrough(state: Ethereum.EVM['stateManager'], { endpoint, codes }: Site): Map<string, Uint8Array> {
    const known = new Map(Object.entries(codes));
    const written = new Map<string, Uint8Array>();
    async function read(method: string, ...params: string[]): Promise<string> {
        if (known.size > MAX_READS) {
            throw new Error(`the code reads more than ${MAX_READS} accounts and slots`);
        }
        // Most verifiers read nothing, and a check's time counts.
        const value =
            known.get(params.join()) ??
            (await (await import('../evm/rpc')).askHex(endpoint, method, [...params, 'latest']));
        known.set(params.join(), value);
        return value;
    }
    const slotOf = (key: Uint8Array) => `0x${Buffer.from(key).toString('hex')}`;
    state.getCode = async (address) => {
        const code = BigInt(address.toString()) <= PAIR ? '' : await read('eth_getCode', address.toString());
        const delegate = DELEGATION.exec(code)?.[1];
        return Buffer.from(delegate ? await read('eth_getCode', `0x${delegate}`) : code, 'hex');
    };
    state.getStorage = async (address, key) =>
        written.get(address.toString() + slotOf(key)) ??
        Buffer.from(
            (await read('eth_getStorageAt', address.toString(), slotOf(key))).padStart(64, '0').replace(/^(00)+/, ''),
            'hex',
        );
    state.putStorage = (address, key, value) =>
        Promise.resolve(void written.set(address.toString() + slotOf(key), value));
    return written;
}

export function encode(words: (string | number | bigint)[]): string {
    return words.map((word) => BigInt(word).toString(16).padStart(64, '0')).join('');
}

function wordsOf(data: Uint8Array): string[] {
    return (Buffer.from(data).toString('hex').match(/.{64}/g) ?? []).map((word) => String(BigInt(`0x${word}`)));
}

/** A pair is x and y in G1, then in G2 the imaginary and real parts of x and of y. */
function pairsOf(data: Uint8Array): Pair[] {
    const words = wordsOf(data);
    return Array.from({ length: words.length / 6 }, (_, index) => {
        const at = (...offsets: number[]) => offsets.map((offset) => words[6 * index + offset] as string);
        return { g1: at(0, 1), g2: at(3, 2, 5, 4) };
    });
}

/** y² = x³ + 3 in G1, and (y² - x³)(9 + i) = 3 in G2. It only steers a probe, and the library's check takes far longer. */
function isOnCurve({ g1, g2 }: Pair): boolean {
    type Complex = [bigint, bigint];
    const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
    const fits = (x: Complex, y: Complex, twist: Complex) => {
        const [[a, b], [c, d]] = [times(y, y), times(x, times(x, x))];
        const [real, imaginary] = times([a - c, b - d], twist);
        return ![...x, ...y].some(Boolean) || ((real - 3n) % BASE_FIELD === 0n && imaginary % BASE_FIELD === 0n);
    };
    const [x = 0n, y = 0n, x0 = 0n, x1 = 0n, y0 = 0n, y1 = 0n] = [...g1, ...g2].map(BigInt);
    return fits([x, 0n], [y, 0n], [1n, 0n]) && fits([x0, x1], [y0, y1], [9n, 1n]);
}
