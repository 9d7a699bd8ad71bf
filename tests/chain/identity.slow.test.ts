import { beginCell, Cell, toNano } from '@ton/core';
import { TonClient } from '@ton/ton';
import { inspect } from 'node:util';
import { run as deploy } from '../../scripts/deployVerifierRegistry';
import { VerifierRegistry } from '../../src';
import { publicNetworkOf } from '../../src/chain/node/identity';
import { publishConfig } from '../../src/localnet/config';
import { startValidationServer } from '../../src/server';
import { startSourcesServer } from '../../src/sources/site/server';
import { startLocalnet } from '../../src/testing';
import { readTonAccount } from '../../src/validation/recipes/deployed-code';
import { buildConfig, loadParams } from '../../wrappers/common/network-config';
import { getNetworkConfig } from '../../wrappers/common/prices';
import { cli, writeKey } from '../support/cli';
import { sha256 } from '../support/keys';
import { scratchFolder } from '../support/scratch';
import { useWorld } from '../support/world';

const world = useWorld();
const at = scratchFolder();
const IDS = { mainnet: -239, testnet: -3, private: -217 };
const withId = (config: Cell, id: number) =>
    buildConfig(loadParams(config).set(19, beginCell().storeInt(id, 32).endCell()));
const serve = (network: string) => publishConfig(world.chain, withId(world.chain.config, IDS[network]));
const client = () => new TonClient({ endpoint: world.proxy.url });
const mixUp = (named: string, served: string) => `given as ${named}, and the node serves ${served}`;

describe.each([
    ['testnet', 'mainnet'],
    ['mainnet', 'testnet'],
    ['local', 'mainnet'],
    ['local', 'testnet'],
])('told %s with a node of %s', (named, served) => {
    beforeEach(() => serve(served));

    test.each([[[]], [['--no-emulation']], [['--dry-run']], [['--from', world.registry.toString()]]])(
        'a write with %j names both and pays nothing',
        async (flags) => {
            const { code, stderr } = await world.cli('top-up', '2', '--yes', '--network', named, ...flags);
            expect([code, stderr]).toEqual([1, expect.stringContaining(mixUp(named, served))]);
            expect([world.proxy.sent(), world.unfinished(), stderr.includes('ton://')]).toEqual([[], [], false]);
        },
    );

    test('a command that reads before it writes names both too', async () => {
        const place = ['--network', named, '--endpoint', world.proxy.url, '--root', world.registry.toString()];
        expect((await cli(['validation', 'register', 'Alice', ...place])).stderr).toContain(mixUp(named, served));
    });

    test('no server or co-signer starts', async () => {
        const place = ['--network', named, '--endpoint', world.proxy.url, '--registry', world.registry.toString()];
        const key = writeKey(at(`${named}-${served}.key`), sha256('key'), named);
        const results = [
            await cli(['serve', ...place, '--port', '0']),
            await cli(['validation', 'serve', ...place.slice(0, 4), '--root', place[5], '--port', '0']),
            await cli([
                'cosigner',
                ...place,
                '--key',
                key,
                '--port',
                '0',
                '--verifier',
                'a',
                '--sources',
                '--gateway',
                place[3],
            ]),
        ];
        const refusal = { code: 1, stderr: expect.stringContaining(mixUp(named, served)) };
        expect(results).toMatchObject([refusal, refusal, refusal]);
        const options = { client: client(), network: named, port: 0, log() {} };
        for (const start of [startValidationServer, startSourcesServer]) {
            await expect(start({ ...options, root: world.registry })).rejects.toThrow(mixUp(named, served));
        }
    });
});

test("a rerun does not send an earlier run's message to another network", async () => {
    world.proxy.fault = ({ method }) => (method === 'sendBoc' ? 500 : undefined);
    await world.cli('top-up', '2', '--network', 'testnet', '--timeout', '1');
    await serve('mainnet');
    Object.assign(world.proxy, { calls: [], fault: () => undefined });
    expect((await world.cli('top-up', '2', '--network', 'testnet')).stderr).toContain(mixUp('testnet', 'mainnet'));
    expect([world.proxy.sent(), world.unfinished().length]).toEqual([[], 1]);
});

test("a recipe does not hold another network's code against a listing", async () => {
    await serve('testnet');
    const profile = { chain: 'tvm:-239', address: world.registry.toString(), codeHash: sha256('other') };
    const read = readTonAccount(profile, { 'tvm:-239': client() }, new AbortController().signal);
    await expect(read).rejects.toThrow(mixUp('mainnet', 'testnet'));
});

test.each([
    ['private', 'mainnet', true],
    ['private', 'testnet', false],
    ['private', 'local', false],
    ['mainnet', 'mainnet', false],
    ['testnet', 'testnet', false],
])('a node of %s that is called %s works, and warns: %s', async (served, named, warns) => {
    await serve(served);
    const { code, stderr } = await world.cli('top-up', '2', '--yes', '--network', named);
    expect([code, stderr.includes('a private network, not mainnet')]).toEqual([0, warns]);
});

describe('a Blueprint script', () => {
    async function run(network: string) {
        const app = await world.chain.treasury('app');
        const [node, lines] = [client(), []];
        const provider = {
            network: () => network,
            api: () => node,
            provider: (address) => node.provider(address),
            sender: () => ({ address: app.address, send: (message) => app.send(message) }),
            ui: () => ({ write: (line) => lines.push(line) }),
        };
        await deploy(provider, ['1000']).catch((error) => lines.push(inspect(error)));
        const { address } = VerifierRegistry.createFromConfig({ stake: toNano(1000) });
        return { last: lines.at(-1), isPaid: (await world.balanceOf(address)) > 0n };
    }

    test.each([
        ['testnet', 'mainnet'],
        ['mainnet', 'testnet'],
    ])('told %s refuses a node of %s', async (named, served) => {
        await serve(served);
        expect(await run(named)).toEqual({ last: expect.stringContaining(mixUp(named, served)), isPaid: false });
    });

    test("whose endpoint has no type takes the node's word", async () => {
        await serve('testnet');
        expect(await run('custom')).toEqual({ last: expect.stringMatching(/^Registry: kQ/), isPaid: true });
    });
});

test("a local network that is given mainnet's configuration still has an id of its own", async () => {
    const localnet = await startLocalnet({ port: 0, config: withId(world.chain.config, IDS.mainnet) });
    try {
        const served = await getNetworkConfig(new TonClient({ endpoint: localnet.url }));
        expect([publicNetworkOf(served), loadParams(served).get(19).beginParse().loadInt(32)]).toEqual([null, -91]);
    } finally {
        await localnet.close();
    }
});
