// Cells written bit by bit, for the input that the wrappers refuse to build.
import { Address, beginCell, Cell, convertToMerkleProof, Dictionary } from '@ton/core';
import { Blockchain } from '@ton/sandbox';
import { type BackendSignature, Op } from '../../src';

/** A number or bytes as a string of 0s and 1s. */
export function bits(value: number | bigint | Uint8Array, width: number): string {
    const number = typeof value === 'object' ? BigInt(`0x${Buffer.from(value).toString('hex')}`) : value;
    return number.toString(2).padStart(width, '0');
}

export function addressBits({ workChain, hash }: Address): string {
    return '100' + bits(workChain & 0xff, 8) + bits(hash, 256);
}

export function rawCell(content: string, ...refs: Cell[]): Cell {
    const builder = beginCell();
    [...content].forEach((bit) => builder.storeBit(bit === '1'));
    refs.forEach((ref) => builder.storeRef(ref));
    return builder.endCell();
}

export function textCell(text: string | Buffer): Cell {
    return beginCell().storeBuffer(Buffer.from(text)).endCell();
}

/** The same cell with more at its end. */
export function extended(cell: Cell, content: string, ...refs: Cell[]): Cell {
    return cell
        .asBuilder()
        .storeSlice(rawCell(content, ...refs).asSlice())
        .endCell();
}

/** The same cell without its last bit. */
export function shortened(cell: Cell): Cell {
    return new Cell({ bits: cell.bits.substring(0, cell.bits.length - 1), refs: cell.refs });
}

/** A message body: the op, a query id of 0, then the rest. */
export function rawBody(op: number, content: string, ...refs: Cell[]): Cell {
    return rawCell(bits(op, 32) + bits(0, 64) + content, ...refs);
}

export function signatureCell({ signature, publicKey }: BackendSignature, ...refs: Cell[]): Cell {
    return rawCell(bits(signature, 512) + bits(publicKey, 256), ...refs);
}

export function rawForward(description: Cell, signatures: Cell): Cell {
    return rawBody(Op.forwardMessage, '', description, signatures);
}

/** With no key bits left, a length takes no bits at all. */
const lengthBits = (length: number, keyBitsLeft: number) =>
    keyBitsLeft === 0 ? '' : bits(length, keyBitsLeft.toString(2).length);

/** The three forms of a dictionary label. `same` repeats the first bit. */
export const label = {
    short: (prefix: string) => `0${'1'.repeat(prefix.length)}0${prefix}`,
    long: (prefix: string, keyBitsLeft: number) => `10${lengthBits(prefix.length, keyBitsLeft)}${prefix}`,
    same: (prefix: string, keyBitsLeft: number) => `11${prefix[0] ?? 0}${lengthBits(prefix.length, keyBitsLeft)}`,
};

export function libraryCell(cell: Cell): Cell {
    return beginCell().storeUint(2, 8).storeBuffer(cell.hash()).endCell({ exotic: true });
}

/** Makes `cell` the chain's one public library, so that TVM follows the library cell that is returned. */
export function publishLibrary(chain: Blockchain, cell: Cell): Cell {
    const libraries = Dictionary.empty(Dictionary.Keys.Buffer(32), Dictionary.Values.Cell()).set(cell.hash(), cell);
    chain.libs = beginCell().storeDictDirect(libraries).endCell();
    return libraryCell(cell);
}

export const merkleProof = convertToMerkleProof;

export function merkleUpdate(cell: Cell): Cell {
    const content = bits(4, 8) + bits(cell.hash(), 256).repeat(2) + bits(cell.depth(), 16).repeat(2);
    return rawCell(content, cell, cell).asBuilder().endCell({ exotic: true });
}
