import { type Address, Cell, type ContractProvider } from '@ton/core';
import { parseCell } from '../../../wrappers/common/cells';
import { MalformedCellError, NotDeployedError, VerifierRegistryError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { notDeployed } from '../../../wrappers/common/provider';
import { unixTime } from '../../../wrappers/common/time';
import { parseChange } from '../../../wrappers/validation/change';
import type { RecordKind } from '../../../wrappers/validation/constants';
import { loadEntry } from '../../../wrappers/validation/ValidationEntry';
import type { RecordState, ValidationRecord } from '../../../wrappers/validation/ValidationRecord';
import type { ValidationRegistry } from '../../../wrappers/ValidationRegistry';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { limiter, mapBounded } from '../../input/concurrency';
import type { Admins, BountyFunds, EntryCache, Log, LogEntry, LogItem, LogSource, Reuse } from './log';

interface Known {
    record: ValidationRecord;
    state: RecordState;
    entries: Map<number, LogEntry>;
}

/** Reads logs from a node. It asks for a record's head every time, and for each good entry once. */
export class ChainSource implements LogSource {
    private readonly known = new Map<string, Known>();
    private readonly absent = new Set<string>();
    private readonly bounties = new Map<string, BountyFunds | null>();
    private readonly turns = new Map<string, number>();
    private readonly restored = new Set<string>();
    private latestEntry = 0;
    private readonly limit;

    constructor(
        private readonly client: ChainClient,
        private readonly registry: ValidationRegistry,
        private readonly verifierRegistry: Address,
        private readonly concurrency: number,
        private readonly cache?: EntryCache,
    ) {
        this.limit = limiter(concurrency);
    }

    async log(kind: RecordKind, key: bigint, from = 0, to = Infinity, reuse?: Reuse): Promise<Log | null> {
        const known = await this.head(kind, key, reuse);
        if (!known) {
            return null;
        }
        if (this.cache && !this.restored.has(`${kind}/${key}`)) {
            await this.restore(known, this.cache);
            this.restored.add(`${kind}/${key}`);
        }
        let items = await this.items(known, from, to);
        // The false entry may be one that was kept from an earlier read, and has just been dropped.
        if (items.some(({ status }) => status === 'mismatch')) {
            items = await this.items(known, from, to);
        }
        return { address: known.record.address, state: known.state, items };
    }

    async bounty(deployment: Address, index: number, reuse?: 'remembered'): Promise<BountyFunds | null> {
        const id = `${deployment.toRawString()}/${index}`;
        const last = this.bounties.get(id);
        if (last !== undefined && (reuse || last?.placesLeft === 0)) {
            return last;
        }
        const contract = this.registry.bounty(deployment, index);
        const funds = await this.read(contract, async (provider) => {
            const account = await provider.getState();
            const state = await contract.getBounty({ ...provider, getState: () => Promise.resolve(account) });
            return state && { ...state, balance: account.balance };
        });
        const found = funds === 'malformed' ? null : funds;
        this.bounties.set(id, found);
        return found;
    }

    /** One request, however many verifiers there are. No verdict rests on it, so its failure fails no read. */
    async admins(): Promise<Admins> {
        const contract = VerifierRegistry.createFromAddress(this.verifierRegistry);
        try {
            const { verifiers } = await this.limit(() => contract.getVerifiers(this.client.provider(contract.address)));
            return new Map(verifiers.map(({ id, admin }) => [id, admin]));
        } catch (error) {
            return error instanceof NotDeployedError ? new Map() : null;
        }
    }

    now(): number {
        // A sandbox has a clock of its own.
        return Math.max(this.latestEntry, (this.client as { now?: number }).now ?? unixTime());
    }

    turn(id: string): number {
        const turn = this.turns.get(id) ?? 0;
        this.turns.set(id, turn + 1);
        return turn;
    }

    /** Throws unless the node has the root as it was last seen, or further on. What is kept would hide that. */
    async requireRoot(): Promise<void> {
        const state = await this.read(this.registry, (provider) => this.registry.getRecord(provider));
        const known = this.known.get('root/0')?.state;
        if (!state || state === 'malformed') {
            throw notDeployed(this.registry.address, 'not deployed');
        }
        if (known && (state.count < known.count || (state.count === known.count && !state.head.equals(known.head)))) {
            throw new VerifierRegistryError(
                "The node's root lacks entries that it had: it is behind, or its chain was reset",
            );
        }
    }

    private async head(kind: RecordKind, key: bigint, reuse?: Reuse): Promise<Known | undefined> {
        const id = `${kind}/${key}`;
        if ((reuse && this.known.has(id)) || (reuse === 'remembered' && this.absent.has(id))) {
            return this.known.get(id);
        }
        const record = this.known.get(id)?.record ?? this.registry.record(kind, key);
        const state = await this.read(record, (provider) => record.getRecord(provider));
        const known = this.known.get(id);
        // Logs only grow, so a shorter one comes from a node that is behind. Only the root is open while empty.
        const leastCount = known?.state.count ?? (kind === 'root' ? 0 : 1);
        if (state && state !== 'malformed' && state.count >= leastCount) {
            this.known.set(id, { record, state, entries: known?.entries ?? new Map<number, LogEntry>() });
        } else if (reuse === 'remembered') {
            this.absent.add(id);
        }
        return this.known.get(id);
    }

    private async items(known: Known, from: number, to: number): Promise<LogItem[]> {
        const { state, entries } = known;
        // One more than was asked for, since the entry after the last one holds its hash.
        const length = Math.max(0, Math.min(to + 1, state.count) - from);
        const indexes = Array.from({ length }, (_, offset) => from + offset);
        const fetched = await mapBounded(indexes, this.concurrency, (index) => this.entry(known, index));

        return fetched.slice(0, to - from).map((item, offset): LogItem => {
            const next = fetched[offset + 1];
            const expected = item.index === state.count - 1 ? state.head : next?.status === 'ok' && next.previous;
            if (item.status === 'ok' && expected && !expected.equals(item.hash)) {
                // Either of the two may be the false one, so both are asked for again.
                entries.delete(item.index);
                entries.delete(item.index + 1);
                return { status: 'mismatch', index: item.index };
            }
            return item;
        });
    }

    /** Takes from the cache the entries that the hashes lead to, from the head down. The rest are left to be read. */
    private async restore(known: Known, cache: EntryCache): Promise<void> {
        const { record, state } = known;
        const saved = Array.from({ length: state.count }, (_, index) => cache.get(entryId(record, index)));
        const unsaved = saved.flatMap((storage, index) => (storage ? [] : [index]));
        await mapBounded(unsaved, this.concurrency, (index) => this.entry(known, index));

        let expected: Buffer | undefined = state.head;
        for (let index = state.count - 1; index >= 0; index--) {
            const storage = saved[index];
            if (storage && !expected) {
                // Below a gap, the chain must speak for one entry again.
                await this.entry(known, index);
            } else if (storage && expected) {
                const entry = savedEntry(storage, index);
                if (!entry?.hash.equals(expected)) {
                    return;
                }
                this.keep(known, entry);
            }
            expected = known.entries.get(index)?.previous;
        }
    }

    private async entry(known: Known, index: number): Promise<LogItem> {
        const { record, entries } = known;
        const kept = entries.get(index);
        if (kept) {
            return kept;
        }
        const entry = await this.read(this.registry.entry(record.address, index), async (provider) => {
            const { state } = await provider.getState();
            const storage = state.type === 'active' && state.data;
            const found = storage ? parseEntry(storage, index) : null;
            if (storage && found) {
                this.cache?.set(entryId(record, index), storage);
            }
            return found;
        });
        return entry === null || entry === 'malformed'
            ? { status: entry ?? 'missing', index }
            : this.keep(known, entry);
    }

    private keep({ entries }: Known, entry: LogEntry): LogEntry {
        entries.set(entry.index, entry);
        this.latestEntry = Math.max(this.latestEntry, entry.time);
        return entry;
    }

    /** A node's failure is thrown, so that it is never taken for a gap. */
    private async read<T>(
        { address }: { address: Address },
        get: (provider: ContractProvider) => Promise<T>,
    ): Promise<T | 'malformed'> {
        try {
            return await this.limit(() => get(this.client.provider(address)));
        } catch (error) {
            if (error instanceof MalformedCellError) {
                return 'malformed';
            }
            throw error;
        }
    }
}

function entryId({ address }: ValidationRecord, index: number): string {
    return `${address.hash.toString('base64url')}/${index}`;
}

function parseEntry(storage: Buffer, index: number): LogEntry | null {
    const stored = parseCell('entry', Cell.fromBoc(storage)[0] as Cell, loadEntry);
    return stored && { status: 'ok', index, ...stored, change: parseChange(stored.change) };
}

function savedEntry(storage: Buffer, index: number): LogEntry | null {
    try {
        return parseEntry(storage, index);
    } catch {
        return null;
    }
}
