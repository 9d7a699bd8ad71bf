// Cells that no honest party would write: random ones, and valid ones with something changed.
import { beginCell, BitString, Cell } from '@ton/core';
import fc from 'fast-check';
import { bits, libraryCell, merkleProof, merkleUpdate, rawCell } from '../../support/raw-cells';

const ordinary = (content: BitString, refs: Cell[]) => new Cell({ bits: content, refs: refs.slice(0, 4) });

function prunedBranch(cell: Cell): Cell {
    const fields = beginCell().storeUint(1, 8).storeUint(1, 8).storeBuffer(cell.hash(0)).storeUint(cell.depth(0), 16);
    return fields.endCell({ exotic: true });
}

/** Each level has the one below `copies` times, so two copies make a tree of 2^levels leaves. */
function tower(content: string, levels: number, copies: number, base: Cell): Cell {
    const level = rawCell(content).bits;
    let top = base;
    for (let built = 0; built < levels; built++) {
        top = ordinary(level, Array(copies).fill(top));
    }
    return top;
}

/** A well-formed dictionary that has every key. `00` is an empty label. */
export const fullDictionary = (keyBits: number, value: string, ...refs: Cell[]) =>
    tower('00', keyBits, 2, rawCell(`00${value}`, ...refs));

/** Small to send, and too large or too deep for a careless reader. */
export const TRAPS = [
    fullDictionary(256, bits(0, 32)),
    fullDictionary(32, '', Cell.EMPTY),
    fullDictionary(32, bits(0xcc, 8) + bits(0, 288)),
    tower('', 64, 4, Cell.EMPTY),
    // A chain of signatures twice as deep as a message may be.
    tower(bits(0, 768), 1023, 1, rawCell(bits(0, 768))),
];

const randomBits = fc
    .tuple(
        fc.uint8Array({ minLength: 1, maxLength: 12 }),
        fc.oneof(fc.nat(1023), fc.constantFrom(0, 32, 96, 267, 352, 361, 384, 768, 822)),
    )
    .map(([pattern, length]) => new BitString(Buffer.alloc(128, pattern), 0, length));

const exoticWrapper = fc.constantFrom(libraryCell, prunedBranch, merkleProof, merkleUpdate);

/** An exotic cell about one that already holds pruned branches would need hashes of its own. */
const disguise = (wrap: (cell: Cell) => Cell, cell: Cell) => (cell.level() === 0 ? wrap(cell) : cell);

function randomTree(depth: number): fc.Arbitrary<Cell> {
    const refs = depth === 0 ? fc.constant([]) : fc.array(randomTree(depth - 1), { maxLength: 4 });
    const plain = fc.tuple(randomBits, refs).map(([content, children]) => ordinary(content, children));
    return fc.oneof(
        { weight: 8, arbitrary: plain },
        { weight: 1, arbitrary: fc.tuple(exoticWrapper, plain).map(([wrap, cell]) => disguise(wrap, cell)) },
        { weight: 1, arbitrary: fc.constantFrom(...TRAPS) },
    );
}

export const randomCell = randomTree(1);

type Edit = (cell: Cell) => Cell;

const editBits = (change: (content: string) => string): Edit => {
    return ({ bits: content, refs }) => {
        const text = Array.from({ length: content.length }, (_, index) => Number(content.at(index))).join('');
        return rawCell(change(text).slice(0, 1023), ...refs);
    };
};

const editRefs = (change: (refs: Cell[]) => Cell[]): Edit => {
    return (cell) => ordinary(cell.bits, change(cell.refs));
};

function flip(content: string, position: number): string {
    const at = position % Math.max(1, content.length);
    return content.slice(0, at) + (content[at] === '1' ? '0' : '1') + content.slice(at + 1);
}

// Tags and labels are at the start of a cell.
const position = fc.oneof(fc.nat(15), fc.nat(1022));

const edit: fc.Arbitrary<Edit> = fc.oneof(
    position.map((at) => editBits((content) => flip(content, at))),
    position.map((at) => editBits((content) => content.slice(0, -1 - at))),
    position.map((count) => editBits((content) => content + '1'.repeat(count + 1))),
    position.map((at) => editBits((content) => content.slice(0, at) + content.slice(at + 1))),
    fc.constantFrom(
        editRefs((refs) => refs.slice(1)),
        editRefs((refs) => refs.toReversed()),
        editRefs((refs) => [...refs, Cell.EMPTY]),
        editRefs((refs) => refs.map(() => refs[0])),
    ),
    exoticWrapper.map((wrap) => (cell: Cell) => disguise(wrap, cell)),
    randomTree(0).map((other) => () => other),
);

/** The ref indexes that lead to each cell of a small tree. */
export function pathsOf(cell: Cell): number[][] {
    return [[], ...cell.refs.flatMap((ref, index) => pathsOf(ref).map((path) => [index, ...path]))];
}

/** Stops early where an earlier edit has cut the path. */
export function editAt(cell: Cell, [index, ...rest]: number[], change: Edit): Cell {
    if (cell.isExotic || !cell.refs[index]) {
        return change(cell);
    }
    return ordinary(cell.bits, cell.refs.with(index, editAt(cell.refs[index], rest, change)));
}

export function mutationOf(valid: Cell): fc.Arbitrary<Cell> {
    const edits = fc.array(fc.tuple(fc.constantFrom(...pathsOf(valid)), edit), { minLength: 1, maxLength: 2 });
    return edits.map((list) => list.reduce((cell, [path, change]) => editAt(cell, path, change), valid));
}
