import { Address, toNano } from '@ton/core';
import { verifierId } from '../../src';
import { buildPublication, SourcesRegistry } from '../../src/sources';
import { send, YEAR } from '../support/chain';
import { sha256, testAddress } from '../support/keys';
import { useValidationWorld } from '../validation/support/world';

const world = useValidationWorld();
const sources = SourcesRegistry.createFromConfig({ verifierRegistry: world.registry });
const payload = buildPublication({ verifierId: verifierId('acme'), codeHash: sha256('code'), url: 'ipfs://Qm' });
const deploy = (value: bigint) =>
    send(world.chain, { from: testAddress('a'), to: sources.address, init: sources.init, value });

function publish({ lifetime = 600, target = sources.address, flags = [] as string[], value = '3' } = {}) {
    const file = world.requestFile({ target, payload, validUntil: world.chain.now + lifetime });
    return world.run(['send', file, '--value', value, '--json', ...flags], { WALLET_VERSION: 'v4r2' });
}

describe('`send` of a publication', () => {
    beforeEach(() => deploy(toNano(1)));

    test.each([
        [[], 'never'],
        [['--no-emulation'], 'now'],
    ])('with %j fails when the item refuses', async (flags, paid) => {
        expect((await publish()).json).toMatchObject({ status: 'delivered', summary: 'The sources are published.' });
        const { code, json } = await publish({ lifetime: 500, flags });
        expect([code, json.status, json.exitCode, json.paid]).toEqual([1, 'refunded', 605, paid]);
    });

    test('to a contract that is no sources registry does not say that anything is published', async () => {
        const { json } = await publish({ target: (await world.chain.treasury('other')).address });
        expect(json.summary).toMatch(/^The target accepted the message/);
    });
});

describe('a sources registry that owes more rent than a publication brings', () => {
    let value;
    beforeEach(async () => {
        await deploy(toNano('0.01'));
        const price = await world.chain.openContract(sources).getPublishPrice(world.wallet.address);
        value = (Number(price) / 1e9).toFixed(3);
        world.chain.now += 3 * YEAR;
    });
    const debtIn = (summary: string) =>
        /The account (\S+) owes (\S+) TON of rent.*non-bounceable/.exec(summary).slice(1);

    test('is found out before anything is paid, and the advice mends it', async () => {
        const { code, json } = await publish({ value });
        expect([code, json.exitCode, json.paid, world.proxy.sent()]).toEqual([1, 600, 'never', []]);
        const [account, debt] = debtIn(json.summary);
        const { address: to, isBounceable: bounce } = Address.parseFriendly(account);
        await send(world.chain, { from: testAddress('friend'), to, bounce, value: toNano(debt) + toNano('0.01') });
        expect((await publish({ value })).json.status).toBe('delivered');
    });

    test('is named after the refund, without emulation', async () => {
        const { json } = await publish({ value, flags: ['--no-emulation'] });
        expect([json.status, json.exitCode, json.paid]).toEqual(['refunded', 600, 'now']);
        expect(debtIn(json.summary)[0]).toBe(sources.address.toString({ bounceable: false, testOnly: true }));
    });

    test('is found out again once the debt is on its books', async () => {
        await send(world.chain, { from: testAddress('friend'), to: sources.address, value: toNano('0.002') });
        const { json } = await publish({ value });
        expect([json.exitCode, json.paid, debtIn(json.summary).length]).toEqual([600, 'never', 2]);
    });

    test('is warned of if the node has dropped its last transaction, and no other failure hides it', async () => {
        const failing = (fault) =>
            (world.proxy.fault = ({ method, params }) =>
                method === 'getTransactions' && params.address === sources.address.toString() ? fault : undefined);
        failing({ status: 500, error: 'LITE_SERVER_UNKNOWN: cannot locate transaction in block' });
        expect((await publish({ value, flags: ['--dry-run'] })).stderr).toContain('so it may owe rent');
        failing(403);
        expect([(await publish({ value })).code, world.proxy.sent()]).toEqual([1, []]);
    });

    test('is not blamed for a refusal that has another cause', async () => {
        await send(world.chain, { from: testAddress('friend'), to: sources.address, value: toNano(1), bounce: false });
        await publish();
        (await world.chain.getContract(sources.address)).balance = 0n;
        world.chain.now += 60;
        const { json } = await publish({ lifetime: 500, flags: ['--no-emulation'] });
        expect([json.exitCode, json.summary.includes('owe')]).toEqual([605, false]);
    });

    test('and has been frozen for it is to be deployed again', async () => {
        world.chain.now += 30 * YEAR;
        const advice = /owes [\d.]+ TON of rent, and was frozen for it.*deploy it again/;
        expect((await publish({ flags: ['--no-emulation'] })).json.summary).toMatch(advice);
        expect((await publish()).json).toMatchObject({ paid: 'never', summary: expect.stringMatching(advice) });
    });

    test('so much that a message would freeze it is sent none', async () => {
        world.chain.now += 30 * YEAR;
        const { json } = await publish();
        expect([json.paid, debtIn(json.summary).length, world.proxy.sent()]).toEqual(['never', 2, []]);
    });
});
