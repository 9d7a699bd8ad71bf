import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { formatKey } from '../../src/input/bytes';
import { sleep } from '../../src/input/sleep';
import { startValidationServer } from '../../src/server';
import { startIndexer } from '../../tests/support/network/indexer';
import { layOut } from '../../tests/validation/support/large-registry';
import { table } from '../table';

const SIZES = [1000, 10_000];
const WARM_UP = 20;
const REQUESTS = 200;

/** The server and its client share this process, so each time includes the client's work. */
export async function benchValidationApi(): Promise<string> {
    const columns: Record<string, number>[] = [];
    for (const size of SIZES) {
        columns.push({ ...(await measure(size)), ...(await countRequests(size)) });
    }
    const rows = Object.keys(columns[0] ?? {}).map((name) => [name, ...columns.map((column) => column[name])]);
    return table(['validations', ...SIZES.map((size) => size.toLocaleString('en-US'))], rows);
}

async function measure(validations: number): Promise<Record<string, number>> {
    const { chain, validators, busiest, address } = layOut(validations);
    const memoryBefore = memoryInUse();
    const started = performance.now();
    const server = await startValidationServer({
        client: chain,
        root: chain.root.address,
        network: 'local',
        port: 0,
        trusted: validators.slice(0, 3),
        refreshMs: 3_600_000,
        log: () => {},
    });
    try {
        await server.loaded;
        const loadSeconds = (performance.now() - started) / 1000;
        const results = `/api/v1/deployments/${busiest}`;
        const p95 = (path: (turn: number) => string) => percentile95((turn) => server.url + path(turn));
        // More sets than the reader keeps the scores of, so each is worked out anew.
        const ownTrust = (turn: number) => formatKey(validators[turn % validators.length] as bigint);
        return {
            '50 results as JSON, ms': await p95(() => results),
            'the same with a new trusted set, ms': await p95((turn) => `${results}?trust=${ownTrust(turn)}`),
            '50 deployments as JSON, ms': await p95(() => '/api/v1/deployments'),
            'a pasted address’s page, ms': await p95(() => `/search?q=${address}`),
            'a badge, ms': await p95(() => `/api/v1/badge.svg?chain=eip155:1&address=${address}`),
            'accounts to read': chain.storage.size,
            'first load, s': round(loadSeconds),
            'memory kept, MiB': round((memoryInUse() - memoryBefore) / 2 ** 20),
        };
    } finally {
        await server.close();
    }
}

/** Through an indexer and with a cache. A refresh begins with the one request for the indexer's newest block. */
async function countRequests(validations: number): Promise<Record<string, number>> {
    const { chain } = layOut(validations);
    const indexer = await startIndexer(chain);
    const cache = mkdtempSync(path.join(tmpdir(), 'bench-entries-'));
    const place = { client: chain, root: chain.root.address, network: 'local', port: 0, log: () => {} } as const;

    async function run(): Promise<{ load: number; refresh: number }> {
        indexer.calls = [];
        const server = await startValidationServer({ ...place, indexer: indexer.url, cache, refreshMs: 100 });
        await server.loaded;
        const load = indexer.calls.splice(0).length;
        const nextRefresh = () => indexer.calls.findLastIndex(({ asked }) => asked.length === 0);
        while (nextRefresh() < 1) {
            await sleep(10);
        }
        const refresh = nextRefresh();
        await server.close();
        return { load, refresh };
    }

    try {
        const [first, again] = [await run(), await run()];
        return { 'requests for a first load': first.load, 'for a restart': again.load, 'for a refresh': first.refresh };
    } finally {
        await indexer.close();
        rmSync(cache, { recursive: true });
    }
}

async function percentile95(urlOf: (turn: number) => string): Promise<number> {
    const times: number[] = [];
    for (let turn = 0; turn < WARM_UP + REQUESTS; turn++) {
        const started = performance.now();
        const response = await fetch(urlOf(turn));
        const body = await response.text();
        times.push(performance.now() - started);
        if (!response.ok) {
            throw new Error(`${response.url} answered ${response.status}: ${body}`);
        }
    }
    return round(times.slice(WARM_UP).sort((a, b) => a - b)[Math.ceil(REQUESTS * 0.95) - 1] as number);
}

/** The heap and the buffers, after a collection. */
function memoryInUse(): number {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc') as () => void;
    // The second waits for the buffers that the first let go.
    collect();
    collect();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
}

function round(value: number): number {
    return Math.round(value * 10) / 10;
}
