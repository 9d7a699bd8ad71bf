// The registry as its pages show it: read when someone asks, and at most once in each period.
import type { Address } from '@ton/core';
import type { ChainClient } from '../../../wrappers/common/prices';
import { paced } from '../../chain/node/clients';
import { formatAddress } from '../../input/address';
import type { Network } from '../../input/network';
import { HttpError } from '../../web/http';
import { readStatus, type RegistryStatus } from '../operations/status';
import { readVerifierViews, type VerifierView } from '../operations/verifier-views';

export interface RegistryPlace {
    client: ChainClient;
    network: Network;
    registry: Address;
}

export interface RegistryView {
    network: Network;
    registry: string;
    status: RegistryStatus;
    verifiers: VerifierView[];
    malformed: { id: string; reason: string }[];
    /** `stale` if the last read failed. */
    freshness: { asOf: number; ageSeconds: number; stale: boolean };
}

/** How long a visitor waits for a node before getting what was read earlier. */
const PATIENCE_MS = 10_000;

export function watchRegistry(
    place: RegistryPlace,
    refreshMs: number,
    log: (line: string) => void,
): () => Promise<RegistryView> {
    const { network, registry } = place;
    const client = paced(place.client);
    let copy: (Omit<RegistryView, 'freshness'> & { startedAt: number }) | undefined;
    let last = { startedAt: -Infinity, isRunning: false, done: Promise.resolve() };

    async function read(startedAt: number): Promise<void> {
        try {
            const status = await readStatus(client, registry);
            const list = await readVerifierViews(client, registry, network);
            copy = { network, registry: formatAddress(registry, network), status, ...list, startedAt };
        } catch (error) {
            log(`Cannot read the verifier registry: ${(error as Error).message}`);
        }
        last.isRunning = false;
    }

    return async () => {
        const now = Date.now();
        if (!last.isRunning && now - last.startedAt >= refreshMs) {
            last = { startedAt: now, isRunning: true, done: read(now) };
        }
        if (last.isRunning) {
            await Promise.race([last.done, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS).unref())]);
        }
        if (!copy) {
            throw new HttpError(503, 'loading', 'The verifier registry could not be read from the node', {
                'retry-after': '5',
            });
        }
        const { startedAt, ...view } = copy;
        const seconds = (ms: number) => Math.max(0, Math.floor(ms / 1000));
        return {
            ...view,
            freshness: {
                asOf: seconds(startedAt),
                ageSeconds: seconds(Date.now() - startedAt),
                stale: startedAt !== last.startedAt,
            },
        };
    };
}
