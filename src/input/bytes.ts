import { bigIntToBytes } from '../../wrappers/common/cells';
import { InvalidInputError } from '../../wrappers/common/errors';

/** Hex in either case with or without 0x, or base64 of either alphabet. `null` if it is neither. */
export function decodeBytes(value: unknown): Buffer | null {
    const text = typeof value === 'string' ? value.replace(/\s/g, '') : '';
    const hex = text.replace(/^0x/i, '');
    if (/^[0-9a-f]+$/i.test(hex) && hex.length % 2 === 0) {
        return Buffer.from(hex, 'hex');
    }
    return /^[\w+/-]+={0,2}$/.test(text) ? Buffer.from(text.replace(/-/g, '+').replace(/_/g, '/'), 'base64') : null;
}

/** Reads a key, a hash or a signature. The error never repeats the text, which may be a secret. */
export function parseBytes(field: string, value: unknown, length: number): Buffer {
    const bytes = decodeBytes(value);
    if (bytes?.length !== length) {
        throw new InvalidInputError(field, `must be ${length} bytes, as ${length * 2} hex digits or in base64`);
    }
    return bytes;
}

export function toHex(bytes: Uint8Array): string {
    return Buffer.from(bytes).toString('hex');
}

/** A 256-bit id or key as its 64 hex digits. */
export function formatKey(key: bigint): string {
    return toHex(bigIntToBytes(key));
}
