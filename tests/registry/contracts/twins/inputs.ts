// Generators of cells and of key dictionaries, well formed and not.
import { Cell } from '@ton/core';
import fc from 'fast-check';
import {
    bits,
    extended,
    label,
    libraryCell,
    merkleProof,
    merkleUpdate,
    rawCell,
    shortened,
} from '../../../support/raw-cells';

export const MAX_UINT256 = 2n ** 256n - 1n;

export const between = (min: number, max: number) => fc.integer({ min, max });

export const uint256 = fc.oneof(
    { weight: 3, arbitrary: fc.noBias(fc.bigInt(0n, MAX_UINT256)) },
    { weight: 1, arbitrary: fc.constantFrom(0n, 1n, 2n ** 255n - 1n, 2n ** 255n, MAX_UINT256) },
);

export const bitString = (min: number, max = min) =>
    fc
        .tuple(between(min, max), fc.noBias(fc.bigInt(0n, 2n ** 1023n - 1n)))
        .map(([length, value]) => bits(value, 1023).slice(0, length));

export const smallCell = bitString(8, 24).map((content) => rawCell(content));

export const refs = (minLength: number, maxLength = minLength) => fc.array(smallCell, { minLength, maxLength });

export const cellOf = (content: fc.Arbitrary<string>, children = refs(0)) =>
    fc.tuple(content, children).map(([content, children]) => rawCell(content, ...children));

export const distinctKeys = (minLength: number, maxLength = minLength) =>
    fc.uniqueArray(uint256, { minLength, maxLength, size: 'max' });

/** What to put in a cell's place. `libraries` takes the cells to publish. */
export type Change = (cell: Cell, libraries: Cell[]) => Cell;

const published: Change = (cell, libraries) => {
    libraries.push(cell);
    return libraryCell(cell);
};

export const CHANGES = {
    'a published library': published,
    'an unknown library': libraryCell,
    'a library of a library': (cell, libraries) => published(published(cell, libraries), libraries),
    'a Merkle proof': (cell) => merkleProof(cell),
    'a Merkle update': merkleUpdate,
    'a spare bit': (cell) => extended(cell, '0'),
    'a spare ref': (cell) => extended(cell, '', Cell.EMPTY),
    'a bit short': shortened,
    'a ref short': (cell) => new Cell({ bits: cell.bits, refs: cell.refs.slice(1) }),
    'no label': (cell) => rawCell('', ...cell.refs),
    'a label that never ends': (cell) => rawCell(`0${'1'.repeat(40)}`, ...cell.refs),
    'a short label longer than a key': (cell) => rawCell(label.short('0'.repeat(257)), ...cell.refs),
    'a long label longer than a key': (cell) => rawCell(label.long('1'.repeat(511), 256), ...cell.refs),
    'a run longer than a key': (cell) => rawCell(label.same('1'.repeat(511), 256), ...cell.refs),
} satisfies Record<string, Change>;

export interface Tree {
    keys: bigint[];
    root: Cell;
    libraries: Cell[];
}

/** Every way to write this label. */
function labelsFor(prefix: string, keyBitsLeft: number): string[] {
    const run = /^(0*|1*)$/.test(prefix) ? [label.same(prefix, keyBitsLeft)] : [];
    return [...run, label.long(prefix, keyBitsLeft), label.short(prefix)];
}

/** The cells of a dictionary are numbered parent first, then left to right. `forms` chooses each one's label. */
function buildTree(keys: bigint[], forms: number[], change?: Change, place = 0): Tree {
    const libraries: Cell[] = [];
    let cellsSoFar = 0;

    function build(suffixes: string[]): Cell {
        const index = cellsSoFar++;
        const [first] = suffixes;
        let length = suffixes.length === 1 ? first.length : 0;
        while (length < first.length && suffixes.every((suffix) => suffix[length] === first[length])) {
            length++;
        }
        const labels = labelsFor(first.slice(0, length), first.length);
        const head = labels[forms[index % forms.length] % labels.length];
        const half = (bit: string) =>
            build(suffixes.filter((suffix) => suffix[length] === bit).map((suffix) => suffix.slice(length + 1)));
        const node = suffixes.length === 1 ? rawCell(head + bits(index, 32)) : rawCell(head, half('0'), half('1'));
        return change && index === place % (2 * keys.length - 1) ? change(node, libraries) : node;
    }

    return { keys, root: build(keys.map((key) => bits(key, 256))), libraries };
}

/** Dictionaries of these keys with labels of every form, canonical or not, and `change` made to any one cell. */
export const trees = (keys: fc.Arbitrary<bigint[]>, change?: Change) =>
    fc
        .tuple(keys, fc.array(between(0, 5), { minLength: 3 }), fc.noBias(fc.nat()))
        .map(([keys, forms, place]) => buildTree(keys, forms, change, place));

/** Keys that each part from the rest one level further down, on the left or on the right. */
export const ladder = (count: number, side: 'left' | 'right') =>
    Array.from({ length: count }, (_, step) => (1n << BigInt(step)) ^ (side === 'left' ? 0n : MAX_UINT256));

/** 2^depth keys in depth + 1 cells. */
export function sharedSubtrees(depth: number): Cell {
    let node = rawCell(labelsFor('0'.repeat(256 - depth), 256 - depth)[0] + bits(0, 32));
    for (let level = 0; level < depth; level++) {
        node = rawCell(label.short(''), node, node);
    }
    return node;
}
