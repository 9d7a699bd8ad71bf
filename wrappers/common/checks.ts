import { Address, Cell } from '@ton/core';
import { InvalidInputError } from './errors';

// Each check takes `unknown`, because callers in plain JavaScript and values from JSON have no types.

export function checkUint(field: string, value: unknown, bits: number): bigint {
    const isInteger = typeof value === 'bigint' || Number.isSafeInteger(value);
    if (!isInteger || BigInt(value as bigint | number) >> BigInt(bits) !== 0n) {
        throw new InvalidInputError(field, `must be a whole number from 0 to 2^${bits} - 1`);
    }
    return BigInt(value as bigint | number);
}

export function checkCoins(field: string, value: unknown): bigint {
    if (typeof value !== 'bigint' || value <= 0n || value >= 2n ** 120n) {
        throw new InvalidInputError(field, "must be a bigint of nanotons above 0 and below 2^120, such as toNano('1')");
    }
    return value;
}

export function checkBytes(field: string, value: unknown, length: number): Buffer {
    // Not instanceof, which fails for arrays made in another realm, such as outside a Jest test.
    if (!ArrayBuffer.isView(value) || value.byteLength !== length) {
        throw new InvalidInputError(field, `must be ${length} bytes`);
    }
    return Buffer.from(new Uint8Array(value.buffer, value.byteOffset, length));
}

export function checkText(field: string, value: unknown, minBytes: number, maxBytes: number): Buffer {
    if (typeof value !== 'string' || /\p{Surrogate}/u.test(value)) {
        throw new InvalidInputError(field, 'must be well-formed text');
    }
    const bytes = Buffer.from(value);
    if (bytes.length < minBytes || bytes.length > maxBytes) {
        throw new InvalidInputError(field, `must be ${minBytes} to ${maxBytes} bytes in UTF-8, and is ${bytes.length}`);
    }
    return bytes;
}

export function checkObject(field: string, value: unknown): void {
    if (typeof value !== 'object' || value === null) {
        throw new InvalidInputError(field, 'must be an object');
    }
}

export function checkObjectList(field: string, value: unknown, maxLength: number): void {
    if (!Array.isArray(value) || value.length < 1 || value.length > maxLength) {
        throw new InvalidInputError(field, `must be a list of 1 to ${maxLength}`);
    }
    for (const [index, item] of value.entries()) {
        checkObject(`${field}[${index}]`, item);
    }
}

/** One from another copy of `@ton/core` is given back as one of ours, since a builder takes no other. */
export function checkAddress(field: string, value: unknown): Address {
    const { workChain, hash, toRawString } = Object(value) as Partial<Address>;
    if (typeof toRawString !== 'function' || !hash) {
        const fix = typeof value === 'string' ? ', and is text; use Address.parse' : '';
        throw new InvalidInputError(field, `must be an Address of @ton/core${fix}`);
    }
    if (workChain !== 0 && workChain !== -1) {
        throw new InvalidInputError(field, `must be in workchain 0 or -1, and is in ${workChain}`);
    }
    return Address.isAddress(value) ? value : new Address(workChain, checkBytes(field, hash, 32));
}

/** True also of a cell from another copy of `@ton/core`. */
export function isCell(value: unknown): value is Cell {
    const { toBoc, beginParse } = Object(value) as Partial<Cell>;
    return typeof toBoc === 'function' && typeof beginParse === 'function';
}

/** One from another copy of `@ton/core` is given back as one of ours. */
export function checkCell(field: string, value: unknown): Cell {
    if (value instanceof Cell) {
        return value;
    }
    if (!isCell(value)) {
        throw new InvalidInputError(field, 'must be a Cell of @ton/core');
    }
    return Cell.fromBoc(value.toBoc())[0] as Cell;
}

export function checkBoolean(field: string, value: unknown): boolean {
    if (typeof value !== 'boolean') {
        throw new InvalidInputError(field, 'must be true or false');
    }
    return value;
}
