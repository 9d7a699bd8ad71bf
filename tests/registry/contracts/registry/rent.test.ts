import { beginCell, Cell, toNano } from '@ton/core';
import { createShardAccount } from '@ton/sandbox';
import { Outcome, YEAR } from '../../../support/chain';
import { contractCode } from '../../../support/code';
import { expectKept, expectRegistered, expectRemoved } from '../../../support/outcomes';
import { PRICE_LISTS, PriceList } from '../../../support/prices';
import { deployRegistry, RegistryFixture, rewindAfterEach, STAKE } from '../../../support/registry';

async function setBalance({ chain, address }: RegistryFixture, balance: bigint) {
    (await chain.getContract(address)).balance = balance;
}

async function deployWithoutReserve(prices?: PriceList) {
    const fixture = await deployRegistry({ prices });
    await setBalance(fixture, 0n);
    return fixture;
}

describe.each(PRICE_LISTS)('after 50 years with an empty reserve at %s prices', (prices) => {
    const names = ['first', 'second', 'third'];
    let fixture: RegistryFixture;

    beforeAll(async () => {
        fixture = await deployWithoutReserve(prices);
        for (const name of names) {
            await fixture.register(name);
        }
        fixture.chain.now += 50 * YEAR;
    });
    rewindAfterEach(() => fixture);

    test.each([
        ['first second third', toNano(1), true],
        ['third second first', toNano(1), false],
        ['second third first', 5n * STAKE, true],
    ])('exits in the order %s share the shortfall evenly (value %d, bounceable: %s)', async (order, value, bounce) => {
        const exits: Outcome[] = [];
        for (const name of order.split(' ')) {
            exits.push(await fixture.remove(name, { value, bounce }));
        }
        const left = 3n * STAKE - exits[0].rent;
        expect(left / 3n).toBeLessThan(STAKE);
        // The nanotons that do not divide go to the last out.
        exits.forEach((exit, index) => expectRemoved(exit, (left + BigInt(index)) / 3n));
        expect(await fixture.balance()).toBe(0n);
    });

    test.each([true, false])('a newcomer pays the stake, not the rent (bounceable: %s)', async (bounce) => {
        const { outcome } = await fixture.register('new', 1, 1, { bounce });
        expectRegistered(outcome);
        expect(outcome.rent).toBeGreaterThan(0n);
        // From then on the newcomer shares the shortfall.
        expectRemoved(await fixture.remove('new'), (4n * STAKE - outcome.rent) / 4n);
    });

    test('a top-up makes the stakes whole again', async () => {
        const topUp = await fixture.sendBody(Cell.EMPTY, { value: toNano(100) });
        expectKept(topUp, 0);
        for (const name of names) {
            expectRemoved(await fixture.remove(name));
        }
        expect(await fixture.balance()).toBe(topUp.balanceChange);
    });

    test.each([
        [0n, STAKE],
        [1n, STAKE - 1n],
    ])('a balance that is %d short of the stakes pays %d', async (shortfall, payout) => {
        await fixture.sendBody(Cell.EMPTY);
        await setBalance(fixture, 3n * STAKE - shortfall);
        expectRemoved(await fixture.remove('first'), payout);
    });
});

// The wrappers refuse to deploy one.
test('a registry with no stake and no reserve outlives a registration that leaves it nothing', async () => {
    const { chain, address, register } = await deployRegistry();
    const data = beginCell().storeUint(0, 4).storeUint(0, 8).storeCoins(0).storeUint(0, 64).endCell();
    const account = createShardAccount({ address, code: contractCode('VerifierRegistry'), data, balance: 0n });
    account.account.storageStats.lastPaid = chain.now;
    await chain.setShardAccount(address, account);
    const { outcome } = await register('acme');
    expectRegistered(outcome, 0n);
    expect(outcome.transaction.endStatus).toBe('active');
});

// The network takes rent before it credits a bounceable message, and after it credits any other.
describe('the first to register where nothing was left to pay the rent', () => {
    async function registerAfter(years: number, bounce: boolean) {
        const fixture = await deployWithoutReserve();
        fixture.chain.now += years * YEAR;
        return { fixture, outcome: (await fixture.register('acme', 1, 1, { bounce })).outcome };
    }

    test.each([1, 50])('pays %d years of it from the excess, in a message that cannot bounce', async (years) => {
        const { fixture, outcome } = await registerAfter(years, false);
        expect(outcome.rent).toBeGreaterThan(0n);
        expect([outcome.exitCode, outcome.actionCode, outcome.balanceChange]).toEqual([0, 0, STAKE]);
        expect(outcome.out.map(({ value }) => value)).toEqual([outcome.value - STAKE - outcome.fees - outcome.rent]);
        expectRemoved(await fixture.remove('acme'));
    });

    test('inherits the debt as a shortfall, in a bounceable message', async () => {
        const { fixture, outcome } = await registerAfter(1, true);
        expectRegistered(outcome);
        expect(outcome.rent).toBe(0n);
        const exit = await fixture.remove('acme');
        expect(exit.rent).toBeGreaterThan(0n);
        expectRemoved(exit, STAKE - exit.rent);
    });

    test('gets a bounceable message back once the debt freezes the registry', async () => {
        const { outcome } = await registerAfter(50, true);
        expect(outcome.transaction.endStatus).toBe('frozen');
        expect(outcome.out.map(({ bounced, value }) => [bounced, value])).toEqual([
            [true, outcome.value - outcome.fees],
        ]);
    });
});
