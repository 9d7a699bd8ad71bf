import { beginCell, type Cell, type Message, storeMessage } from '@ton/core';

export function toBase64(cell: Cell): string {
    return cell.toBoc().toString('base64');
}

export function messageCell(message: Message): Cell {
    return beginCell().store(storeMessage(message)).endCell();
}

export function hashBytes(hash: bigint): Buffer {
    return Buffer.from(hash.toString(16).padStart(64, '0'), 'hex');
}
