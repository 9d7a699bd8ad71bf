import type { Address } from '@ton/core';
import type { ChainClient } from '../../../wrappers/common/prices';
import { paced } from '../../chain/node/clients';
import { ValidationReader } from '../reader/reader';
import { Catalog } from './catalog';

export interface Freshness {
    /** When the last whole read of the chain began, as Unix time. Nothing older is missing. */
    asOf: number;
    ageSeconds: number;
    /** The last read failed, or is overdue. */
    stale: boolean;
}

/** A node that hangs never fails, so a copy also goes stale by its age: two pauses, and this. */
const GRACE_MS = 60_000;

/** Keeps a copy of the registry in memory, and reads the chain again after each pause. */
export class Follower {
    /** Resolves when there is a first copy. */
    readonly loaded: Promise<void>;
    /** How many accounts the node has been asked for. */
    requests = 0;
    /** Whether the last read failed. */
    failing = false;

    private copy?: { catalog: Catalog; startedAt: number };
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
    async start(client: ChainClient, root: Address): Promise<ValidationReader> {
        const node = paced(client);
        const provider = (address: Address) => {
            if (this.stopped) {
                throw new Error('The server has stopped');
            }
            this.requests++;
            return node.provider(address);
        };
        const reader = await ValidationReader.open({ provider }, root);
        void this.refresh(reader);
        return reader;
    }

    stop(): void {
        this.stopped = true;
        clearTimeout(this.timer);
    }

    /** `null` until the first read is whole: a part could lack the one listing that failed. */
    current(): { catalog: Catalog; freshness: Freshness } | null {
        if (!this.copy) {
            return null;
        }
        const { catalog, startedAt } = this.copy;
        const ageMs = Math.max(0, Date.now() - startedAt);
        const stale = this.failing || ageMs > 2 * this.pauseMs + GRACE_MS;
        return {
            catalog,
            freshness: { asOf: Math.floor(startedAt / 1000), ageSeconds: Math.floor(ageMs / 1000), stale },
        };
    }

    private async refresh(reader: ValidationReader): Promise<void> {
        const startedAt = Date.now();
        try {
            const catalog = await Catalog.of(await reader.snapshot({ trusted: this.trusted }));
            if (this.failing || !this.copy) {
                this.log(`Up to date. Deployments: ${catalog.deployments.length}`);
            }
            this.copy = { catalog, startedAt };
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
