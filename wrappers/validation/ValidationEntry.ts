import type { Cell, ContractProvider, Slice } from '@ton/core';
import { loadStdAddress, parseCell } from '../common/cells';
import { loadContents, ValidationAccount } from './account';
import type { Author } from './types';

export interface StoredEntry {
    /** What the next entry has as `previous`, and the record as `head` if this is the last. */
    hash: Buffer;
    /** All zero in the first entry. */
    previous: Buffer;
    /** Unix time. */
    time: number;
    author: Author;
    /** For `parseChange`. */
    change: Cell;
}

/**
 * One entry of a record's log.
 *
 * @example await client.open(registry.entry(record.address, 0)).getEntry()
 */
export class ValidationEntry extends ValidationAccount {
    /** `null` if it is not written yet, or has been lost to rent. */
    async getEntry(provider: ContractProvider): Promise<StoredEntry | null> {
        return this.read(provider, 'entry', loadEntry);
    }
}

/** An entry's storage. */
export function loadEntry(storage: Slice): StoredEntry | null {
    const entry = loadContents(storage);
    // entry#_ previous:uint256 time:uint32 author:Author change:^Change = Entry;
    return (
        entry &&
        parseCell('entry', entry, (slice) => ({
            hash: entry.hash(),
            previous: slice.loadBuffer(32),
            time: slice.loadUint(32),
            author: { address: loadStdAddress(slice), verifierId: slice.loadMaybeUintBig(256) },
            change: slice.loadRef(),
        }))
    );
}
