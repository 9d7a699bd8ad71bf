// Each client that Blueprint offers, and the same clients in the hands of a program.
import { comment, toNano } from '@ton/core';
import { TonClient, TonClient4 } from '@ton/ton';
import axios from 'axios';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { run as deploy } from '../../scripts/deployVerifierRegistry';
import { run as forward } from '../../scripts/forwardMessage';
import { run as remove } from '../../scripts/removeVerifier';
import { run as update } from '../../scripts/updateVerifier';
import { NodeError, parseRequest, preflight, retryingClient, VerifierRegistry } from '../../src';
import { ValidationReader, ValidationRegistry } from '../../src/validation';
import { testAddress } from '../support/keys';
import { useSlowWorld } from '../support/slow-world';
import { acme } from '../support/world';

const { ContractAdapter } = createRequire(require.resolve('@ton/blueprint'))('@ton-api/ton-adapter');
const slow = useSlowWorld();
const { world, time } = slow;

/** Blueprint's client for toncenter.com, whose adapter gives up with a plain error at the fourth 429. */
function withBlueprintAdapter(url: string) {
    async function httpAdapter(request) {
        for (let tries = 0; tries < 4; tries++) {
            const validateStatus = (status) => status < 300 || status === 429;
            const response = await axios({ ...request, url, adapter: undefined, validateStatus });
            if (response.status !== 429) {
                return response;
            }
        }
        throw new Error('Max attempts reached');
    }
    return new TonClient({ endpoint: url, httpAdapter });
}

const CLIENTS = {
    v2: async (url) => withBlueprintAdapter(url),
    v4: async () => new TonClient4({ endpoint: (await slow.network.v4()).url }),
    liteclient: async () => slow.network.liteClient(),
};

/** Blueprint's provider, with a wallet app behind its sender. */
function blueprint(client, app, send = async (message) => slow.approve(app, message)) {
    const lines = [];
    const refuse = (question) => Promise.reject(new Error(`Asked: ${question}`));
    const provider = {
        network: () => 'testnet',
        api: () => client,
        provider: (address, init) => client.provider(address, init),
        sender: () => ({ address: app.address, send }),
        ui: () => ({ write: (line) => lines.push(line), input: refuse, prompt: refuse }),
    };
    return { provider, lines };
}

describe.each(Object.keys(CLIENTS))('through the %s client', (kind) => {
    test("the scripts deploy, register, forward and leave, from a new account's first transaction on", async () => {
        const app = await world.chain.treasury('app');
        const { provider, lines } = blueprint(await CLIENTS[kind](await slow.start('python')), app);
        const { address: registry } = VerifierRegistry.createFromConfig({ stake: toNano(5) });
        const request = (target) => world.requestFile({ registry, sender: app.address, target });
        await deploy(provider, ['5']);
        await update(provider, [registry.toString(), world.verifierFile(acme)]);
        await forward(provider, [request(app.address)]);
        // An account that does not exist has no history at all.
        await expect(forward(provider, [request(testAddress('nobody')), 'no-emulation'])).rejects.toThrow(
            /^Refunded: .*exit code -1/,
        );
        await remove(provider, [registry.toString(), 'acme']);
        expect(lines.filter((line) => line.startsWith('Delivered'))).toHaveLength(4);
        expect(world.unfinished()).toEqual([]);
    });

    test('the wallet of --mnemonic signs, sends and is followed', async () => {
        const { provider, lines } = blueprint(await CLIENTS[kind](await slow.start()), world.wallet, jest.fn());
        const argv = jest.replaceProperty(process, 'argv', ['--mnemonic']);
        await remove(provider, [world.registry.toString(), 'acme']).finally(() => argv.restore());
        expect(lines).toContainEqual(expect.stringMatching(/^Delivered: "acme" is removed/));
    });

    test('preflight and the reader work on the bare client, and on a retrying one', async () => {
        const root = ValidationRegistry.createFromConfig({ verifierRegistry: world.registry });
        const owner = await world.chain.treasury('owner');
        const opened = world.chain.openContract(root);
        await opened.sendDeploy(owner.getSender(), toNano(1));
        for (const id of [1n, 2n, 3n]) {
            const profile = { title: `Project ${id}`, description: '', repository: '', website: '', team: '' };
            await opened.sendWrite(owner.getSender(), { change: { kind: 'createProject', id, profile } });
        }
        const bare = await CLIENTS[kind](await slow.start());
        const request = parseRequest(readFileSync(world.requestFile()));
        for (const client of [bare, retryingClient(bare)]) {
            expect(await preflight(client, request)).toMatchObject({
                accepted: true,
                cost: { gas: expect.any(Number) },
            });
            const reader = await ValidationReader.open(client, root.address);
            expect((await reader.projects()).items).toHaveLength(3);
            expect(await reader.project(404n)).toBeNull();
        }
        expect(slow.calls.some(({ status }) => status === 429)).toBe(kind === 'v2');
    });
});

test('a hash that begins with zeros is followed through liteservers', async () => {
    await slow.start('cpp', { lags: [0] });
    const provider = retryingClient(slow.network.liteClient()).provider(world.registry);
    // One hash in sixteen does.
    for (let tries = 0; tries < 200; tries++) {
        slow.pay(world.registry);
        time.now += 1000;
        const { last } = await provider.getState();
        if (last.hash[0] < 16) {
            const [transaction] = await provider.getTransactions(world.registry, last.lt, last.hash, 1);
            return expect(transaction.hash()).toEqual(last.hash);
        }
    }
    throw new Error('No hash began with a zero');
});

test("Blueprint's tonapi client is refused before anything is asked of the wallet", async () => {
    const send = jest.fn();
    const { provider } = blueprint(new ContractAdapter({}), world.wallet, send);
    await expect(deploy(provider, ['5'])).rejects.toThrow(/tonapi.*Nothing was sent.*v2, v4 or liteclient/);
    expect(send).not.toHaveBeenCalled();
});

test('a TON Connect request that nobody answers ends at timeout=, stays open, and is not made twice', async () => {
    const app = await world.chain.treasury('app');
    const send = jest.fn(() => new Promise<void>(() => {}));
    const { provider, lines } = blueprint(await CLIENTS.v2(await slow.start()), app, send);
    await expect(deploy(provider, ['5', 'timeout=20s'])).rejects.toThrow(/after 20 s.*can still be paid/s);
    time.now += 3_600_000;
    time.after(30, () => slow.approve(app, (send.mock.calls[0] as unknown[])[0] as never));
    await deploy(provider, ['5', '--timeout=2m']);
    expect([send.mock.calls.length, lines.at(-2)]).toEqual([1, expect.stringContaining('An earlier run paid')]);
});

test('a retrying client sends through a wrapper, and gives up on a failing node with a NodeError', async () => {
    const app = await world.chain.treasury('app');
    const proxy = await world.proxyTo(await slow.start());
    const client = retryingClient(new TonClient({ endpoint: proxy.url }));
    const fresh = VerifierRegistry.createFromConfig({ stake: 9n });
    const send = jest.fn();
    await client.open(fresh).sendDeploy({ send }, toNano(1));
    await client.provider(world.registry, fresh.init).internal({ send }, { value: '2', body: 'hi' });
    expect(send.mock.calls.map(([{ value, init, bounce }]) => [value, init, bounce])).toEqual([
        [toNano(1), fresh.init, true],
        [toNano(2), null, true],
    ]);
    expect(send.mock.calls[1][0].body.equals(comment('hi'))).toBe(true);

    proxy.fault = () => 502;
    const failure = await client
        .provider(app.address)
        .getState()
        .catch((error) => error);
    expect([failure instanceof NodeError, failure.isTemporary]).toEqual([true, true]);
});
