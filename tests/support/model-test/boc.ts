import { BitString, Cell } from '@ton/core';
import { parseBoc } from '@ton/core/dist/boc/cell/serialization';

const CELLS_REMEMBERED = 50_000;
const HAS_HASHES = 16;
const IS_EXOTIC = 8;

const remembered = new Map<string, Cell>();

/**
 * `Cell.fromBase64`, but a cell that was read before is not hashed again. The emulator returns the whole account
 * after each transaction, nearly all of it unchanged, and hashing that would take longer than the transaction.
 */
export function readBoc(base64: string): Cell {
    if (remembered.size > CELLS_REMEMBERED) {
        remembered.clear();
    }
    const { cellData, size: refBytes, root } = parseBoc(Buffer.from(base64, 'base64'));
    const starts: number[] = [];
    const dataEnd = (start: number) => start + 2 + Math.ceil(cellData.readUInt8(start + 1) / 2);
    const refCount = (start: number) => cellData.readUInt8(start) & 7;
    for (let start = 0; start < cellData.length; start = dataEnd(start) + refCount(start) * refBytes) {
        if (cellData.readUInt8(start) & HAS_HASHES) {
            return Cell.fromBase64(base64);
        }
        starts.push(start);
    }

    const cells: Cell[] = [];
    function cellAt(index: number): Cell {
        const start = starts[index] as number;
        const end = dataEnd(start);
        const refs = Array.from({ length: refCount(start) }, (_, ref) => {
            const target = cellData.readUIntBE(end + ref * refBytes, refBytes);
            return (cells[target] ??= cellAt(target));
        });
        const key = cellData.toString('latin1', start, end) + refs.map((ref) => ref.hash().toString('latin1')).join('');
        const cell = remembered.get(key) ?? decodeCell(cellData.subarray(start, end), refs);
        remembered.set(key, cell);
        return cell;
    }
    return cellAt(root[0] as number);
}

/** Two descriptor bytes, then the data. If the second is odd, the data ends in padding: a 1, then 0s. */
function decodeCell(bytes: Buffer, refs: Cell[]): Cell {
    const data = Buffer.from(bytes.subarray(2));
    const last = data.at(-1) ?? 0;
    const padding = bytes.readUInt8(1) % 2 ? 32 - Math.clz32(last & -last) : 0;
    const exotic = (bytes.readUInt8(0) & IS_EXOTIC) !== 0;
    return new Cell({ bits: new BitString(data, 0, data.length * 8 - padding), refs, exotic });
}

const serialised = new WeakMap<Cell, Cell>();

/** The same cell, serialised once however often the emulator asks. */
export function withCachedBoc(cell: Cell): Cell {
    let view = serialised.get(cell);
    if (!view) {
        const boc = cell.toBoc({ idx: false, crc32: false });
        view = Object.assign(Object.create(cell) as Cell, { toBoc: () => boc });
        serialised.set(cell, view);
    }
    return view;
}
