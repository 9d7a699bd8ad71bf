import type { Cell, Slice } from '@ton/core';
import { parseCell, skipRest } from './cells';

export interface DictionaryEntry {
    key: bigint;
    value: Slice;
}

/**
 * Lists a `HashmapE` in key order, leaving the values unparsed.
 *
 * `Dictionary.load` of @ton/core is not safe for cells that others wrote: it passes over exotic nodes in
 * silence, and never finishes a tree of 256 cells that shares its subtrees and so has 2^255 keys.
 */
export function loadEntries(slice: Slice, keyBits: number, maxEntries: number): DictionaryEntry[] {
    const entries: DictionaryEntry[] = [];

    function visit(node: Cell, prefix: bigint, bitsLeft: number): void {
        parseCell('dictionary', node, (fields) => {
            const label = loadLabel(fields, bitsLeft);
            const key = (prefix << BigInt(label.length)) | label.bits;
            if (label.length < bitsLeft) {
                visit(fields.loadRef(), key * 2n, bitsLeft - label.length - 1);
                visit(fields.loadRef(), key * 2n + 1n, bitsLeft - label.length - 1);
                return;
            }
            if (entries.push({ key, value: fields.clone() }) > maxEntries) {
                throw new Error(`it has more than ${maxEntries} entries`);
            }
            skipRest(fields);
        });
    }

    const root = slice.loadMaybeRef();
    if (root) {
        visit(root, 0n, keyBits);
    }
    return entries;
}

// hml_short$0 len:(Unary ~n) s:(n * Bit) | hml_long$10 n:(#<= m) s:(n * Bit) | hml_same$11 v:Bit n:(#<= m)
function loadLabel(slice: Slice, maxLength: number): { length: number; bits: bigint } {
    const lengthBits = 32 - Math.clz32(maxLength);
    let length = 0;
    let repeatedBit: bigint | undefined;
    if (slice.loadBit()) {
        repeatedBit = slice.loadBit() ? slice.loadUintBig(1) : undefined;
        length = slice.loadUint(lengthBits);
    } else {
        while (slice.loadBit()) {
            length++;
        }
    }
    if (length > maxLength) {
        throw new Error('a label is longer than the key');
    }
    const bits = repeatedBit === undefined ? slice.loadUintBig(length) : repeatedBit * (2n ** BigInt(length) - 1n);
    return { length, bits };
}
