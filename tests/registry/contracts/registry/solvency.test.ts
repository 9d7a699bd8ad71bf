// No message, at any value, may lower the balance by more than the rent that was due and the stake it pays back.
import { Cell } from '@ton/core';
import { BlockchainSnapshot } from '@ton/sandbox';
import { ExitCode, type MessageDescription } from '../../../../src';
import { Outcome, YEAR } from '../../../support/chain';
import { testAddress, TestKey, testKeys, testSettings } from '../../../support/keys';
import {
    expectBounced,
    expectRefunded,
    expectRegistered,
    expectRemoved,
    expectUpdated,
    expectVerifiedMessage,
    NOT_ENOUGH_COINS,
} from '../../../support/outcomes';
import { PRICE_LISTS } from '../../../support/prices';
import { bits, rawCell } from '../../../support/raw-cells';
import { deployRegistry, RegistryFixture, STAKE, STRANGER } from '../../../support/registry';

const MASTERCHAIN_ADMIN = testAddress('admin', -1);
const DUST = [0n, 1n, 30_000n, 200_000n];
const LADDER = [...DUST, 1_000_000n, 3_000_000n, 10_000_000n];
/** More than any op here needs for fees, at any prices. */
const PLENTY = 2n ** 28n;
/** Nanotons a unit of gas, where that is a whole number. */
const GAS_PRICE = { emulator: 400n, tripled: 1200n };

interface Options {
    value: bigint;
    bounce: boolean;
}

const succeeded = ({ exitCode, actionCode }: Outcome['all'][number]) => exitCode === 0 && actionCode === 0;

/** The outcomes at the least value that works, which must be within `slack` of `fees`, and at one nanoton under it. */
async function bisect(
    attempt: (value: bigint) => Promise<Outcome>,
    works: (outcome: Outcome) => boolean,
    fees: bigint,
    slack: bigint,
) {
    let [low, high] = [fees - slack - 1n, fees + slack];
    let under = await attempt(low);
    let least = await attempt(high);
    expect([works(under), works(least)]).toEqual([false, true]);
    while (high - low > 1n) {
        const middle = (low + high) / 2n;
        const outcome = await attempt(middle);
        if (works(outcome)) {
            [high, least] = [middle, outcome];
        } else {
            [low, under] = [middle, outcome];
        }
    }
    return { least, under };
}

/** The op takes its fees and not a nanoton more, and the network tries to bounce a value that falls short. */
function expectExactFees({ least, under }: { least: Outcome; under: Outcome }) {
    expect(least.out[0].value).toBe(0n);
    expect([under.exitCode, under.actionCode]).toEqual([0, NOT_ENOUGH_COINS]);
    expect(under.transaction.description).toHaveProperty('bouncePhase.type');
}

describe.each(PRICE_LISTS)('from dust upward at %s prices', (prices) => {
    let fixture: RegistryFixture;
    let keys: TestKey[];
    let start: BlockchainSnapshot;

    beforeAll(async () => {
        fixture = await deployRegistry({ prices });
        ({ keys } = await fixture.register('acme'));
        await fixture.register('dao', 1, 1, { from: MASTERCHAIN_ADMIN });
        fixture.chain.now += YEAR;
        start = fixture.chain.snapshot();
    });

    /**
     * Sends an op at many values, each time from the same state. It must work in full, as `expectDone` says, or
     * change nothing and cost the registry nothing.
     */
    async function sweep(
        op: (options: Options) => Promise<Outcome>,
        expectDone: (outcome: Outcome) => void,
        { base = 0n, slack = 0n } = {},
    ) {
        async function attempt(value: bigint, bounce = true) {
            await fixture.chain.loadFrom(start);
            const before = await fixture.storage();
            const outcome = await op({ value: base + value, bounce });
            if (succeeded(outcome)) {
                expectDone(outcome);
            } else {
                expect((await fixture.storage()).equals(before)).toBe(true);
                expect(outcome.out.filter(({ bounced }) => !bounced)).toHaveLength(0);
                expect(outcome.balanceChange).toBeGreaterThanOrEqual(-outcome.rent);
            }
            return outcome;
        }
        // A reply of little value may fit one cell, and cost less. So the fees are read near the edge.
        const { fees } = await attempt((await attempt(PLENTY)).fees + slack);
        for (const value of [...DUST, fees / 2n, (fees * 9n) / 10n, fees - 1n, fees * 2n]) {
            await attempt(value);
            await attempt(value, false);
        }
        return bisect(attempt, succeeded, fees, slack);
    }

    test('a registration locks the whole stake or does nothing', async () => {
        const settings = testSettings('new', 1, keys);
        const edge = await sweep((options) => fixture.update(settings, options), expectRegistered, { base: STAKE });
        expectExactFees(edge);
        expectBounced(edge.under, 0, NOT_ENOUGH_COINS);
    });

    test('an update pays for itself or does nothing', async () => {
        const settings = testSettings('acme', 1, testKeys('rotated', 1));
        expectExactFees(await sweep((options) => fixture.update(settings, options), expectUpdated));
    });

    test.each([
        ['basechain', 'acme', {}],
        ['masterchain', 'dao', { from: MASTERCHAIN_ADMIN }],
    ])('an exit to the %s pays the whole stake or does nothing', async (_, name, admin) => {
        const { least, under } = await sweep(
            (options) => fixture.remove(name, { ...admin, ...options }),
            (outcome) => {
                expectRemoved(outcome);
                expect(outcome.out[0].value).toBeGreaterThanOrEqual(STAKE);
            },
            { slack: 100n * GAS_PRICE.tripled },
        );
        expectBounced(under, ExitCode.insufficientValue);
        // The contract overestimates its last steps by a few whole units of gas, and asks for nothing else.
        const margin = least.out[0].value - STAKE;
        if (prices in GAS_PRICE) {
            expect(margin % GAS_PRICE[prices]).toBe(0n);
            expect(margin / GAS_PRICE[prices]).toBeLessThan(100n);
        }
    });

    const sweepForward = (description: MessageDescription) =>
        sweep(
            (options) => fixture.forward(description, keys, options),
            (outcome) => {
                expectVerifiedMessage(outcome, description);
                expect(outcome.balanceChange).toBeGreaterThanOrEqual(-outcome.rent);
            },
        );

    test('a forward pays for itself, and for a large payload, or does nothing', async () => {
        let payload = Cell.EMPTY;
        for (let index = 0; index < 10; index++) {
            payload = rawCell(bits(index, 1023), payload);
        }
        expectExactFees(await sweepForward(fixture.describe('acme', { payload })));
    });

    test('a refund pays for itself, or its dust joins the reserve', async () => {
        const description = fixture.describe('acme', { target: STRANGER });
        const refunded = ({ all }: Outcome) => all.length > 2 && succeeded(all[2]);
        async function attempt(value: bigint) {
            await fixture.chain.loadFrom(start);
            const outcome = await fixture.forward(description, keys, { value });
            expect(outcome.balanceChange).toBeGreaterThanOrEqual(-outcome.rent);
            return outcome;
        }
        // A bounce quotes the value, so its fee moves a little with the value's length.
        const fees = (await attempt(PLENTY)).all.reduce((sum, transaction) => sum + transaction.fees, 0n);
        const { least, under } = await bisect(attempt, refunded, fees, 2n ** 14n);
        expectRefunded(least, description, -1);
        expect(least.all[2].out[0].value).toBe(0n);

        const [, atTarget, refund] = under.all;
        expect([refund.exitCode, refund.actionCode, refund.out.length]).toEqual([0, NOT_ENOUGH_COINS, 0]);
        expect(under.balanceChange).toBe(atTarget.out[0].value - refund.fees - under.rent);

        // Too little for the refund's gas, then too little for the target to bounce.
        const bounced = atTarget.out[0].value;
        for (const [value, transactions] of [
            [under.value - bounced + refund.fees / 4n, 3],
            [under.value - bounced - 1n, 2],
        ] as const) {
            const { all } = await attempt(value);
            expect([all.length, all.at(-1).out.length]).toEqual([transactions, 0]);
        }
    });

    test('a top-up never costs the registry', async () => {
        for (const value of LADDER) {
            await fixture.chain.loadFrom(start);
            const { balanceChange, rent } = await fixture.sendBody(Cell.EMPTY, { value });
            expect(balanceChange).toBeGreaterThanOrEqual(-rent);
        }
    });
});
