// Reading and comparing EVM runtime code, in hex.

const [PUSH1, PUSH32, JUMPDEST, DELEGATECALL, INVALID] = [0x60, 0x7f, 0x5b, 0xf4, 0xfe];

/** EIP-7702's mark on an account that runs another's code. */
export const DELEGATION = /^ef0100([0-9a-f]{40})$/;

/** The end of solc's CBOR trailer: the key `ipfs` or `bzzr1`, a hash, then solc's version and the trailer's length. */
const METADATA_HASH = /(?<=646970667358221220|65627a7a72315820)[0-9a-f]{64}(?=64736f6c6343[0-9a-f]{10}$)/;
/** The same in any trailer: code that creates a contract holds that contract's trailer too. */
const ANY_METADATA_HASH = /(?<=646970667358221220|65627a7a72315820)[0-9a-f]{64}(?=64736f6c6343)/g;
const SOLC_VERSION = /64736f6c6343([0-9a-f]{6})[0-9a-f]{4}$/;
/** No change of settings alters this few bytes and leaves the length as it is. */
const FEW_BYTES = 8;

/** In bytes. */
export interface Span {
    start: number;
    length: number;
}

/** Up to the data, which solc puts after an INVALID that nothing jumps past. */
function* instructionsOf(code: string): Generator<Buffer> {
    const bytes = Buffer.from(code, 'hex');
    for (let at = 0; at < bytes.length && !(bytes[at] === INVALID && bytes[at + 1] !== JUMPDEST);) {
        const opcode = bytes[at] as number;
        yield bytes.subarray(at, (at += 1 + (opcode >= PUSH1 && opcode <= PUSH32 ? opcode - PUSH1 + 1 : 0)));
    }
}

function opcodesOf(code: string): number[] {
    return Array.from(instructionsOf(code), ([opcode]) => opcode as number);
}

/** Whatever could be a function's selector. A push leaves out a leading zero. */
export function selectorsIn(code: string): string[] {
    const pushes = [...instructionsOf(code)].filter(({ length }) => length === 4 || length === 5);
    return pushes.map((push) => push.toString('hex', 1).padStart(8, '0'));
}

export function delegates(code: string): boolean {
    return opcodesOf(code).includes(DELEGATECALL);
}

/** Whether the number is there, pushed or as data. A push leaves out its leading zeros. */
export function holds(code: string, value: bigint): boolean {
    const digits = value.toString(16);
    return Buffer.from(code, 'hex').includes(Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex'));
}

export function solcVersionOf(code: string): string | undefined {
    const version = SOLC_VERSION.exec(code)?.[1];
    return version && [...Buffer.from(version, 'hex')].join('.');
}

/**
 * Equal but for the immutables, and the metadata hash, which changes with the source's path and is never executed.
 * Their places are taken from the compiled code, so the deployed code has no say in what is overlooked.
 */
export function isSameCode(compiled: string, deployed: string, immutables: Span[] = []): boolean {
    return differingBytes(compiled, deployed, immutables) === 0;
}

/** The same build of nearly the same source: other constants, or a few other bytes. Settings would change more. */
export function isAltered(compiled: string, deployed: string, immutables: Span[] = []): boolean {
    const hashes = [...compiled.matchAll(ANY_METADATA_HASH)].map(({ index }) => ({ start: index / 2, length: 32 }));
    const differing = differingBytes(compiled, deployed, [...immutables, ...hashes]);
    const isSameShape = () => opcodesOf(compiled).join() === opcodesOf(deployed).join();
    const isComparable = differing > 0 && differing < Infinity && solcVersionOf(compiled) === solcVersionOf(deployed);
    return isComparable && (differing <= FEW_BYTES || isSameShape());
}

function differingBytes(compiled: string, deployed: string, immutables: Span[]): number {
    if (compiled.length !== deployed.length) {
        return Infinity;
    }
    const [ours, theirs] = [Buffer.from(compiled, 'hex'), Buffer.from(deployed, 'hex')];
    const hash = METADATA_HASH.exec(compiled);
    for (const { start, length } of [...immutables, ...(hash ? [{ start: hash.index / 2, length: 32 }] : [])]) {
        ours.copy(theirs, start, start, start + length);
    }
    // What is not hex, as the placeholder of a library, ends a buffer early.
    return ours.length === theirs.length ? ours.filter((byte, at) => byte !== theirs[at]).length : Infinity;
}
