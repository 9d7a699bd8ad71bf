import { beginCell, type Cell, CellType } from '@ton/core';

/** The hash of the code that runs: for a library cell, the hash that it holds. */
export function runningCodeHash(code: Cell): Buffer {
    return code.type === CellType.Library ? code.beginParse(true).skip(8).loadBuffer(32) : code.hash();
}

/** The hash of the library cell that names this code. */
export function libraryCellHash(codeHash: Buffer): Buffer {
    return beginCell().storeUint(CellType.Library, 8).storeBuffer(codeHash).endCell({ exotic: true }).hash();
}
