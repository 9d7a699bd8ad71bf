import { toNano } from '@ton/core';
import { ExitCode } from '../../../../src';
import { testAddress, testKeys, testSettings } from '../../../support/keys';
import {
    expectBounced,
    expectForwarded,
    expectRegistered,
    expectRemoved,
    expectUpdated,
} from '../../../support/outcomes';
import { PRICE_LISTS } from '../../../support/prices';
import { ADMIN, deployRegistry, STAKE, STRANGER } from '../../../support/registry';

const DAY = 24 * 3600;

test.each(PRICE_LISTS)('three verifiers live side by side, and only rent is lost, at %s prices', async (prices) => {
    const fixture = await deployRegistry({ prices });
    const reserve = await fixture.balance();
    const verifiers = [
        { name: 'solo', threshold: 1, admin: testAddress('solo'), keys: testKeys('solo', 1) },
        { name: 'acme', threshold: 3, admin: testAddress('acme'), keys: testKeys('acme', 5) },
        { name: 'dao', threshold: 11, admin: testAddress('dao', -1), keys: testKeys('dao', 12) },
    ];
    let rent = 0n;
    async function nextDay<T extends { rent: bigint }>(step: () => Promise<T>) {
        fixture.chain.now += DAY;
        const outcome = await step();
        rent += outcome.rent;
        return outcome;
    }
    async function expectEachForwards() {
        for (const { name, threshold, admin, keys } of verifiers) {
            const description = fixture.describe(name, { validUntil: fixture.chain.now + DAY });
            expectForwarded(
                await nextDay(() => fixture.forward(description, keys.slice(-threshold))),
                description,
                admin,
            );
        }
    }

    for (const { name, threshold, admin, keys } of verifiers) {
        const options = { from: admin, value: STAKE + toNano(1) };
        expectRegistered(await nextDay(() => fixture.update(testSettings(name, threshold, keys), options)));
    }
    await expectEachForwards();

    for (const verifier of verifiers) {
        const { name, threshold, admin } = verifier;
        verifier.keys = testKeys(`${name}/rotated`, threshold + 1);
        expectUpdated(
            await nextDay(() => fixture.update(testSettings(name, threshold, verifier.keys), { from: admin })),
        );
    }
    while (verifiers.length > 0) {
        await expectEachForwards();
        const { name, admin, keys } = verifiers.shift();
        expectRemoved(await nextDay(() => fixture.remove(name, { from: admin })));
        expectBounced(await fixture.forward(fixture.describe(name), keys), ExitCode.unknownVerifier);
        expect(await fixture.registry.getVerifiersNum()).toBe(verifiers.length);
    }

    expect(rent).toBeGreaterThan(0n);
    expect(await fixture.balance()).toBe(reserve - rent);
});

test('a message in flight is judged by the keys and the threshold of the moment it arrives', async () => {
    const fixture = await deployRegistry();
    const [retired, second, third, fresh] = testKeys('acme', 4);
    await fixture.register('acme', 2, 3);
    const description = fixture.describe('acme');
    expectForwarded(await fixture.forward(description, [retired, second]), description);
    expectBounced(await fixture.forward(description, [fresh, second]), ExitCode.quorumNotMet);

    expectUpdated(await fixture.update(testSettings('acme', 2, [second, third, fresh])));
    expectBounced(await fixture.forward(description, [retired, second]), ExitCode.quorumNotMet);
    expectForwarded(await fixture.forward(description, [second, third]), description);
    expectForwarded(await fixture.forward(description, [fresh, second]), description);

    expectUpdated(await fixture.update(testSettings('acme', 3, [second, third, fresh])));
    expectBounced(await fixture.forward(description, [second, third]), ExitCode.quorumNotMet);
    expectForwarded(await fixture.forward(description, [second, third, fresh]), description);
});

test('after an exit another admin can take the name, and the target is told who', async () => {
    const fixture = await deployRegistry();
    const { keys, settings } = await fixture.register('acme');
    const description = fixture.describe('acme');
    expectForwarded(await fixture.forward(description, keys), description, ADMIN);
    expectRemoved(await fixture.remove('acme'));

    const newKeys = testKeys('successor', 1);
    const takeOver = (value: bigint) => fixture.update(testSettings('acme', 1, newKeys), { from: STRANGER, value });
    expectBounced(await takeOver(toNano(1)), ExitCode.insufficientValue);
    expectRegistered(await takeOver(2n * STAKE));

    expectBounced(await fixture.forward(description, keys), ExitCode.quorumNotMet);
    expectForwarded(await fixture.forward(description, newKeys), description, STRANGER);
    expectBounced(await fixture.update(settings), ExitCode.notAdmin);
    expectBounced(await fixture.remove('acme'), ExitCode.notAdmin);
    expectRemoved(await fixture.remove('acme', { from: STRANGER }));
});

test('100 verifiers fill the registry, which still serves them, and an exit makes room for one', async () => {
    const fixture = await deployRegistry();
    const reserve = await fixture.balance();
    const names = Array.from({ length: 100 }, (_, index) => `verifier-${index}`);
    // One key for all: the emulator's time grows with the number of different cells.
    const keys = testKeys('shared', 1);
    const register = (name: string) => fixture.update(testSettings(name, 1, keys), { value: 2n * STAKE });
    for (const name of names) {
        expectRegistered(await register(name));
    }
    expect(await fixture.balance()).toBe(reserve + 100n * STAKE);
    const { verifiers } = await fixture.registry.getVerifiers();
    expect(verifiers.map(({ name }) => name).sort()).toEqual(names.toSorted());
    expectBounced(await register('late'), ExitCode.registryFull);

    expectUpdated(await register(names[99]));
    const description = fixture.describe(names[99]);
    expectForwarded(await fixture.forward(description, keys), description);

    expectRemoved(await fixture.remove(names[0]));
    expectRegistered(await register('late'));
    expectBounced(await register(names[0]), ExitCode.registryFull);
    expect(await fixture.registry.getVerifiersNum()).toBe(100);
});

test('100 keys at threshold 100 must all sign', async () => {
    const fixture = await deployRegistry();
    const { keys, outcome } = await fixture.register('acme', 100);
    expectRegistered(outcome);

    const description = fixture.describe('acme');
    expectForwarded(await fixture.forward(description, keys), description);
    expectBounced(await fixture.forward(description, keys.slice(1)), ExitCode.quorumNotMet);
    expectBounced(await fixture.forward(description, keys.with(99, keys[0])), ExitCode.quorumNotMet);
    expectRemoved(await fixture.remove('acme'));
});
