import { beginCell } from '@ton/core';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import path from 'node:path';
import { createRequest, formatRequest } from '../src';
import { formatKeyFile, storedKey } from '../src/signer/key-file/format';
import { testAddress, testKey } from '../tests/support/keys';
import { ratio, table } from './table';
import { medianSeconds } from './turns';

const [REQUESTS, CONNECTIONS, RUNS] = [2000, 32, 5];
const registry = testAddress('registry');

/** Each co-signer is the built command, in a process of its own. */
export async function benchCosigner(): Promise<string> {
    mkdirSync('build', { recursive: true });
    // The system's temporary folder is often in memory.
    const folder = mkdtempSync(path.resolve('build/bench-'));
    writeFileSync(`${folder}/key`, formatKeyFile(storedKey(testKey('bench').seed, 'local')), { mode: 0o600 });
    writeFileSync(`${folder}/policy.cjs`, 'module.exports = () => true;');
    const place = { network: 'local', registry, verifier: 'acme', target: registry } as const;
    const bodies = Array.from({ length: REQUESTS }, (_, index) =>
        formatRequest(
            createRequest({ ...place, sender: registry, payload: beginCell().storeUint(index, 32).endCell() }),
        ),
    );
    const own = path.resolve('dist/src/cli/main.js');
    const commands = {
        'standard error, discarded': [own, '--rate', '1e9'],
        '`--log`, on disk': [own, '--rate', '1e9', '--log', 'log'],
    };
    const servers = await Promise.all(Object.values(commands).map((command) => start(folder, command)));
    try {
        const seconds = await medianSeconds(
            servers.map(
                ({ url }) =>
                    () =>
                        load(url, bodies),
            ),
            RUNS,
        );
        if (readFileSync(`${folder}/log`, 'utf8').split('"signed"').length - 1 !== REQUESTS * RUNS) {
            throw new Error('The log lacks signatures');
        }
        const rates = seconds.map((each) => REQUESTS / each);
        const rows = Object.keys(commands).map((name, at) => [
            name,
            Math.round(rates[at] ?? NaN),
            ratio(rates[at] ?? NaN, rates[0] ?? NaN),
        ]);
        return table(['the log', 'signatures a second', 'ratio'], rows);
    } finally {
        servers.forEach(({ child }) => child.kill('SIGKILL'));
        rmSync(folder, { recursive: true });
    }
}

async function start(cwd: string, [main = '', ...flags]: string[]) {
    const common = `cosigner --key key --policy policy.cjs --verifier acme --port 0 --json --registry ${registry.toRawString()}`;
    const child = spawn(process.execPath, [main, ...common.split(' '), ...flags], {
        cwd,
        stdio: ['ignore', 'pipe', 'ignore'],
    });
    const [printed] = (await once(child.stdout, 'data')) as [Buffer];
    return { child, url: (JSON.parse(printed.toString()) as { url: string }).url };
}

async function load(url: string, bodies: string[]): Promise<void> {
    const agent = new Agent({ keepAlive: true });
    const post = (body: string) =>
        new Promise((resolve, reject) =>
            request(
                `${url}/sign`,
                { method: 'POST', agent, headers: { 'content-type': 'application/json' } },
                (response) =>
                    response
                        .resume()
                        .on('end', () =>
                            response.statusCode === 200
                                ? resolve(null)
                                : reject(new Error(`HTTP ${response.statusCode}`)),
                        ),
            )
                .on('error', reject)
                .end(body),
        );
    const left = bodies.values();
    const connection = async () => {
        for (const body of left) {
            await post(body);
        }
    };
    await Promise.all(Array.from({ length: CONNECTIONS }, connection));
    agent.destroy();
}
