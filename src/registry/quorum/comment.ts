import type { Cell } from '@ton/core';
import { opOf } from '../../../wrappers/common/cells';

/** The text of a comment. `null` for any other cell, also for one that would hide data behind its text. */
export function commentOf(payload: Cell): string | null {
    if (opOf(payload) !== 0) {
        return null;
    }
    const parts: Buffer[] = [];
    for (let cell: Cell | undefined = payload; cell; cell = cell.refs[0]) {
        if (cell.isExotic || cell.refs.length > 1 || cell.bits.length % 8 !== 0) {
            return null;
        }
        parts.push(cell.beginParse().loadBuffer(cell.bits.length / 8));
    }
    const bytes = Buffer.concat(parts).subarray(4);
    const text = bytes.toString();
    return Buffer.from(text).equals(bytes) ? text : null;
}

export function formatOp(op: number): string {
    return `0x${op.toString(16).padStart(8, '0')}`;
}
