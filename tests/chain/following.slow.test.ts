import { Address, beginCell, toNano } from '@ton/core';
import { contractCode } from '../support/code';
import { testAddress, testKeys, testSettings } from '../support/keys';
import { useSlowWorld } from '../support/slow-world';
import { acme } from '../support/world';

const slow = useSlowWorld();
const { world, time, cli } = slow;
const newcomer = testSettings('newcomer', 1, testKeys('newcomer', 1));
const count = (text: string, pattern: RegExp) => text.match(new RegExp(pattern, 'g'))?.length ?? 0;

describe.each(['python', 'cpp'] as const)('on the %s toncenter, with no archive and no key', (implementation) => {
    test.each([1, 2])('each command sees what the one before it did, and is followed (seed %d)', async (seed) => {
        await slow.start(implementation, { seed });
        const deployed = await cli('deploy', '--stake', '7', '--json');
        process.env.VERIFIER_REGISTRY = deployed.json.registry;
        const registry = Address.parse(deployed.json.registry);
        const registered = await cli('register', world.verifierFile(acme), '--json');
        const { json: status } = await cli('status', '--json');
        const sent = await cli('send', world.requestFile({ registry }), '--json');
        const removed = await cli('remove', 'acme', '--json');

        const writes = [deployed, registered, sent, removed].map(({ json }) => [json.status, json.transactions.length]);
        expect(writes).toEqual([2, 3, 3, 3].map((transactions) => ['delivered', transactions]));
        expect([status.verifiers, status.funds.rentDue]).toEqual([1, expect.any(String)]);
        expect((await cli('list', '--json')).json.verifiers).toEqual([]);
        expect([slow.signed().length, world.unfinished()]).toEqual([4, []]);
    });

    test('a payment is found behind other traffic, right up to the history that was dropped', async () => {
        await slow.start(implementation);
        for (let second = 1; second < 60; second++) {
            time.after(second, () => [world.wallet.address, world.wallet.address].forEach(slow.pay));
        }
        expect((await cli('remove', 'acme', '--json')).json.status).toBe('delivered');
        expect(slow.calls.some(({ params }) => params.limit > 1)).toBe(true);
    });

    test('a refund is followed back', async () => {
        const target = testAddress('target');
        await slow.put(target, contractCode('RefusingTarget'));
        await slow.start(implementation);
        const request = world.requestFile({ target, payload: beginCell().storeUint(401, 16).endCell() });
        const { json } = await cli('send', request, '--value', '3', '--no-emulation', '--json');
        expect([json.status, json.exitCode, json.paid]).toEqual(['refunded', 401, 'now']);
        expect(Number(json.cost.returned) / 1e9).toBeCloseTo(3, 1);
    });

    test('a rerun days later finds its payment in an archive, and without one says so and pays nothing', async () => {
        const before = await world.balanceOf(world.registry);
        await slow.start(implementation);
        expect((await cli('top-up', '2', '--timeout', '1')).stderr).toContain('The outcome is not known yet');
        time.now += 3 * 86_400_000;
        const blind = await cli('top-up', '2');
        expect(blind.stderr).toMatch(/no longer has the history .* use an endpoint with an archive/);
        expect(blind.seconds).toBeLessThan(90);

        process.env.VERIFIER_ENDPOINT = (await slow.network.toncenter(implementation, { archive: true })).url;
        expect((await cli('top-up', '2', '--json')).json).toMatchObject({ status: 'delivered', paid: 'earlier' });
        expect(await slow.gainSince(before)).toBe(2);
    });
});

describe('a signed message that can no longer land', () => {
    test('is signed again within seconds if another payment took its seqno, and is paid once', async () => {
        const before = await world.balanceOf(world.registry);
        const url = await slow.start('cpp', { requestsPerSecond: Infinity });
        const proxy = await world.proxyTo(url);
        let racedAt;
        proxy.fault = ({ method }) => {
            if (method === 'sendBoc' && racedAt === undefined) {
                racedAt = time.now;
                slow.rivalPayment(0);
            }
            return undefined;
        };
        const { code, stderr } = await cli('top-up', '2');
        expect([code, stderr]).toEqual([0, expect.stringMatching(/took the wallet's seqno.*Signing again/)]);
        expect(time.now - racedAt).toBeLessThan(20_000);
        expect([slow.signed().length, await slow.gainSince(before)]).toEqual([2, 2]);
    });

    test('is not signed again if the rival made the same change', async () => {
        const proxy = await world.proxyTo(await slow.start('cpp', { requestsPerSecond: Infinity }));
        const changed = { ...acme, threshold: 1 };
        proxy.fault = async ({ method }) => {
            if (method === 'sendBoc' && slow.signed().length === 0) {
                slow.rivalPayment(0);
                await world.register(world.wallet.address, changed);
            }
            return undefined;
        };
        const { json } = await cli('update', world.verifierFile(changed), '--json');
        expect([json.status, slow.signed().length, world.unfinished()]).toEqual(['unchanged', 1, []]);
    });

    test('is signed again after it has expired, if the network lost it, and not for ever', async () => {
        const before = await world.balanceOf(world.registry);
        await slow.start();
        slow.network.loseMessages = Infinity;
        const lost = await cli('top-up', '2');
        expect(lost.stderr).toMatch(/expired.*Signing again.*Error: The message expired.*Nothing was paid/s);
        expect([slow.signed().length, world.unfinished(), await slow.gainSince(before)]).toEqual([2, [], 0]);

        time.after(90, () => (slow.network.loseMessages = 0));
        expect((await cli('top-up', '2')).code).toBe(0);
        expect(await slow.gainSince(before)).toBe(2);
    });
});

test("a node's repeated refusal is printed once, with its exit code", async () => {
    const proxy = await world.proxyTo(await slow.start('cpp', { requestsPerSecond: Infinity }));
    const error = `LITE_SERVER_UNKNOWN: ${'cannot apply external message '.repeat(9)}\nexitcode=33, steps=23\nVM Log…`;
    proxy.fault = ({ method }) =>
        method === 'sendBoc' && proxy.sent().length < 6 ? { status: 500, error } : undefined;
    const { code, stderr } = await cli('top-up', '2');
    expect([code, proxy.sent().length, count(stderr, /exit code 33 \(its seqno is not/)]).toEqual([0, 6, 1]);
});

test('an outage of minutes after the payment is waited out, and printed once', async () => {
    const proxy = await world.proxyTo(await slow.start('cpp', { requestsPerSecond: Infinity }));
    let until = 0;
    proxy.fault = ({ method }) => {
        until ||= method === 'sendBoc' ? time.now + 300_000 : 0;
        return method !== 'sendBoc' && time.now < until ? 503 : undefined;
    };
    const { code, stderr } = await cli('top-up', '2');
    expect([code, count(stderr, /The node answered 503/)]).toEqual([0, 1]);
});

test('so is one of the liteservers, in both forms that toncenter gives it', async () => {
    await slow.start('python', { requestsPerSecond: Infinity });
    time.after(6, () => (slow.network.outage = 'unreachable'));
    time.after(20, () => (slow.network.outage = 'given up'));
    time.after(36, () => (slow.network.outage = undefined));
    const { code, seconds } = await cli('top-up', '2');
    expect([code, seconds > 36, slow.signed().length]).toEqual([0, true, 1]);
    expect(slow.calls.map(({ status }) => status)).toEqual(expect.arrayContaining([500, 503]));
});

test.each([404, 500])('a node that answers %d to every request for transactions gets no payment', async (status) => {
    const proxy = await world.proxyTo(await slow.start('cpp', { requestsPerSecond: Infinity }));
    proxy.fault = ({ method }) => (method === 'getTransactions' ? status : undefined);
    expect((await cli('top-up', '2')).stderr).toMatch(/does not give transactions.*Nothing was sent/);
    expect([proxy.sent(), world.unfinished()]).toEqual([[], []]);
});

describe('a clock that is off', () => {
    const request = () => world.requestFile({ validUntil: Math.floor(Date.now() / 1000) + 600 });

    test.each([
        [8, /valid for 10\d\d seconds.*This machine's clock is 8 min( \d s)? ahead of the chain's/],
        [-12, /expired 1\d\d seconds ago.*This machine's clock is (11 min 5\d s|12 min) behind the chain's/],
    ])('by %d minutes here is named when it spoils a request, and stops no other write', async (minutes, message) => {
        await slow.start();
        time.skewMs = minutes * 60_000;
        expect((await cli('send', request())).stderr).toMatch(message);
        expect((await cli('register', world.verifierFile(newcomer))).code).toBe(0);
    });

    test('on the machine that wrote the request is suggested', async () => {
        await slow.start();
        const file = world.requestFile({ validUntil: time.now / 1000 + 1080 });
        expect((await cli('send', file)).stderr).toMatch(/the clock of the machine that wrote it is fast/);
    });

    test('at a node that is minutes behind is named, and a payment through it still lands', async () => {
        const before = await world.balanceOf(world.registry);
        time.now += 600_000;
        await slow.start('cpp', { lags: [400] });
        expect((await cli('send', request())).stderr).toMatch(/The node is 6 min 4\d s behind the network/);
        const { code, stderr } = await cli('top-up', '2');
        expect([code, count(stderr, /The node is 6 min 4\d s behind/)]).toEqual([0, 1]);
        expect([slow.signed().length, await slow.gainSince(before)]).toEqual([1, 2]);
    });
});

test('a wallet that is short of coins is told so without emulation too', async () => {
    (await world.chain.getContract(world.wallet.address)).balance = toNano(1);
    await slow.start();
    expect((await cli('top-up', '2', '--no-emulation')).stderr).toMatch(/holds 1 TON, and needs 2 TON/);
    expect(slow.signed()).toEqual([]);
});
