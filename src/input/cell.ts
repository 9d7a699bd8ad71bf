import { Cell } from '@ton/core';
import { InvalidInputError } from '../../wrappers/common/errors';
import { decodeBytes } from './bytes';
import { decodeText } from './json';

const BOC_MAGIC = 0xb5ee9c72;
// No message on TON may be larger.
const MAX_CELLS = 8192;
const MAX_DEPTH = 512;

/** Reads one cell from a BoC that is binary, or text in hex or base64. */
export function parseBoc(field: string, value: unknown): Cell {
    const given = ArrayBuffer.isView(value) ? Buffer.from(value as Uint8Array) : null;
    const boc = given && isBoc(given) ? given : decodeBytes(given ? textOf(field, given) : value);
    if (!boc || !isBoc(boc)) {
        throw new InvalidInputError(field, 'must be a cell as a BoC: binary, hex (b5ee9c72…) or base64 (te6c…)');
    }
    // The header is asked first, because hashing every cell is what takes the time.
    const indexBytes = boc.readUInt8(4) & 7;
    if (boc.subarray(6, 6 + indexBytes).reduce((count, byte) => count * 256 + byte, 0) > MAX_CELLS) {
        throw new InvalidInputError(field, `has more than ${MAX_CELLS} cells, the most that a message can carry`);
    }
    const [root, ...others] = rootsOf(field, boc);
    if (!root || others.length > 0) {
        throw new InvalidInputError(field, 'must be a BoC with one root cell');
    }
    if (root.depth() > MAX_DEPTH) {
        throw new InvalidInputError(field, `is more than ${MAX_DEPTH} cells deep, the most that a message can be`);
    }
    return root;
}

export function isBoc(bytes: Buffer): boolean {
    return bytes.length > 6 && bytes.readUInt32BE() === BOC_MAGIC;
}

/** Bytes that are not text are no BoC either, and are refused as that. */
function textOf(field: string, bytes: Buffer): string | null {
    try {
        return decodeText(field, bytes);
    } catch {
        return null;
    }
}

function rootsOf(field: string, boc: Buffer): Cell[] {
    try {
        return Cell.fromBoc(boc);
    } catch {
        throw new InvalidInputError(field, 'is a damaged BoC; it may have been cut short');
    }
}
