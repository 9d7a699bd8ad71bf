// What happens between records: forgeries, and each hop that can fail.
import { beginCell, contractAddress, toNano } from '@ton/core';
import { internal } from '@ton/sandbox';
import { configWithPrices } from '../../../src/localnet/config';
import { ValidationExitCode as Code, ValidationRegistry } from '../../../src/validation';
import { ValidationOp as Op } from '../../../wrappers/validation/constants';
import { send, summarise, YEAR } from '../../support/chain';
import { expectBounced, NOT_ENOUGH_COINS } from '../../support/outcomes';
import { networkConfig } from '../../support/prices';
import { rewindAfterEach, STRANGER } from '../../support/registry';
import { Changes, sampleChanges } from '../support/changes';
import {
    AMPLE,
    changeCell,
    CHECKER,
    deployPopulated,
    OWNER,
    PopulatedFixture,
    recordInit,
    validationCode,
    wallet,
    writeBody,
} from '../support/fixture';
import {
    bodiesFor,
    expectHop,
    expectLogged,
    expectRelayRefunded,
    message,
    pointerTo,
    RecordName,
    rightfulWriter,
    stepThrough,
} from '../support/outcomes';
import { pricesOn } from '../support/prices';
import { DEPLOYMENT } from '../support/samples';

/** What a bounce gives as its exit code when no code ran. */
const [NO_STATE, BAD_STATE] = [-1, -2];
/** An action code. */
const CANNOT_PAY_FOR_MESSAGE = 40;

let fixture: PopulatedFixture;
let changes: Changes;
let names: Record<'checker' | 'deployment', RecordName>;
const bodies = bodiesFor(wallet(CHECKER));

beforeAll(async () => {
    fixture = await deployPopulated();
    changes = sampleChanges(fixture.deployment.key);
    names = {
        checker: { kind: 'validator', key: fixture.checker.key },
        deployment: { kind: 'deployment', key: fixture.deployment.key },
    };
});
rewindAfterEach(() => fixture.verifiers);

const validate = (value = AMPLE) => fixture.write(CHECKER, fixture.checker, changes.validate, { value });
const counts = () =>
    Promise.all(
        [fixture.checker, fixture.deployment].map(async (record) => (await fixture.recordState(record))?.count),
    );
const setBalance = async ({ address }, balance: bigint) =>
    void ((await fixture.chain.getContract(address)).balance = balance);
const rentDue = async ({ address }) =>
    (await fixture.chain.getContract(address)).account.account.storageStats.duePayment;

const relayOfValidation = () => bodies.relay(names.checker, changeCell(changes.validate));
const relayOfPointer = () => bodies.relay(names.deployment, pointerTo(names.deployment, 1));
const fromChecker = (value: bigint) =>
    send(fixture.chain, {
        from: fixture.checker.address,
        to: fixture.deployment.address,
        body: relayOfValidation(),
        value,
    });
const fromDeployment = (value: bigint) =>
    send(fixture.chain, {
        from: fixture.deployment.address,
        to: fixture.checker.address,
        body: relayOfPointer(),
        value,
    });

/** A validation with exactly its price, one transaction at a time. */
function stepThroughValidation() {
    const { chain, checker } = fixture;
    const value = pricesOn(chain).write(changeCell(changes.validate));
    return stepThrough(chain, { from: CHECKER, to: checker.address, body: writeBody(changes.validate), value });
}

describe('a relay is refused', () => {
    test('from any address but that of the record that it names', async () => {
        const { chain, checker, acme, deployment, root, verifiers } = fixture;
        const otherRoot = ValidationRegistry.createFromConfig(
            { verifierRegistry: verifiers.address, salt: 1 },
            validationCode(),
        );
        const cousin = otherRoot.record('validator', checker.key);
        for (const from of [CHECKER, acme.address, root.address, cousin.address]) {
            for (const [{ address: to }, body] of [
                [deployment, relayOfValidation()],
                [checker, relayOfPointer()],
            ] as const) {
                expectBounced(await send(chain, { from, to, body, value: AMPLE }), Code.wrongSender);
            }
        }
    });

    test('from a look-alike that runs the same code, deployed as if it were open', async () => {
        const init = recordInit(fixture, 'validator', fixture.checker.key, 1, beginCell().storeUint(0, 17).endCell());
        const outcome = await fixture.write(CHECKER, { address: contractAddress(0, init) }, changes.validate, { init });
        expectRelayRefunded(outcome, wallet(CHECKER), Code.wrongSender);
        expect(await counts()).toEqual([1, 1]);
    });
});

describe('no log changes, and the payer is refunded, when the second record', () => {
    test.each(['createProject', 'registerValidator', 'addDeployment'] as const)('exists already: %s', async (kind) => {
        const [author, record] =
            kind === 'registerValidator' ? [wallet(CHECKER), fixture.root] : rightfulWriter(fixture, kind);
        const again = {
            createProject: { ...changes.createProject, id: 1n },
            registerValidator: changes.registerValidator,
            addDeployment: { ...changes.addDeployment, profile: DEPLOYMENT },
        };
        const before = await fixture.recordState(record);
        const outcome = await fixture.writeAs(author, record, again[kind]);
        expectRelayRefunded(outcome, author, Code.alreadyExists);
        expect(await fixture.recordState(record)).toMatchObject({ head: before.head, balance: before.balance });
    });

    test('does not exist, or is only an initial state', async () => {
        const attempt = () => fixture.write(CHECKER, fixture.checker, { ...changes.validate, deployment: 1n });
        expectRelayRefunded(await attempt(), wallet(CHECKER), NO_STATE);

        const init = recordInit(fixture, 'deployment', 1n);
        await send(fixture.chain, { from: STRANGER, to: contractAddress(0, init), init });
        expectRelayRefunded(await attempt(), wallet(CHECKER), Code.noSuchRecord);
        expect(await counts()).toEqual([1, 1]);
    });

    test('is frozen, and it cannot then be made anew', async () => {
        await setBalance(fixture.deployment, 0n);
        fixture.chain.now += 10 * YEAR;
        const outcome = await validate();
        expect(outcome.all[1].transaction.endStatus).toBe('frozen');
        expectRelayRefunded(outcome, wallet(CHECKER), NO_STATE);

        const anew = await fixture.write(OWNER, fixture.project, { ...changes.addDeployment, profile: DEPLOYMENT });
        expectRelayRefunded(anew, wallet(OWNER), BAD_STATE);
        expect(await counts()).toEqual([1, undefined]);
    });

    test('finds that prices have risen while the relay was in flight', async () => {
        const { chain } = fixture;
        const next = await stepThroughValidation();
        const first = await next();
        chain.setConfig(networkConfig('tripled'));
        expectRelayRefunded({ all: [first, await next(), await next()] }, wallet(CHECKER), Code.insufficientValue);
        expect(await counts()).toEqual([1, 1]);
    });
});

test('the second record wants its share of the price and its unpaid rent, to the nanoton', async () => {
    const { chain, deployment } = fixture;
    const prices = pricesOn(chain);
    await setBalance(deployment, 0n);
    chain.now += YEAR;
    await fromChecker(toNano('0.05'));
    const debt = await rentDue(deployment);
    expect(debt).toBeGreaterThan(0n);

    const share = prices.relay(changeCell(changes.validate)) + debt;
    expectBounced(await fromChecker(share - 1n), Code.insufficientValue);
    await fromChecker(share);
    expect(await counts()).toEqual([2, 2]);
    expect(await fixture.balance(deployment)).toBe(prices.record() + debt);
});

describe('a first record in debt', () => {
    beforeEach(async () => {
        await setBalance(fixture.checker, 0n);
        fixture.chain.now += 2 * YEAR;
    });

    test('is left with its debt paid and 20 years of rent', async () => {
        await validate();
        expect(await counts()).toEqual([2, 2]);
        expect(await rentDue(fixture.checker)).toBeFalsy();
        expect(await fixture.balance(fixture.checker)).toBe(pricesOn(fixture.chain).record());
    });

    test('bounces a write whose whole value the debt would take', async () => {
        await send(fixture.chain, { from: STRANGER, to: fixture.checker.address, value: 1n });
        fixture.chain.setConfig(configWithPrices({ scale: (price) => price / 100n, bit: 0n, cell: 1n }));
        const value = pricesOn(fixture.chain).write(changeCell(changes.validate));
        expect(await rentDue(fixture.checker)).toBeGreaterThan(value);
        expectBounced(await validate(value), 0, CANNOT_PAY_FOR_MESSAGE);
    });
});

describe('once the second record has committed', () => {
    test('the pointer is logged though prices triple on its way', async () => {
        const { chain, checker } = fixture;
        const next = await stepThroughValidation();
        await next();
        await next();
        chain.setConfig(networkConfig('tripled'));
        const hops = [await next(), await next(), await next()];
        expect(hops.map(({ exitCode, actionCode }) => [exitCode, actionCode])).toEqual([
            [0, 0],
            [0, 0],
            [0, 0],
        ]);
        expect(await fixture.log(checker)).toMatchObject([{}, { author: { verifierId: null } }]);
    });

    test("the first pays for the pointer's entry from its own rent, if the value covers only gas", async () => {
        const prices = pricesOn(fixture.chain);
        const outcome = await fromDeployment(prices.gas(25_000));
        expect(outcome).toMatchObject({ exitCode: 0, actionCode: 0 });
        const entry = prices.entry(pointerTo(names.deployment, 1));
        expect(outcome.out.map(({ value }) => value)).toEqual([entry]);
        expect(outcome.balanceChange).toBe(outcome.value - outcome.fees - entry);
        expect(await counts()).toEqual([2, 1]);
    });

    test('the first counts no entry that it cannot pay for at all', async () => {
        await setBalance(fixture.checker, 0n);
        expectBounced(await fromDeployment(pricesOn(fixture.chain).gas(25_000)), 0, NOT_ENOUGH_COINS);
        expect(await counts()).toEqual([1, 1]);
    });
});

test('a bounty that cannot be opened stays in the log, and its escrow goes back', async () => {
    const { chain, deployment, root } = fixture;
    const next = await stepThrough(chain, {
        from: CHECKER,
        to: deployment.address,
        body: writeBody(changes.fundBounty),
    });
    const { out } = await next();
    await next();
    // No way is known to bring this about, so the test fills the account in the deployment's name.
    const { address: to } = root.bounty(deployment.address, 1);
    const data = beginCell().storeAddress(deployment.address).storeUint(1, 32).storeBit(0).endCell();
    await send(chain, {
        from: deployment.address,
        to,
        body: out[1].body,
        init: { code: validationCode().bounty, data },
    });

    const [refused, , refund] = [await next(), await next(), await next()];
    const value = out[1].value - refused.fees - refund.fees;
    expectHop(refund, [message(CHECKER, bodies.refund(Op.openBounty, Code.alreadyExists), value)]);
    expect(await counts()).toEqual([1, 2]);
});

test('a bounce that cannot pay for its refund stays as rent', async () => {
    const { chain, checker, deployment } = fixture;
    const [, refused, refund] = (await fixture.write(CHECKER, checker, { ...changes.validate, deployment: 1n })).all;
    const value = pricesOn(chain).gas(refund.gas);
    const bounce = { from: deployment.address, to: checker.address, body: refused.out[0].body, value };
    const { transactions } = await chain.sendMessage(internal({ ...bounce, bounce: false, bounced: true }));
    expect(summarise(transactions[0])).toMatchObject({ exitCode: 0, actionCode: NOT_ENOUGH_COINS, out: [] });
});

test('where storage is free, a record passes on all that it has and lives on', async () => {
    const { chain, checker, deployment } = fixture;
    chain.setConfig(configWithPrices({ scale: (price) => price, bit: 0n, cell: 0n }));
    await Promise.all([checker, deployment].map((record) => setBalance(record, 0n)));
    await expectLogged(fixture, checker.author, checker, changes.validate);
});
