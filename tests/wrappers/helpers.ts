import { Address, beginCell, Cell, Dictionary, SenderArguments } from '@ton/core';
import type { VerifierSettings } from '../../src';
import '../support/equality';
import { libraryCell, textCell } from '../support/raw-cells';

export const invalid = (field: string, problem = /./) =>
    expect.objectContaining({ name: 'InvalidInputError', field, problem: expect.stringMatching(problem) });

export const malformed = (message: RegExp) =>
    expect.objectContaining({ name: 'MalformedCellError', message: expect.stringMatching(message) });

export const refusal = (exitCode: number, message = /./) =>
    expect.objectContaining({ name: 'RefusalError', exitCode, message: expect.stringMatching(message) });

/** A wallet that keeps what it is asked to send. */
export function recordingSender(address?: Address) {
    const sent: SenderArguments[] = [];
    return { address, sent, send: async (message: SenderArguments) => void sent.push(message) };
}

/** The settings as they are read back. */
export function inKeyOrder(settings: VerifierSettings): VerifierSettings {
    return { ...settings, backends: settings.backends.toSorted((a, b) => Buffer.compare(a.publicKey, b.publicKey)) };
}

export const LIBRARY_CELL = libraryCell(Cell.EMPTY);

/** The root of a dictionary that gives each key the address 0.0.0.1, in `valueBits`. */
export function keyTree(publicKeys: Buffer[], valueBits = 32) {
    const keys = Dictionary.empty(Dictionary.Keys.Buffer(32), Dictionary.Values.Uint(valueBits));
    publicKeys.forEach((key) => keys.set(key, 1));
    return beginCell().storeDictDirect(keys).endCell();
}

/** A VerifierSettings cell with none of the wrappers' checks. */
export function uncheckedSettings(name: string, keys: Cell | null, { threshold = 1, url = Cell.EMPTY } = {}) {
    return beginCell().storeUint(threshold, 8).storeMaybeRef(keys).storeRef(textCell(name)).storeRef(url).endCell();
}

/** A valid dictionary of 257 cells and 2^256 keys: both branches of each fork are the same cell. */
export function dictionaryBomb() {
    let node = beginCell().storeUint(0, 2).storeUint(1, 32).endCell();
    for (let depth = 0; depth < 256; depth++) {
        node = beginCell().storeUint(0, 2).storeRef(node).storeRef(node).endCell();
    }
    return node;
}

/** Every 32 bytes that decode to one of the curve's eight points of small order. */
export const SMALL_ORDER_KEYS = [
    `01${'00'.repeat(31)}`,
    `ec${'ff'.repeat(30)}7f`,
    '00'.repeat(32),
    `${'00'.repeat(31)}80`,
    '26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc05',
    '26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc85',
    'c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a',
    'c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac03fa',
    // Not canonical: a sign bit on x = 0, or y at or above the prime.
    `01${'00'.repeat(30)}80`,
    `ec${'ff'.repeat(31)}`,
    `ed${'ff'.repeat(30)}7f`,
    `ed${'ff'.repeat(31)}`,
    `ee${'ff'.repeat(30)}7f`,
    `ee${'ff'.repeat(31)}`,
].map((hex) => Buffer.from(hex, 'hex'));

/** No point has y = 2. */
export const OFF_CURVE_KEY = Buffer.from(`02${'00'.repeat(31)}`, 'hex');
