import { toNano } from '@ton/core';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { walletFromEnvironment } from '../../src/chain/wallet/wallet';
import { faucet } from '../../src/localnet/commands/faucet';
import { withLocalId } from '../../src/localnet/global-id';
import { Journal } from '../../src/localnet/state/journal';
import { listen, sendJson } from '../../src/web/http';
import { toBase64 } from '../../wrappers/common/cells';
import { testAddress } from '../support/keys';
import { networkConfig } from '../support/prices';
import { call } from './helpers';

const ENVIRONMENT = { WALLET_MNEMONIC: 'abandon '.repeat(24), WALLET_VERSION: 'v5r1' };
const PAYEE = testAddress('payee').toRawString();
const folder = fs.mkdtempSync(join(tmpdir(), 'localnet-'));
const file = join(folder, 'local.chain');
const children = [];

afterAll(() => {
    children.forEach((child) => child.kill('SIGKILL'));
    fs.rmSync(folder, { recursive: true });
});

async function spawnLocalnet(flags = ['--state', file]) {
    const args = ['dist/src/cli/main.js', 'localnet', '--port', '0', '--json', ...flags];
    const child = spawn(process.execPath, args, { env: ENVIRONMENT, stdio: ['ignore', 'pipe', 'ignore'] });
    children.push(child);
    const exited = once(child, 'exit');
    const [printed] = await once(child.stdout, 'data');
    return { child, exited, ...JSON.parse(printed) };
}

async function runFaucet(ton: string | undefined, options) {
    const result = jest.fn();
    await faucet({ result } as never, PAYEE, ton, options);
    return result.mock.calls[0][0];
}

test('localnet funds the wallet once, loses nothing to a kill amid writes, and stops cleanly', async () => {
    const first = await spawnLocalnet();
    expect(first.wallet.balance).toBe(String(toNano(100_000)));
    expect(() => Journal.open(file, () => {})).toThrow(`in use by another local network (process ${first.child.pid})`);
    expect(await runFaucet(undefined, { endpoint: first.url })).toMatchObject({ balance: toNano(100_000) });

    let acknowledged = 1;
    const grants = Array.from({ length: 30 }, async () => {
        await runFaucet('1', { endpoint: first.url });
        if (++acknowledged === 5) {
            first.child.kill('SIGKILL');
        }
    });
    await Promise.allSettled(grants);
    expect(await first.exited).toEqual([null, 'SIGKILL']);

    const second = await spawnLocalnet();
    const ask = async (method, address) => (await call(second, method, { address, limit: 99 })).result;
    const { length } = await ask('getTransactions', PAYEE);
    expect(length).toBeGreaterThanOrEqual(acknowledged);
    expect(Number(await ask('getAddressBalance', PAYEE)) / 1e9).toBeCloseTo(100_000 + length - 1);
    for (const network of ['local', 'mainnet'] as const) {
        const { address } = await walletFromEnvironment(network, ENVIRONMENT);
        expect(await ask('getAddressBalance', String(address))).toBe(first.wallet.balance);
    }

    second.child.kill('SIGTERM');
    expect(await second.exited).toEqual([0, null]);
    expect(fs.readdirSync(folder)).toEqual(['local.chain']);
});

test('localnet serves the configuration in a file, and stops at a file that holds none', async () => {
    const configFile = join(folder, 'network.boc');
    const config = networkConfig('tripled');
    fs.writeFileSync(configFile, config.toBoc());
    const served = await spawnLocalnet(['--config', configFile]);
    expect(served.configFile).toBe(configFile);
    expect((await call(served, 'getConfigAll')).result.config.bytes).toBe(toBase64(withLocalId(config)));

    fs.writeFileSync(configFile, '');
    const refused = await spawnLocalnet(['--config', configFile]);
    expect(refused.error.message).toContain(`${configFile}: is empty; save`);
    expect(await refused.exited).toEqual([1, null]);
});

test('faucet works only against a local network', async () => {
    const handle = jest.fn(async (_, response) => sendJson(response, 422, { ok: false, error: 'Unknown method' }));
    const server = await listen({ port: 0 }, handle);
    const endpoint = server.url;
    try {
        await expect(runFaucet('1', { endpoint, network: 'testnet' })).rejects.toThrow(/only a local network/);
        await expect(runFaucet('0', { endpoint })).rejects.toThrow(/amount: must be more than 0/);
        expect(handle).not.toHaveBeenCalled();
        await expect(runFaucet('1', { endpoint })).rejects.toThrow(/has no faucet/);
        handle.mockImplementation(async (_, response) => response.destroy());
        await expect(runFaucet('1', { endpoint })).rejects.toThrow(/No local network answers/);
        expect(handle).toHaveBeenCalledTimes(2);
    } finally {
        await server.close();
    }
});
