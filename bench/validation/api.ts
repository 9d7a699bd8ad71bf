import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { formatKey } from '../../src/input/bytes';
import { startValidationServer } from '../../src/server';
import { type Author, ValidationRegistry } from '../../src/validation';
import { sha256, testAddress } from '../../tests/support/keys';
import { LaidOutRegistry } from '../../tests/validation/support/laid-out-registry';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER, VALIDATOR } from '../../tests/validation/support/samples';
import { table } from '../table';

const SIZES = [1000, 10_000];
const WARM_UP = 20;
const REQUESTS = 200;
const COMMENT = 'Rebuilt it from the tagged commit, and compared the result with the deployed code.';

/** The server and its client share this process, so each time includes the client's work. */
export async function benchValidationApi(): Promise<string> {
    const columns: Record<string, number>[] = [];
    for (const size of SIZES) {
        columns.push(await measure(size));
    }
    const rows = Object.keys(columns[0] ?? {}).map((name) => [name, ...columns.map((column) => column[name])]);
    return table(['validations', ...SIZES.map((size) => size.toLocaleString('en-US'))], rows);
}

/**
 * Each validator logs 10 results: one on the first deployment, and nine spread over the rest. There are as many
 * deployments as validators, five to a project, and each validator endorses three others.
 */
function layOut(validations: number) {
    const root = ValidationRegistry.createFromConfig({ verifierRegistry: testAddress('verifiers') });
    const chain = new LaidOutRegistry(root, 1_750_000_000);
    const wallet = (name: string): Author => ({ address: testAddress(name), verifierId: null });
    const count = validations / 10;
    const addressOf = (place: number) => `0x${sha256(`${place}`).toString('hex', 0, 20)}`;

    const deployments: bigint[] = [];
    while (deployments.length < count) {
        const owner = wallet(`owner ${deployments.length}`);
        const project = chain.write(owner, 'root', 0n, { kind: 'createProject', id: 1n, profile: PROJECT });
        chain.write(owner, 'project', project, { kind: 'describeProofVerifier', number: 0, profile: PROOF_VERIFIER });
        for (let added = 0; added < 5; added++) {
            const profile = { ...DEPLOYMENT, address: addressOf(deployments.length) };
            deployments.push(
                chain.write(owner, 'project', project, { kind: 'addDeployment', proofVerifier: 0, profile }),
            );
        }
    }
    const authors = deployments.map((_, place) => wallet(`validator ${place}`));
    const keys = authors.map((author) =>
        chain.write(author, 'root', 0n, { kind: 'registerValidator', profile: VALIDATOR }),
    );
    authors.forEach((author, place) => {
        const write = chain.write.bind(chain, author, 'validator', keys[place] as bigint);
        for (const step of [1, 7, 31]) {
            write({ kind: 'endorse', validator: keys[(place + step) % count] as bigint, endorsed: true });
        }
        for (let logged = 0; logged < 10; logged++) {
            const deployment = deployments[logged && 1 + ((place * 9 + logged) % (count - 1))] as bigint;
            write({ kind: 'validate', deployment, success: place % 20 > 0, comment: COMMENT, bounties: [] });
        }
    });
    return { chain, validators: keys, busiest: formatKey(deployments[0] as bigint), address: addressOf(0) };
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
