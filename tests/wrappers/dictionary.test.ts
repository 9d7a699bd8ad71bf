import { beginCell, Cell, Dictionary } from '@ton/core';
import fc from 'fast-check';
import { loadEntries } from '../../wrappers/common/dictionary';
import { rawCell } from '../support/raw-cells';
import { dictionaryBomb, LIBRARY_CELL, malformed } from './helpers';

const read = (root: Cell, keyBits: number, maxEntries = 100) =>
    loadEntries(beginCell().storeMaybeRef(root).asSlice(), keyBits, maxEntries);

/** A cell from its bits, which may be spaced out. */
const node = (bits: string, ...refs: Cell[]) => rawCell(bits.replaceAll(' ', ''), ...refs);

test.each([1, 8, 255, 256])('lists what @ton/core lists, in key order, with keys of %i bits', (keyBits) => {
    const max = 2n ** BigInt(keyBits) - 1n;
    const nearEnd = fc.bigInt(0n, 15n).map((offset) => offset & max);
    // Keys at either end of the range give labels of one repeated bit.
    const anyKey = fc.oneof(
        fc.bigInt(0n, max),
        nearEnd,
        nearEnd.map((offset) => max - offset),
    );
    const types = [Dictionary.Keys.BigUint(keyBits), Dictionary.Values.Uint(32)] as const;

    const property = fc.property(fc.array(fc.tuple(anyKey, fc.nat()), { maxLength: 12 }), (pairs) => {
        const dictionary = Dictionary.empty(...types);
        pairs.forEach(([key, value]) => dictionary.set(key, value));
        const cell = beginCell().storeDict(dictionary).endCell();

        const entries = loadEntries(cell.beginParse(), keyBits, 12).map(({ key, value }) => [key, value.loadUint(32)]);

        expect(entries).toEqual([...Dictionary.load(...types, cell)].sort(([a], [b]) => (a < b ? -1 : 1)));
    });
    fc.assert(property, { seed: 91, numRuns: 40 });
});

test.each([
    ['short', '0 11110 1111'],
    ['long', '10 100 1111'],
    ['repeated', '11 1 100'],
])('reads a %s label, and leaves the bits and refs of the value', (_, label) => {
    const [{ key, value }] = read(node(`${label} 101`, Cell.EMPTY), 4);
    expect([key, value.asCell()]).toEqual([15n, node('101', Cell.EMPTY)]);
});

const leaf = node('00');

test.each([
    [/label is longer than the key/, node('0 110 11')],
    [/cut short/, Cell.EMPTY],
    [/cut short/, node('00', leaf)],
    [/1 bits and 0 refs are left over/, node('00 1', leaf, leaf)],
    [/0 bits and 1 refs are left over/, node('00', leaf, leaf, leaf)],
    [/exotic/, node('00', leaf, LIBRARY_CELL)],
])('refuses a tree: %s', (message, root) => {
    expect(() => read(root, 1)).toThrow(malformed(message));
});

test('reads up to the limit and no further', () => {
    expect(read(node('00', leaf, leaf), 1, 2).map(({ key }) => key)).toEqual([0n, 1n]);
    expect(() => read(node('00', leaf, leaf), 1, 1)).toThrow(malformed(/more than 1 entries/));
});

test('gives up on a tree that shares its subtrees', () => {
    expect(() => read(dictionaryBomb(), 256, 1024)).toThrow(malformed(/more than 1024 entries/));
});
