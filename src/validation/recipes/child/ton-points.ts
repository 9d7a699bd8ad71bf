// Finding and replacing compressed BLS12-381 points in cells, at any bit.
import { beginCell, Cell } from '@ton/core';

const bitsOf = (hex: string) => BigInt(`0x${hex}`).toString(2);

function textOf({ bits }: Cell): string {
    return Array.from({ length: bits.length }, (_, at) => Number(bits.at(at))).join('');
}

/** The tree with each point's replacement, both in hex, and the points that it had. */
export function withPoints(root: Cell, replacements: Map<string, string>): { cell: Cell; found: Set<string> } {
    const found = new Set<string>();
    const done = new Map<string, Cell>();
    // A compressed point starts with a 1, so no zeros are lost.
    const patterns = [...replacements].map(([point, other]) => ({ point, from: bitsOf(point), to: bitsOf(other) }));
    function replace(cell: Cell): Cell {
        const id = cell.hash().toString('hex');
        if (!cell.isExotic && !done.has(id)) {
            let text = textOf(cell);
            for (const { point, from, to } of patterns.filter(({ from }) => text.includes(from))) {
                found.add(point);
                text = text.replaceAll(from, to);
            }
            const builder = beginCell().storeUint(BigInt(`0b0${text}`), text.length);
            done.set(id, new Cell({ bits: builder.endCell().bits, refs: cell.refs.map(replace) }));
        }
        return done.get(id) ?? cell;
    }
    return { cell: replace(root), found };
}
