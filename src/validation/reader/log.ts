import type { Address } from '@ton/core';
import type { RecordKind } from '../../../wrappers/validation/constants';
import type { Author, Change, Pointer } from '../../../wrappers/validation/types';
import type { BountyState } from '../../../wrappers/validation/ValidationBounty';
import type { RecordState } from '../../../wrappers/validation/ValidationRecord';

export interface LogEntry {
    status: 'ok';
    index: number;
    /** Unix time. */
    time: number;
    author: Author;
    change: Change | Pointer;
    hash: Buffer;
    previous: Buffer;
}

/**
 * A place in a log with nothing that can be used: the entry is `missing` (lost to rent, or written a moment ago and
 * still on its way), is `malformed`, or has a hash that is a `mismatch` for what comes after it.
 */
export interface LogGap {
    status: 'missing' | 'malformed' | 'mismatch';
    index: number;
}

export type LogItem = LogEntry | LogGap;

/** A record, with all or a part of its log. */
export interface Log {
    address: Address;
    state: RecordState;
    items: LogItem[];
}

/** Where a reader gets logs and bounties: the chain, or what was read from it before. */
export interface LogSource {
    /** The entries from `from` up to but not including `to`. `null` if there is no such record. */
    log(kind: RecordKind, key: bigint, from?: number, to?: number, reuse?: Reuse): Promise<Log | null>;
    /** With `remembered`, as it was last read, if it ever was. */
    bounty(deployment: Address, index: number, reuse?: 'remembered'): Promise<BountyFunds | null>;
    admins(): Promise<Admins>;
    /** The latest Unix time that is known to have come. */
    now(): number;
    /** Counts the calls, so that reads can take turns at what is not worth asking for every time. */
    turn(id: string): number;
}

/** Keeps entries' storage between runs, as a `Map` would. It is not trusted: the chain's hashes must vouch for each. */
export interface EntryCache {
    get(id: string): Buffer | undefined;
    set(id: string, storage: Buffer): void;
}

/** When a head need not be asked for: if the record is known to exist, or if it has been asked for at all. */
export type Reuse = 'unchanging' | 'remembered';

export type BountyFunds = BountyState & { balance: bigint };

/** The admin of each staked verifier, by its id. `null` if the verifier registry cannot be read. */
export type Admins = Map<bigint, Address> | null;

type AnyChange = LogEntry['change'];
type ChangeOf<Kind> = AnyChange extends infer Each
    ? Each extends AnyChange
        ? Kind extends Each['kind']
            ? Each
            : never
        : never
    : never;

/** The usable entries that hold one of these kinds of change, oldest first. */
export function entriesOf<Kind extends AnyChange['kind']>(
    items: LogItem[],
    ...kinds: Kind[]
): (LogEntry & { change: ChangeOf<Kind> })[] {
    return items.filter(
        (item): item is LogEntry & { change: ChangeOf<Kind> } =>
            item.status === 'ok' && kinds.includes(item.change.kind as Kind),
    );
}

/** The keys of the records of one kind that a log points to, each once, oldest first. */
export function pointedKeys(items: LogItem[], kind: RecordKind): bigint[] {
    const pointers = entriesOf(items, 'pointer').filter(({ change }) => change.recordKind === kind);
    return [...new Set(pointers.map(({ change }) => change.recordKey))];
}

export function gapsOf(items: LogItem[]): LogGap[] {
    return items.filter((item) => item.status !== 'ok');
}
