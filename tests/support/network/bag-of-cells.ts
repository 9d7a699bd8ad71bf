// Liteservers send bags with several roots, which @ton/core reads but cannot write.
// Held against its reader, dist/boc/cell/serialization.js.
import { BitBuilder, Cell } from '@ton/core';

/** Cell numbers and the total size take four bytes each, and there is no index or checksum. */
const HEADER = Buffer.from('b5ee9c720404', 'hex');

export function bagOfCells(roots: Cell[]): Buffer {
    if (roots.length === 0) {
        return Buffer.alloc(0);
    }
    const cells = parentsFirst(roots);
    const numbers = new Map(cells.map((cell, index) => [keyOf(cell), index]));
    const numberOf = (cell) => uint32(numbers.get(keyOf(cell)));
    const data = Buffer.concat(cells.flatMap((cell) => [content(cell), ...cell.refs.map(numberOf)]));
    const absent = 0;
    const counts = [cells.length, roots.length, absent, data.length].map(uint32);
    return Buffer.concat([HEADER, ...counts, ...roots.map(numberOf), data]);
}

function parentsFirst(roots: Cell[]) {
    const childrenFirst = new Map<string, Cell>();
    function visit(cell: Cell) {
        if (!childrenFirst.has(keyOf(cell))) {
            cell.refs.forEach(visit);
            childrenFirst.set(keyOf(cell), cell);
        }
    }
    roots.forEach(visit);
    return [...childrenFirst.values()].reverse();
}

function content({ bits, refs, isExotic, mask }: Cell) {
    const builder = new BitBuilder(16 + 1024);
    builder.writeUint(refs.length + (isExotic ? 8 : 0) + mask.value * 32, 8);
    builder.writeUint(Math.floor(bits.length / 8) + Math.ceil(bits.length / 8), 8);
    builder.writeBits(bits);
    // A one and then zeros fill the last byte.
    const spare = -bits.length & 7;
    if (spare > 0) {
        builder.writeUint(1 << (spare - 1), spare);
    }
    return builder.buffer();
}

function keyOf(cell: Cell) {
    return cell.hash().toString('hex');
}

function uint32(value: number) {
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32BE(value);
    return bytes;
}
