import { toNano } from '@ton/core';
import { Tally } from '../../src/testing';
import { connect } from '../../src/chain/node/connection';
import { walletPayer } from '../../src/chain/wallet/payer';
import { runWrites } from '../../src/chain/write/pipeline';
import { topUpRegistry } from '../../src/registry/operations/funding';
import { send } from '../support/chain';
import { testAddress, testKeys, testSettings } from '../support/keys';
import { useSlowWorld } from '../support/slow-world';

const slow = useSlowWorld();
const { world } = slow;
const LIMIT = 14;

async function requestsOf(...args: string[]) {
    const { json } = await world.cli(...args, '--json');
    const { calls } = world.proxy;
    const beforeSending = calls.slice(
        0,
        calls.findIndex(({ method }) => method === 'sendBoc'),
    );
    const questions = beforeSending.map(({ method, params }) => JSON.stringify([method, params]));
    const repeated = beforeSending.filter((_, place) => questions.indexOf(questions[place]) < place);
    // The wallet is read again just before it signs, so that no earlier payment can pass for this one.
    expect(repeated.map(({ params }) => params.address)).toEqual([world.wallet.address.toString()]);
    expect(json.status).toBe('delivered');
    return calls.length;
}

describe.each([[[]], [['--no-emulation']]])('with %j and blocks that take no time', (flags) => {
    // The first payment also deploys the wallet, which then has a history to check.
    beforeEach(async () => {
        await world.cli('top-up', '1');
        world.proxy.calls = [];
    });

    test('a registration is within the limit', async () => {
        const file = world.verifierFile(testSettings('newcomer', 1, testKeys('newcomer', 1)));
        expect(await requestsOf('register', file, ...flags)).toBeLessThanOrEqual(LIMIT);
    });

    test('so is a message to another account', async () => {
        const { address: target } = await world.chain.treasury('target');
        expect(await requestsOf('send', world.requestFile({ target }), ...flags)).toBeLessThanOrEqual(LIMIT);
    });
});

test('so is a message whose target returns the change', async () => {
    const { address, init } = Tally.createFromConfig({
        registry: world.registry,
        verifier: 'acme',
        admin: world.wallet.address,
    });
    await send(world.chain, { from: testAddress('deployer'), to: address, init, value: toNano(10) });
    const file = world.requestFile({ target: address, payload: Tally.payload(5) });
    expect(await requestsOf('send', file)).toBeLessThanOrEqual(LIMIT);
});

test.each([1, 2, 3])(
    'a second write of a command sees the first, behind lagging liteservers (seed %d)',
    async (seed) => {
        const before = await world.balanceOf(world.registry);
        const endpoint = await slow.start('cpp', { seed, lags: [0, 8, 8], requestsPerSecond: Infinity });
        const notes = [];
        const session = { ...connect({ network: 'local', endpoint }), payer: walletPayer(world.wallet) };
        const reports = await runWrites({ ...session, note: (line) => notes.push(line) }, async (perform) => [
            await perform(topUpRegistry(world.registry, toNano(2))),
            await perform(topUpRegistry(world.registry, toNano(2))),
        ]);
        expect(new Set(reports.flatMap(({ transactions }) => transactions)).size).toBe(4);
        expect([notes.filter((line) => /Signing again/.test(line)), await slow.gainSince(before)]).toEqual([[], 4]);
    },
);

test('a transaction that was seen without its block holds later reads to that block', async () => {
    const endpoint = await slow.start('cpp', { lags: [0, 20, 20, 20], requestsPerSecond: Infinity });
    const { client } = connect({ network: 'local', endpoint }, {}, { waitsForPresent: false });
    slow.pay(world.registry);
    await slow.gainSince(0n);
    slow.pay(world.registry);
    slow.time.now += 2000;
    await slow.network.advance();
    const lt = (await world.chain.getContract(world.registry)).lastTransactionLt;
    client.keepPast(world.registry, lt);
    for (let read = 0; read < 4; read++) {
        expect((await client.account(world.registry)).last.lt).toBe(lt);
    }
});
