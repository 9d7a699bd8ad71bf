import { beginCell, type Cell, type Message, storeMessage } from '@ton/core';
import { createHash } from 'node:crypto';

export function toBase64(cell: Cell): string {
    return cell.toBoc().toString('base64');
}

export function messageCell(message: Message): Cell {
    return beginCell().store(storeMessage(message)).endCell();
}

export function hashBytes(hash: bigint): Buffer {
    return Buffer.from(hash.toString(16).padStart(64, '0'), 'hex');
}

/** 32 bytes for where a real network has a hash or a key, and this one has nothing. */
export function standInHash(...parts: (string | number)[]): Buffer {
    return createHash('sha256').update(parts.join()).digest();
}
