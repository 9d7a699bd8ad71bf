import {
    Address,
    beginCell,
    type Cell,
    type Message,
    type Slice,
    type StateInit,
    storeMessage,
    storeStateInit,
} from '@ton/core';
import { MalformedCellError } from './errors';

/** How @ton/core says that a slice has run out of bits or refs. */
const CUT_SHORT = /^(.* out of bounds|No more references)$/;

/** Reads a whole ordinary cell with `load`. Whatever goes wrong becomes a `MalformedCellError` about `what`. */
export function parseCell<T>(what: string, cell: Cell, load: (slice: Slice) => T): T {
    try {
        if (cell.isExotic) {
            throw new Error('the cell is exotic');
        }
        const slice = cell.beginParse();
        const value = load(slice);
        if (slice.remainingBits > 0 || slice.remainingRefs > 0) {
            throw new Error(`${slice.remainingBits} bits and ${slice.remainingRefs} refs are left over`);
        }
        return value;
    } catch (error) {
        if (error instanceof MalformedCellError) {
            throw error;
        }
        const problem = (error as Error).message.replace(CUT_SHORT, 'the cell is cut short');
        throw new MalformedCellError(`Malformed ${what}: ${problem}`, { cause: error });
    }
}

/** Drops what is left of a slice, where the schema lets a reader ignore it. */
export function skipRest(slice: Slice): void {
    slice.skip(slice.remainingBits);
    while (slice.remainingRefs > 0) {
        slice.loadRef();
    }
}

// addr_std$10 anycast:nothing$0 workchain_id:int8 address:bits256
export function loadStdAddress(slice: Slice): Address {
    if (slice.loadUint(3) !== 0b100) {
        throw new Error('an address is not a plain internal one');
    }
    return new Address(slice.loadInt(8), slice.loadBuffer(32));
}

// text#_ bytes:Any = Text;
export function textCell(bytes: Buffer): Cell {
    return beginCell().storeBuffer(bytes).endCell();
}

/** Reads the rest of a slice as UTF-8. Bytes that are not UTF-8 become U+FFFD. */
export function loadText(slice: Slice): string {
    return slice.loadBuffer(slice.remainingBits >> 3).toString();
}

export function bytesToBigInt(bytes: Uint8Array): bigint {
    return BigInt(`0x${Buffer.from(bytes).toString('hex')}`);
}

/** A 256-bit number as its 32 bytes. */
export function bigIntToBytes(value: bigint): Buffer {
    return Buffer.from(value.toString(16).padStart(64, '0'), 'hex');
}

export function toBase64(cell: Cell): string {
    return cell.toBoc().toString('base64');
}

export function messageCell(message: Message): Cell {
    return beginCell().store(storeMessage(message)).endCell();
}

export function stateInitCell(init: StateInit): Cell {
    return beginCell().store(storeStateInit(init)).endCell();
}

/** The first 32 bits of a message body, if it has them. */
export function opOf(body: Cell): number | null {
    return body.isExotic || body.bits.length < 32 ? null : body.beginParse().loadUint(32);
}
