import { toNano } from '@ton/core';
import { ValidationRegistry } from '../../../src/validation';
import { send } from '../../support/chain';
import { cli } from '../../support/cli';
import { testAddress } from '../../support/keys';
import { useSlowWorld } from '../../support/slow-world';

const slow = useSlowWorld();
const { world } = slow;
const FILE = 'tests/fixtures/project-v1.json';
const root = ValidationRegistry.createFromConfig({ verifierRegistry: world.registry });
const validation = (...args: string[]) =>
    cli(['validation', ...args, '--json'], { ...process.env, VALIDATION_REGISTRY: root.address.toString() });

beforeEach(() => send(world.chain, { from: testAddress('deployer'), to: root.address, init: root.init }));

test('each write of a publication sees the one before it, though the liteservers lag', async () => {
    await slow.start('python', { lags: [0, 3, 3] });
    const { json } = await validation('publish', FILE);
    expect(json.writes.map(({ paid }) => paid)).toEqual(['now', 'now', 'now']);
    expect([slow.signed().length, (await validation('publish', FILE)).json.status]).toEqual([3, 'unchanged']);
});

test('a dry run without emulation gives the first message of a publication, and stops', async () => {
    await slow.start();
    const { json } = await validation('publish', FILE, '--dry-run', '--no-emulation');
    expect([json.status, json.writes.length, json.writes[0].message.bounce]).toEqual(['prepared', 1, true]);
});

test('a payer in the masterchain attaches the price of its refunds too, and gets the excess back', async () => {
    const payers = [await world.chain.treasury('a'), await world.chain.treasury('b', { workchain: -1 })];
    await slow.start();
    const costs = [];
    for (const { address } of payers) {
        costs.push((await validation('register', 'v', `--from=${address.toRawString()}`, '--dry-run')).json.cost);
    }
    const [base, master] = costs.map(({ attached, returned }) => [BigInt(attached), BigInt(returned)]);
    expect(master[0] - base[0]).toBeGreaterThan(toNano('0.02'));
    expect(master[1]).toBeGreaterThanOrEqual(base[1]);
});
