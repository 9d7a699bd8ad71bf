import { beginCell, Cell, Dictionary, toNano } from '@ton/core';
import { buildDescription, buildOutgoingMessage, type MessageDescription, ReceiverExitCode } from '../../../../src';
import { Tally } from '../../../../src/testing';
import { send, START_TIME, YEAR } from '../../../support/chain';
import { contractCode, LANGUAGES } from '../../../support/code';
import { CELL_UNDERFLOW, expectBounced, expectRefunded, NOT_ENOUGH_COINS } from '../../../support/outcomes';
import { extended } from '../../../support/raw-cells';
import { ADMIN, deployRegistry, RegistryFixture, rewindAfterEach, SENDER, STRANGER } from '../../../support/registry';

const GRACE = 300;
const CAPACITY = 5;
let fixture: RegistryFixture;
let keys;
let tally;
const tallies = {};

beforeAll(async () => {
    fixture = await deployRegistry();
    ({ keys } = await fixture.register('acme'));
    const config = { registry: fixture.address, verifier: 'acme', admin: ADMIN, capacity: CAPACITY };
    for (const [, language] of LANGUAGES) {
        const contract = Tally.createFromConfig(config, contractCode(`Tally${language}`));
        const deployed = await send(fixture.chain, { from: STRANGER, to: contract.address, init: contract.init });
        expect(deployed).toMatchObject({ exitCode: 0, out: [] });
        tallies[language] = fixture.chain.openContract(contract);
    }
});
rewindAfterEach(() => fixture);

const add = (amount: number, validUntil = START_TIME + 600) =>
    fixture.describe('acme', { target: tally.address, payload: Tally.payload(amount), validUntil });

/** The registry's message arriving at `time`, however long ago it was forwarded. */
async function deliverAt(time: number, description: MessageDescription, value = toNano(1)) {
    fixture.chain.now = time;
    const body = buildOutgoingMessage({ kind: 'verified', description, admin: ADMIN });
    return send(fixture.chain, { from: fixture.address, to: tally.address, body, value });
}

const exitCodeAt = async (time: number, description: MessageDescription) =>
    (await deliverAt(time, description)).exitCode;

/** The keys in the stored guard, whose count must agree. */
async function remembered() {
    const guard = (await fixture.storage(tally.address)).refs[0].beginParse();
    const count = guard.loadUint(16);
    const seen = guard.loadDict(Dictionary.Keys.BigUint(256), Dictionary.Values.BitString(0)).keys();
    guard.endParse();
    expect(seen).toHaveLength(count);
    return seen;
}

const expiries = async () => (await remembered()).map((key) => Number(key >> 224n) - START_TIME);

async function fill() {
    for (let index = 1; index <= CAPACITY; index++) {
        expect(await exitCodeAt(START_TIME, add(1, START_TIME + index))).toBe(0);
    }
}

describe.each(LANGUAGES)('in %s', (_, language) => {
    beforeAll(() => {
        tally = tallies[language];
    });

    test('a message takes effect and its change goes to the sender; a replay is refunded', async () => {
        const first = await fixture.forward(add(42), keys);
        const [, atTally] = first.all;
        expect(atTally).toMatchObject({ exitCode: 0, actionCode: 0 });
        expect(atTally.out).toMatchObject([{ value: first.value - first.fees - atTally.fees, bounce: false }]);
        expect(atTally.out[0].to.equals(SENDER) && atTally.out[0].body.equals(Cell.EMPTY)).toBe(true);

        expectRefunded(await fixture.forward(add(42), keys), add(42), ReceiverExitCode.replayed);
        expect(await tally.getTotal()).toBe(42n);

        const key = beginCell()
            .storeUint(START_TIME + 600, 32)
            .storeBuffer(buildDescription(add(42)).hash().subarray(0, 28));
        expect(await remembered()).toEqual([key.asSlice().loadUintBig(256)]);
    });

    test('messages that differ in payload or in expiry each take effect', async () => {
        for (const description of [add(1), add(2), add(1, START_TIME + 601)]) {
            expect(await exitCodeAt(START_TIME, description)).toBe(0);
        }
        expect(await tally.getTotal()).toBe(4n);
    });

    test('a first delivery is taken to the last second of grace, and not after', async () => {
        expect(await exitCodeAt(START_TIME + 600 + GRACE, add(1))).toBe(0);
        expect(await exitCodeAt(START_TIME + 601 + GRACE, add(2))).toBe(ReceiverExitCode.tooLate);
        expect(await tally.getTotal()).toBe(1n);
    });

    test('a second delivery has no effect, however late and whatever was pruned meanwhile', async () => {
        expect(await exitCodeAt(START_TIME, add(7))).toBe(0);
        const lastSecond = START_TIME + 600 + GRACE;
        for (const time of [START_TIME, lastSecond, lastSecond + 1, START_TIME + YEAR]) {
            expect(await exitCodeAt(time, add(0, time))).toBe(0);
            const refusal = time <= lastSecond ? ReceiverExitCode.replayed : ReceiverExitCode.tooLate;
            expect(await exitCodeAt(time, add(7))).toBe(refusal);
        }
        expect(await expiries()).not.toContain(600);
        expect(await tally.getTotal()).toBe(7n);
    });

    test('a full guard refuses rather than forgets, until an entry is past its grace', async () => {
        await fill();
        expectRefunded(await fixture.forward(add(9), keys), add(9), ReceiverExitCode.guardFull);
        expect(await exitCodeAt(START_TIME + 1 + GRACE, add(9))).toBe(ReceiverExitCode.guardFull);
        expect(await exitCodeAt(START_TIME + 1 + GRACE, add(1, START_TIME + 1))).toBe(ReceiverExitCode.replayed);
        expect(await expiries()).toEqual([1, 2, 3, 4, 5]);

        expect(await exitCodeAt(START_TIME + 2 + GRACE, add(9))).toBe(0);
        expect(await expiries()).toEqual([2, 3, 4, 5, 600]);
    });

    test('each message prunes the two oldest entries at most', async () => {
        await fill();
        const later = START_TIME + 10_000;
        await deliverAt(later, add(1, later));
        expect(await expiries()).toEqual([3, 4, 5, 10_000]);
        await deliverAt(later, add(2, later));
        expect(await expiries()).toEqual([5, 10_000, 10_000]);
        await deliverAt(2 * later, add(3, 2 * later));
        await deliverAt(2 * later, add(4, 2 * later));
        expect(await remembered()).toHaveLength(2);
    });

    test('a guard that is over a lowered capacity does not grow, and is not locked', async () => {
        await fill();
        const contract = await fixture.chain.getContract(tally.address);
        const data = await fixture.storage(tally.address);
        const lowered = beginCell()
            .storeBits(data.bits.substring(0, data.bits.length - 16))
            .storeUint(2, 16);
        const { account } = contract;
        account.account.storage.state.state.data = lowered.storeRef(data.refs[0]).endCell();
        contract.account = account;
        expect(await exitCodeAt(START_TIME, add(9))).toBe(ReceiverExitCode.guardFull);

        const later = START_TIME + 10_000;
        for (const amount of [1, 2, 3]) {
            expect(await exitCodeAt(later, add(amount, later))).toBe(0);
        }
        expect(await exitCodeAt(later, add(4, later))).toBe(ReceiverExitCode.guardFull);
        expect(await expiries()).toEqual([10_000, 10_000, 10_000]);
    });

    test('a lone entry is pruned too', async () => {
        await deliverAt(START_TIME, add(1));
        await deliverAt(START_TIME + 10_000, add(1, START_TIME + 10_000));
        expect(await expiries()).toEqual([10_000]);
    });

    test('a message that fails after the guard is not remembered', async () => {
        const malformed = { ...add(1), payload: extended(Tally.payload(1), '0') };
        expectRefunded(await fixture.forward(malformed, keys), malformed, CELL_UNDERFLOW);

        const start = fixture.chain.snapshot();
        const { fees } = await deliverAt(START_TIME, add(1));
        await fixture.chain.loadFrom(start);
        const starved = await deliverAt(START_TIME, add(1), fees - 1n);
        expect(starved).toMatchObject({ exitCode: 0, actionCode: NOT_ENOUGH_COINS });
        expect(starved.transaction.description).toHaveProperty('bouncePhase.type');

        expect(await remembered()).toEqual([]);
        expect(await exitCodeAt(START_TIME, add(1))).toBe(0);
    });

    test('the example pins its verifier and admin', async () => {
        const other = await fixture.register('other');
        const description = { ...add(1), verifierId: fixture.describe('other').verifierId };
        expectRefunded(await fixture.forward(description, other.keys), description, ReceiverExitCode.wrongVerifier);

        const body = buildOutgoingMessage({ kind: 'verified', description: add(1), admin: STRANGER });
        const outcome = await send(fixture.chain, { from: fixture.address, to: tally.address, body });
        expect(outcome.exitCode).toBe(ReceiverExitCode.wrongAdmin);
    });

    test('the example refuses a verified body from anyone but the registry', async () => {
        const body = buildOutgoingMessage({ kind: 'verified', description: add(1), admin: ADMIN });
        expectBounced(
            await send(fixture.chain, { from: STRANGER, to: tally.address, body }),
            ReceiverExitCode.notFromRegistry,
        );
    });
});
