import { Address, Cell, loadStateInit, toNano } from '@ton/core';
import { VerifierRegistry } from '../../src';
import { testAddress } from '../support/keys';
import { linkedMessage, useSlowWorld } from '../support/slow-world';
import { acme } from '../support/world';

const slow = useSlowWorld();
const { world, time, cli } = slow;
const mine = { ...acme, name: 'mine' };

async function start(workchain = 0) {
    const app = await world.chain.treasury('multisig', { workchain });
    await slow.start('cpp', { requestsPerSecond: Infinity });
    return { app, from: `--from=${app.address.toRawString()}` };
}

test('a link that is approved after 20 minutes is waited for, and is valid for all of --timeout', async () => {
    const { app, from } = await start();
    const began = time.now / 1000;
    // The looks in between would all find nothing.
    time.after(15, () => (time.now += 1_200_000));
    time.after(1230, () => slow.approve(app, linkedMessage(world.printed.stderr)));
    const { code, stderr, stdout } = await cli('register', world.verifierFile(mine), from, '--timeout', '1h');
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^Delivered: "mine" is registered/)]);
    expect(linkedMessage(stderr).expiry - began).toBeGreaterThanOrEqual(3600);
});

test('--timeout ends the wait without calling it unpaid, and a rerun finds a payment long after the expiry', async () => {
    const { app, from } = await start();
    const before = await world.balanceOf(world.registry);
    const first = await cli('top-up', '2', from, '--timeout', '30s');
    expect([first.code, first.stderr]).toEqual([1, expect.stringMatching(/not known yet.*can still be paid/s)]);
    expect(first.seconds).toBeGreaterThanOrEqual(30);
    expect(first.seconds).toBeLessThan(45);

    time.now += 2 * 86_400_000;
    const second = await cli('top-up', '2', from, '--timeout', '5s');
    expect(second.stderr).toMatch(/has not been paid, and still can be.*do not approve it twice/s);
    expect(linkedMessage(second.stderr).expiry).toBeGreaterThan(time.now / 1000);

    slow.approve(app, linkedMessage(first.stderr));
    expect((await cli('top-up', '2', from, '--json')).json).toMatchObject({ status: 'delivered', paid: 'earlier' });
    expect(await slow.gainSince(before)).toBe(2);
});

test('an open link keeps the same wallet from paying by its phrase, until --new-request gives it up', async () => {
    await start();
    const before = await world.balanceOf(world.registry);
    await cli('top-up', '2', '--from', world.wallet.address.toString(), '--timeout', '1');
    time.now += 86_400_000;
    expect((await cli('top-up', '2', '--timeout', '5')).stderr).toMatch(/add --new-request/);
    expect(slow.signed()).toEqual([]);
    expect((await cli('top-up', '2', '--new-request', '--json')).json).toMatchObject({ paid: 'now' });
    expect(await slow.gainSince(before)).toBe(2);
});

test('--new-request does not give up a link that has been paid', async () => {
    const { app, from } = await start();
    slow.approve(app, linkedMessage((await cli('top-up', '2', from, '--timeout', '1')).stderr));
    time.now += 10_000;
    expect((await cli('top-up', '2', from, '--new-request', '--json')).json.paid).toBe('earlier');
});

test("a dry run's message, made into an order, deploys the registry", async () => {
    const { app, from } = await start();
    const { message, registry } = (await cli('deploy', '--stake', '5', from, '--dry-run', '--json')).json;
    expect([message.destination, message.bounce]).toEqual([registry, true]);
    slow.approve(app, {
        to: Address.parse(message.destination),
        value: BigInt(message.amount),
        body: Cell.fromBase64(message.body),
        init: loadStateInit(Cell.fromBase64(message.stateInit).beginParse()),
    });
    time.now += 10_000;
    await slow.network.advance();
    const deployed = world.chain.openContract(VerifierRegistry.createFromAddress(Address.parse(registry)));
    expect((await deployed.getInfo()).stake).toBe(toNano(5));
});

test('a payer in the masterchain attaches enough for every reply and refund', async () => {
    const { app, from } = await start(-1);
    const nobody = testAddress('nobody');
    async function order(...args: string[]) {
        const { json } = await cli(...args, from, '--dry-run', '--json');
        const { destination, amount, body } = json.message;
        slow.approve(app, { to: Address.parse(destination), value: BigInt(amount), body: Cell.fromBase64(body) });
        time.now += 10_000;
        await slow.network.advance();
        return world.opened().getVerifier('mine');
    }
    expect(await order('register', world.verifierFile(mine))).toMatchObject({ threshold: 2 });
    expect(await order('update', world.verifierFile({ ...mine, threshold: 1 }))).toMatchObject({ threshold: 1 });
    const request = world.requestFile({ verifier: 'mine', sender: app.address, target: nobody });
    expect((await cli('send', request, from, '--value', '0', '--dry-run', '--json')).json.status).toBe('refunded');
    expect(await order('remove', 'mine')).toBeNull();
});
