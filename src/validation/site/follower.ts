import type { Address } from '@ton/core';
import type { ChainClient } from '../../../wrappers/common/prices';
import { paced } from '../../chain/node/clients';
import type { Indexer } from '../../chain/node/indexer';
import { formatSeconds } from '../../input/duration';
import { ValidationReader } from '../reader/reader';
import { Catalog } from './catalog';
import type { EntryFile } from './entry-file';

export interface Freshness {
    /** When the last whole read began, or the time of the indexer's newest block then. Nothing older is missing. */
    asOf: number;
    ageSeconds: number;
    /** The last read failed or is overdue, or the indexer is far behind. */
    stale: boolean;
    /** How far the indexer was behind at the last whole read. Left out if there is no indexer. */
    indexerLagSeconds?: number;
}

/** What makes a large registry quick to read. */
export interface Aids {
    indexer?: Indexer;
    cache?: EntryFile;
}

/** A node that hangs never fails, so a copy also goes stale by its age: two pauses, and this. */
const GRACE_MS = 60_000;
/** Enough reads at once to keep the indexer's batches full. */
const BATCHED_READS = 500;

/** Keeps a copy of the registry in memory, and reads the chain again after each pause. */
export class Follower {
    /** Resolves when there is a first copy. */
    readonly loaded: Promise<void>;
    /** How many accounts the node has been asked for. */
    requests = 0;
    /** Whether the last read failed. */
    failing = false;

    private copy?: { catalog: Catalog; startedAt: number; lagMs?: number };
    private aids: Aids = {};
    private timer?: NodeJS.Timeout;
    private stopped = false;
    private onLoaded = () => {};

    constructor(
        private readonly pauseMs: number,
        private readonly log: (line: string) => void,
        private readonly onCopy: (catalog: Catalog) => void,
        private readonly trusted: readonly bigint[] = [],
    ) {
        this.loaded = new Promise((resolve) => (this.onLoaded = resolve));
    }

    /** Resolves once the root is known to be one. The rest is read in the background. */
    async start(client: ChainClient, root: Address, aids: Aids): Promise<ValidationReader> {
        const { indexer, cache } = (this.aids = aids);
        const node = indexer?.before(paced(client)) ?? paced(client);
        const provider = (address: Address) => {
            if (this.stopped) {
                throw new Error('The server has stopped');
            }
            this.requests++;
            return node.provider(address);
        };
        const reader = await ValidationReader.open({ provider }, root, {
            cache,
            concurrency: indexer && BATCHED_READS,
        });
        void this.refresh(reader);
        return reader;
    }

    stop(): void {
        this.stopped = true;
        clearTimeout(this.timer);
        this.aids.cache?.save();
    }

    /** `null` until the first read is whole: a part could lack the one listing that failed. */
    current(): { catalog: Catalog; freshness: Freshness } | null {
        if (!this.copy) {
            return null;
        }
        const { catalog, startedAt, lagMs } = this.copy;
        const seconds = (ms: number) => Math.max(0, Math.floor(ms / 1000));
        const asOf = startedAt - (lagMs ?? 0);
        const stale = this.failing || (lagMs ?? 0) > GRACE_MS || Date.now() - startedAt > 2 * this.pauseMs + GRACE_MS;
        const lag = lagMs !== undefined && { indexerLagSeconds: seconds(lagMs) };
        return { catalog, freshness: { asOf: seconds(asOf), ageSeconds: seconds(Date.now() - asOf), stale, ...lag } };
    }

    private async refresh(reader: ValidationReader): Promise<void> {
        const startedAt = Date.now();
        const { indexer, cache } = this.aids;
        try {
            // Asked first, so that every account that follows is at least as new.
            const lagMs = indexer && Math.max(0, startedAt - (await indexer.head()).time * 1000);
            const catalog = await Catalog.of(await reader.snapshot({ trusted: this.trusted }));
            const [wasBehind, isBehind] = [this.copy?.lagMs, lagMs].map((ms = 0) => ms > GRACE_MS);
            if (this.failing || !this.copy || wasBehind !== isBehind) {
                const state = isBehind
                    ? `The indexer is ${formatSeconds(Math.floor((lagMs ?? 0) / 1000))} behind`
                    : 'Up to date';
                this.log(`${state}. Deployments: ${catalog.deployments.length}`);
            }
            cache?.save();
            cache?.release();
            this.copy = { catalog, startedAt, lagMs };
            this.failing = false;
            this.onCopy(catalog);
            this.onLoaded();
        } catch (error) {
            if (!this.failing && !this.stopped) {
                this.log(`Cannot read the chain, and will keep trying: ${(error as Error).message}`);
            }
            this.failing = true;
        }
        if (!this.stopped) {
            this.timer = setTimeout(() => void this.refresh(reader), this.pauseMs);
        }
    }
}
