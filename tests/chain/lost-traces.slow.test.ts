// Payments whose traces are hard to see: accounts that vanish, history that is gone, and nodes that refuse.
import { beginCell, external, internal, toNano } from '@ton/core';
import { internal as internalFrom } from '@ton/sandbox';
import { TonClient } from '@ton/ton';
import axios from 'axios';
import { readFileSync } from 'node:fs';
import { run as deploy } from '../../scripts/deployVerifierRegistry';
import { parseRequest, preflight } from '../../src';
import { defaultConfig } from '../../src/localnet/default-config';
import { buildConfig, loadParams } from '../../wrappers/common/network-config';
import { parsePrices } from '../../wrappers/common/prices';
import { contractCode } from '../support/code';
import { testAddress } from '../support/keys';
import { useSlowWorld } from '../support/slow-world';

const slow = useSlowWorld();
const { world, time, cli } = slow;
const unthrottled = { requestsPerSecond: Infinity };
const target = testAddress('target');
const DESTROY = 128 + 32;
const FEES_APART = 1;

async function pass(seconds: number) {
    time.now += seconds * 1000;
    await slow.network.advance();
}

const create = (to) =>
    slow.network.submit(internalFrom({ from: testAddress('friend'), to, value: toNano(10), bounce: false }));

function blueprint(client, sender) {
    const lines: string[] = [];
    const ui = { write: (line) => lines.push(line), input: null, prompt: null };
    return {
        lines,
        network: () => 'testnet',
        api: () => client,
        provider: (...args) => client.provider(...args),
        sender: () => sender,
        ui: () => ui,
    };
}

test.each([
    ['deletes itself', () => world.wallet.address, DESTROY],
    ['sends nothing of value to an account that does not exist', () => testAddress('nobody'), FEES_APART],
])('a write to a target that %s ends, and says what could not be seen', async (_, recipient, mode) => {
    await slow.put(
        target,
        contractCode('SendingTarget'),
        beginCell().storeUint(mode, 8).storeAddress(recipient()).endCell(),
    );
    await slow.start('cpp', unthrottled);
    const { json } = await cli('send', world.requestFile({ target }), '--json');
    expect([json.status, json.summary, world.unfinished()]).toEqual([
        'delivered',
        expect.stringContaining('left no trace'),
        [],
    ]);
});

test('a bounce off a missing target is found although the target has been created since', async () => {
    await slow.start('cpp', unthrottled);
    const request = world.requestFile({ target });
    expect((await cli('send', request, '--no-emulation', '--timeout', '1')).stderr).toContain('not known yet');
    await pass(20);
    create(target);
    await pass(20);
    expect((await cli('send', request, '--json')).json).toMatchObject({ status: 'refunded', paid: 'earlier' });
});

test('a wallet that was deleted after it paid does not pay again', async () => {
    const before = await world.balanceOf(world.registry);
    await slow.start('cpp', { ...unthrottled, archive: true });
    await cli('top-up', '2', '--timeout', '1');
    await pass(20);
    const { address: to, signTransfer } = world.wallet;
    const messages = [internal({ to: testAddress('cold'), value: 0n, bounce: false })];
    const timeout = Math.floor(time.now / 1000) + 60;
    slow.network.submit(external({ to, body: signTransfer({ seqno: 1, messages, sendMode: DESTROY, timeout }) }));
    await pass(200);
    create(to);
    await pass(20);
    expect((await cli('top-up', '2')).stderr).toContain('The wallet has been deleted since');
    expect(await slow.gainSince(before)).toBe(2);
});

test('--new-request gives up a request although the node has dropped the history since, and says so', async () => {
    const app = await world.chain.treasury('multisig');
    await slow.start('cpp', unthrottled);
    const topUp = (...flags) => cli('top-up', '2', `--from=${app.address.toRawString()}`, '--timeout', '5', ...flags);
    await topUp();
    slow.pay(app.address);
    await pass(10);
    await pass(2 * 86_400);
    expect((await topUp('--new-request')).stderr).toMatch(/dropped part of the history.*Starting afresh.*ton:\/\//s);
});

test('one 403 after the payment is waited out', async () => {
    const proxy = await world.proxyTo(await slow.start('cpp', unthrottled));
    let refusals = 0;
    proxy.fault = ({ method }) =>
        method !== 'sendBoc' && proxy.sent().length > 0 && refusals++ === 0 ? 403 : undefined;
    expect([(await cli('top-up', '2')).code, refusals > 0]).toEqual([0, true]);
});

test('declining a request does not undo the payment of an earlier one for the same write', async () => {
    const app = await world.chain.treasury('app');
    const client = new TonClient({ endpoint: await slow.start('cpp', unthrottled) });
    const provider = blueprint(client, {
        address: app.address,
        async send(message) {
            slow.approve(app, message);
            await pass(30);
            throw new Error('UserRejectsError');
        },
    });
    await deploy(provider, ['5']);
    expect(provider.lines).toContainEqual(expect.stringMatching(/^Delivered/));
});

test("Mnemonic in Blueprint's menu is signed here, as --mnemonic is", async () => {
    class MnemonicProvider {}
    const client = new TonClient({ endpoint: await slow.start('cpp', unthrottled) });
    const send = jest.fn();
    await deploy(blueprint(client, { address: world.wallet.address, provider: new MnemonicProvider(), send }), ['5']);
    expect([send.mock.calls.length, slow.signed().length]).toEqual([0, 1]);
});

test("preflight takes a client whose endpoint is a path on the page's origin", async () => {
    const url = await slow.start('cpp', unthrottled);
    const client = new TonClient({
        endpoint: '/rpc',
        httpAdapter: (request) => axios({ ...request, url, adapter: undefined }),
    });
    expect(await preflight(client, parseRequest(readFileSync(world.requestFile())))).toMatchObject({ accepted: true });
});

test('gas prices that a new form makes absurdly low are refused', () => {
    const params = loadParams(defaultConfig());
    const prices = params.get(21).beginParse().skip(8);
    params.set(
        21,
        beginCell().storeUint(0xd2, 8).storeBits(prices.loadBits(128)).storeUint(5, 32).storeSlice(prices).endCell(),
    );
    expect(() => parsePrices(buildConfig(params), time.now / 1000)).toThrow('cannot be read. Upgrade');
});
