import { beginCell } from '@ton/core';
import { once } from 'node:events';
import { createRequest, httpSigner } from '../src';
import { forkCosigner } from '../tests/support/cosigner-process';
import { testAddress, testKey } from '../tests/support/keys';
import { table } from './table';

const WARM_UP = 500;
const REQUESTS = 3000;
const CONNECTIONS = 8;

/** The co-signer runs in a process of its own, and is judged by the CPU time that it reports. */
export async function benchCosigner(): Promise<string> {
    const registry = testAddress('registry');
    const { child, url } = await forkCosigner(testKey('bench').seed, registry, { requestsPerSecond: 1e9 });
    const signer = httpSigner(url);
    const payload = beginCell().storeUint(1, 32).endCell();
    const place = { network: 'local', registry, verifier: 'acme', target: testAddress('target'), payload } as const;

    async function cpuSecondsAfter(count: number): Promise<number> {
        let left = count;
        const connection = async () => {
            while (left-- > 0) {
                await signer(createRequest({ ...place, sender: testAddress(`${left}`) }), new AbortController().signal);
            }
        };
        await Promise.all(Array.from({ length: CONNECTIONS }, connection));
        child.send('usage');
        const [{ user, system }] = (await once(child, 'message')) as [NodeJS.CpuUsage];
        return (user + system) / 1e6;
    }

    try {
        const before = await cpuSecondsAfter(WARM_UP);
        const seconds = (await cpuSecondsAfter(REQUESTS)) - before;
        return table(['co-signer over HTTP', 'a second'], [['signatures on one core', Math.round(REQUESTS / seconds)]]);
    } finally {
        child.kill();
    }
}
