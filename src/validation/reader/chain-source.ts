import type { Address, ContractProvider } from '@ton/core';
import { MalformedCellError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { parseChange } from '../../../wrappers/validation/change';
import type { RecordKind } from '../../../wrappers/validation/constants';
import type { BountyState } from '../../../wrappers/validation/ValidationBounty';
import type { RecordState, ValidationRecord } from '../../../wrappers/validation/ValidationRecord';
import type { ValidationRegistry } from '../../../wrappers/ValidationRegistry';
import { limiter, mapBounded } from './concurrency';
import type { Log, LogEntry, LogItem, LogSource } from './log';

interface Known {
    record: ValidationRecord;
    state: RecordState;
    entries: Map<number, LogEntry>;
}

/** Reads logs from a node. It asks for a record's head every time, and for each good entry once. */
export class ChainSource implements LogSource {
    private readonly known = new Map<string, Known>();
    private readonly finishedBounties = new Map<string, BountyState>();
    private readonly limit;

    constructor(
        private readonly client: ChainClient,
        private readonly registry: ValidationRegistry,
        private readonly concurrency: number,
    ) {
        this.limit = limiter(concurrency);
    }

    async log(kind: RecordKind, key: bigint, from = 0, to = Infinity): Promise<Log | null> {
        const known = await this.head(kind, key);
        if (!known) {
            return null;
        }
        let items = await this.items(known, from, to);
        // The false entry may be one that was kept from an earlier read, and has just been dropped.
        if (items.some(({ status }) => status === 'mismatch')) {
            items = await this.items(known, from, to);
        }
        return { address: known.record.address, state: known.state, items };
    }

    async bounty(deployment: Address, index: number): Promise<BountyState | null> {
        const id = `${deployment.toRawString()}/${index}`;
        const contract = this.registry.bounty(deployment, index);
        const state =
            this.finishedBounties.get(id) ?? (await this.read(contract, (provider) => contract.getBounty(provider)));
        if (state === 'malformed') {
            return null;
        }
        if (state?.placesLeft === 0) {
            this.finishedBounties.set(id, state);
        }
        return state;
    }

    private async head(kind: RecordKind, key: bigint): Promise<Known | undefined> {
        const id = `${kind}/${key}`;
        const record = this.known.get(id)?.record ?? this.registry.record(kind, key);
        const state = await this.read(record, (provider) => record.getRecord(provider));
        const known = this.known.get(id);
        // Logs only grow, so a shorter one comes from a node that is behind. Only the root is open while empty.
        const leastCount = known?.state.count ?? (kind === 'root' ? 0 : 1);
        if (state && state !== 'malformed' && state.count >= leastCount) {
            this.known.set(id, { record, state, entries: known?.entries ?? new Map<number, LogEntry>() });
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

    private async entry({ record, entries }: Known, index: number): Promise<LogItem> {
        const kept = entries.get(index);
        if (kept) {
            return kept;
        }
        const contract = this.registry.entry(record.address, index);
        const entry = await this.read(contract, async (provider): Promise<LogEntry | null> => {
            const stored = await contract.getEntry(provider);
            return stored && { status: 'ok', index, ...stored, change: parseChange(stored.change) };
        });
        if (entry === null || entry === 'malformed') {
            return { status: entry ?? 'missing', index };
        }
        entries.set(index, entry);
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
