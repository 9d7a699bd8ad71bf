// The price of a write, the bounds that it rests on, and the rent that it prepays.
import { Address, Cell, Dictionary } from '@ton/core';
import { ReceiverExitCode } from '../../../src';
import { ValidationExitCode as Code, ValidationLimit as Limit } from '../../../src/validation';
import { Size, sizeOf } from '../../../wrappers/common/prices';
import { send, START_TIME } from '../../support/chain';
import { expectBounced } from '../../support/outcomes';
import { networkConfig, PRICE_LISTS } from '../../support/prices';
import { rewindAfterEach, STRANGER } from '../../support/registry';
import { ChangeKind, Changes, HEIR, largestChanges, sampleChanges, times } from '../support/changes';
import { changeCell, deployPopulated, FUNDER, PopulatedFixture, staked, wallet } from '../support/fixture';
import { escrowOf, expectLogged, guardedMessages, Hop, rightfulWriter } from '../support/outcomes';
import { GAS, LATER_MESSAGES, plus, pricesOn, SIZE, TWENTY_YEARS } from '../support/prices';

let fixture: PopulatedFixture;
let largest: Changes;

beforeAll(async () => {
    fixture = await deployPopulated();
    largest = largestChanges(fixture.deployment.key);
});

type Written = Awaited<ReturnType<typeof expectLogged>>;

const contractAt = ({ address }: { address: Address }) => fixture.chain.getContract(address);

function expectWithin(what: string, { cells, bits }: { cells: bigint | number; bits: bigint | number }, bound: Size) {
    const over = { cells: Math.max(Number(cells) - bound.cells, 0), bits: Math.max(Number(bits) - bound.bits, 0) };
    expect({ what, over }).toEqual({ what, over: { cells: 0, bits: 0 } });
}

async function expectAccountWithin(what: string, account: { address: Address }, bound: Size) {
    expectWithin(what, (await contractAt(account)).account.account.storageStats.used, bound);
}

/** As the network charges for them: without the root cell. */
function sizesSent({ transaction }: Hop): Size[] {
    // The transaction's first ref is in_msg:(Maybe ^Message) out_msgs:(HashmapE 15 ^Message).
    const messages = transaction.raw.refs[0].beginParse();
    messages.loadMaybeRef();
    const sent = messages.loadDict(Dictionary.Keys.Uint(15), Dictionary.Values.Cell());
    return sent.values().map(({ refs }) => sizeOf(refs));
}

/** Holds every hop, message and account of a write against the bounds in prices.fc. */
async function expectWithinBounds({ all, hopsAt, first, second }: Written, change: Cell) {
    const logs = second ? [first, second] : [first];
    const recordHops = logs.flatMap(hopsAt);
    for (const hop of recordHops) {
        expect(hop.gas).toBeLessThanOrEqual(hop === all[0] ? GAS.firstHop : GAS.laterHop);
        sizesSent(hop).forEach((size) => expectWithin('message', size, plus(SIZE.record, sizeOf([change]))));
    }
    for (const log of logs) {
        const guarded = log.kind === 'validator' ? await guardedMessages(fixture, log) : 0;
        await expectAccountWithin(log.kind, log, plus(SIZE.record, SIZE.guarded, guarded));
        await expectAccountWithin('entry', log.account, plus(SIZE.entry, sizeOf(log.entry.refs)));
        expect(hopsAt(log.account)[0].gas).toBeLessThanOrEqual(GAS.fill);
    }
}

/** With empty records, so that it must pay for every top-up. */
async function writeAtExactPrice(author, record, change) {
    const cell = changeCell(change);
    const price = pricesOn(fixture.chain).write(cell) + escrowOf(change);
    for (const account of [record, fixture.deployment]) {
        (await contractAt(account)).balance = 0n;
    }
    expect(await fixture.root.getWritePrice(fixture.chain.provider(record.address), change)).toBe(price);
    expectBounced(await fixture.writeAs(author, record, cell, { value: price - 1n }), Code.insufficientValue);
    const written = await expectLogged(fixture, author, record, change, price);
    await expectWithinBounds(written, cell);
    return written;
}

describe.each(PRICE_LISTS)('at %s prices, the exact price and no less pays for the largest', (list) => {
    let start;
    beforeAll(() => {
        start = fixture.chain.snapshot();
        fixture.chain.setConfig(networkConfig(list));
    });
    afterAll(() => fixture.chain.loadFrom(start));

    test.each(Object.keys(sampleChanges()) as ChangeKind[])('%s', async (kind) => {
        const [author, record] = rightfulWriter(fixture, kind);
        // A staked verifier is the larger author.
        const writers = {
            acceptOwnership: [wallet(HEIR), record],
            registerValidator: [staked('other'), record],
            describeValidator: [fixture.acme.author, fixture.acme],
            validate: [fixture.acme.author, fixture.acme],
        };
        const [writer, at] = writers[kind] ?? [author, record];
        await writeAtExactPrice(writer, at, largest[kind]);
    });
});

describe('in the worst case', () => {
    rewindAfterEach(() => fixture.verifiers);

    test('a bounty, its claims and their refunds are within their bounds', async () => {
        const { acme, chain, deployment, root } = fixture;
        const { terms } = largest.fundBounty;
        const change = {
            kind: 'fundBounty',
            terms: { ...terms, eligible: terms.eligible.with(-1, acme.key) },
        } as const;
        const [paying, refusing] = [1, 2].map((index) => root.bounty(deployment.address, index));
        const funded = await expectLogged(fixture, wallet(FUNDER), deployment, change);
        await fixture.commit(wallet(FUNDER), deployment, largest.fundBounty);
        expect(funded.hopsAt(paying)[0].gas).toBeLessThanOrEqual(GAS.fill);

        const validation = { ...largest.validate, bounties: [1, 1, 2, 2] };
        const { hopsAt } = await expectLogged(fixture, acme.author, acme, validation);
        await expectAccountWithin('bounty', paying, plus(SIZE.bounty, sizeOf([changeCell(change)])));
        const [paid, ...refused] = [paying, refusing].flatMap(hopsAt);
        const [committing, ...refunds] = hopsAt(deployment);
        expect(refused.map(({ exitCode }) => exitCode)).toEqual([Code.alreadyPaid, Code.notEligible, Code.notEligible]);
        expect(paid.gas).toBeLessThanOrEqual(GAS.claim);
        refused.forEach((hop, index) => {
            expect(hop.gas + refunds[index].gas).toBeLessThanOrEqual(GAS.claim);
            expect(refunds[index]).toMatchObject({ actionCode: 0, out: { length: 1 } });
        });
        const small = [
            ...sizesSent(committing).slice(0, Limit.claims),
            ...[paid, ...refused, ...refunds].flatMap(sizesSent),
        ];
        small.forEach((size) => expectWithin('claim', size, SIZE.entry));

        expect(committing.out.length + hopsAt(acme)[1].out.length).toBe(LATER_MESSAGES);
        const prices = pricesOn(chain);
        expect(prices.hop(Cell.EMPTY)).toBeGreaterThan(prices.claim + prices.forwarding(SIZE.entry));
    });

    test('a replay guard holds 32 messages within its bounds, refuses the next, and drains as they expire', async () => {
        const { acme, chain } = fixture;
        const endorse = (validUntil: number) =>
            fixture.deliver(acme.author, fixture.describe(acme.author, acme, largest.endorse, { validUntil }));
        for (const count of times(Limit.guard - 1, (index) => index + 1)) {
            // Expiries that differ each in another bit make the deepest dictionary.
            await endorse(START_TIME + (count > 1 ? 2 ** (count - 2) : 0));
            await expectAccountWithin('guard', acme, plus(SIZE.record, SIZE.guarded, count));
        }
        await writeAtExactPrice(acme.author, acme, largest.validate);
        expect(await guardedMessages(fixture, acme)).toBe(Limit.guard);
        expectBounced(await endorse(START_TIME + 3), ReceiverExitCode.guardFull);

        chain.now += 303;
        const pruning = await expectLogged(fixture, acme.author, acme, largest.describeValidator);
        await expectWithinBounds(pruning, changeCell(largest.describeValidator));
        expect(await guardedMessages(fixture, acme)).toBe(Limit.guard - 1);
    });
});

describe('rent', () => {
    rewindAfterEach(() => fixture.verifiers);

    test.each(['emulator', 'mainnet'] as const)(
        'at %s prices lasts 20 years in each account of a write',
        async (list) => {
            const { chain, root, deployment } = fixture;
            chain.setConfig(networkConfig(list));
            (await contractAt(root)).balance = 0n;
            const { first, second } = await expectLogged(fixture, wallet(FUNDER), root, largest.createProject);
            await fixture.commit(wallet(FUNDER), deployment, largest.fundBounty);

            chain.now += TWENTY_YEARS;
            const bounty = root.bounty(deployment.address, 1);
            for (const account of [first, first.account, second, second.account, bounty]) {
                const before = await fixture.balance(account);
                const { rent } = await send(chain, { from: STRANGER, to: account.address, bounce: false });
                const prepaid = account === bounty ? before - escrowOf(largest.fundBounty) : before;
                expect(rent).toBeLessThanOrEqual(prepaid);
                expect(rent).toBeGreaterThan(prepaid / 2n);
            }
        },
    );

    test('is topped up on the path of a write, and what a record has beyond it stays', async () => {
        const { chain, checker, deployment } = fixture;
        await send(chain, { from: STRANGER, to: checker.address, value: 5n * pricesOn(chain).record() });
        chain.now += TWENTY_YEARS / 2;
        await expectLogged(fixture, checker.author, checker, sampleChanges(deployment.key).validate);
        expect(await fixture.balance(deployment)).toBe(pricesOn(chain).record());
        expect(await fixture.balance(checker)).toBeGreaterThan(5n * pricesOn(chain).record());
    });
});
