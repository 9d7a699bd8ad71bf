import { beginCell, Cell, toNano } from '@ton/core';
import {
    type Author,
    type BountyTerms,
    ValidationExitCode as Code,
    ValidationLimit as Limit,
    validatorKey,
} from '../../../src/validation';
import { parsePrices } from '../../../wrappers/common/prices';
import { ValidationOp as Op } from '../../../wrappers/validation/constants';
import { send, START_TIME, YEAR } from '../../support/chain';
import { testAddress } from '../../support/keys';
import { CELL_UNDERFLOW, expectBounced, NOT_ENOUGH_COINS } from '../../support/outcomes';
import { bits, extended, rawBody, rawCell } from '../../support/raw-cells';
import { ADMIN, rewindAfterEach, STRANGER } from '../../support/registry';
import { sampleChanges, times } from '../support/changes';
import {
    beginBody,
    changeCell,
    CHECKER,
    deployPopulated,
    FUNDER,
    OWNER,
    PopulatedFixture,
    staked,
    validationCode,
    wallet,
} from '../support/fixture';
import { bodiesFor, CLOSE_BOUNTY, expectHop, expectLogged, message } from '../support/outcomes';
import { GAS, pricesOn } from '../support/prices';

const REWARD = toNano(2);
const DEADLINE = START_TIME + 1000;
const [CHECKER_KEY, ACME_KEY, OWNER_KEY] = [wallet(CHECKER), staked('acme'), wallet(OWNER)].map(validatorKey);
// The first two keys are below and above any other.
const TERMS = {
    reward: REWARD,
    places: 2,
    deadline: DEADLINE,
    eligible: [0n, 2n ** 256n - 1n, CHECKER_KEY, ACME_KEY, OWNER_KEY],
};

let fixture: PopulatedFixture;

const bountyAt = (index: number) => fixture.chain.openContract(fixture.root.bounty(fixture.deployment.address, index));
const state = (index = 1) => bountyAt(index).getBounty();
const setBalance = async (balance: bigint) =>
    void ((await fixture.chain.getContract(bountyAt(1).address)).balance = balance);

const fund = (terms: Partial<BountyTerms> = {}) =>
    expectLogged(fixture, wallet(FUNDER), fixture.deployment, { kind: 'fundBounty', terms: { ...TERMS, ...terms } });

const toBounty = (from, body: Cell, value = toNano(1)) =>
    send(fixture.chain, { from, to: bountyAt(1).address, body, value });
const close = (value?: bigint) => toBounty(STRANGER, CLOSE_BOUNTY, value);
/** The deployment's message, without the validation that leads to it. */
const claim = (author: Author) =>
    toBounty(fixture.deployment.address, bodiesFor(author).claim, pricesOn(fixture.chain).claim);
const claimCode = async (author: Author) => (await claim(author)).exitCode;

/** Logs a validation that claims `bounties`. */
function validate({ author, address }: { author: Author; address }, bounties: number[], success = true) {
    const change = { ...sampleChanges(fixture.deployment.key).validate, success, comment: 'Why', bounties };
    return expectLogged(fixture, author, { address }, change);
}

beforeAll(async () => {
    fixture = await deployPopulated();
    await fund();
});

describe('terms are refused with', () => {
    const rawTerms = ({ reward, places, deadline }: BountyTerms) =>
        beginCell()
            .storeUint(11, 8)
            .storeCoins(reward)
            .storeUint(places, 8)
            .storeUint(deadline, 32)
            .storeRef(rawCell(`${bits(1, 256)}1`, rawCell(`${bits(2, 256)}0`)))
            .endCell();

    test.each([
        ['no reward', { reward: 0n }, Code.badBountyTerms],
        ['no places', { places: 0 }, Code.badBountyTerms],
        ['more places than are eligible', { places: 3 }, Code.badBountyTerms],
        ['a deadline of now', { deadline: START_TIME }, Code.badBountyTerms],
        ['a deadline a second too far', { deadline: START_TIME + Limit.bountySeconds + 1 }, Code.badBountyTerms],
        ['more coins than there are', { reward: 2n ** 120n - 1n }, Code.insufficientValue],
    ])('%s', async (_, terms, code) => {
        expectBounced(await fixture.write(FUNDER, fixture.deployment, rawTerms({ ...TERMS, ...terms })), code);
    });
});

describe('an open bounty', () => {
    test('holds its terms, its escrow and its rent', async () => {
        const { funder, ...rest } = await state();
        expect([funder.equals(FUNDER), rest]).toEqual([true, { ...TERMS, placesLeft: 2, paid: [] }]);
        const prices = pricesOn(fixture.chain);
        const endowment = prices.bounty(changeCell({ kind: 'fundBounty', terms: TERMS }));
        expect(await fixture.balance(bountyAt(1))).toBeGreaterThan(2n * REWARD + endowment - prices.gas(GAS.fill));
    });

    const opening = bodiesFor(wallet(STRANGER)).openBounty(changeCell(sampleChanges().fundBounty));

    test.each([
        ['a claim from the validator itself', () => CHECKER, bodiesFor(wallet(CHECKER)).claim, Code.wrongSender],
        [
            "a claim from the validator's record",
            () => fixture.checker.address,
            bodiesFor(wallet(CHECKER)).claim,
            Code.wrongSender,
        ],
        ['new terms from a stranger', () => STRANGER, opening, Code.wrongSender],
        ['new terms from its deployment', () => fixture.deployment.address, opening, Code.alreadyExists],
        ['a comment', () => STRANGER, rawBody(0, ''), Code.unknownOp],
        ['an op between its own', () => STRANGER, rawBody(Op.relay, ''), Code.unknownOp],
        ['the greatest op', () => STRANGER, rawBody(0xffffffff, ''), Code.unknownOp],
        ['a close with more in it', () => STRANGER, extended(CLOSE_BOUNTY, '0'), CELL_UNDERFLOW],
    ])('refuses %s', async (_, from, body, code) => {
        expectBounced(await toBounty(from(), body), code);
    });
});

describe('in its life, a bounty', () => {
    rewindAfterEach(() => fixture.verifiers);

    test.each([
        ['the least reward, one place and the next second', { reward: 1n, places: 1, deadline: START_TIME + 1 }],
        ['a place for each, and the furthest deadline', { places: 5, deadline: START_TIME + Limit.bountySeconds }],
    ])('may have %s', async (_, terms) => {
        await fund(terms);
        expect(await state(2)).toMatchObject({ ...terms, placesLeft: terms.places });
    });

    test("pays the same for a success and a failure, and a staked validator's reward to its admin", async () => {
        const before = await fixture.balance(bountyAt(1));
        for (const [validator, payee, success] of [
            [fixture.checker, CHECKER, true],
            [fixture.acme, ADMIN, false],
        ] as const) {
            const [hop] = (await validate(validator, [1], success)).hopsAt(bountyAt(1));
            const value = REWARD + pricesOn(fixture.chain).claim - hop.fees;
            expectHop(hop, [message(payee, bodiesFor(validator.author).reward, value)]);
        }
        expect(await state()).toMatchObject({ placesLeft: 0, paid: [CHECKER_KEY, ACME_KEY] });
        expect(await fixture.balance(bountyAt(1))).toBe(before - 2n * REWARD);

        expect(await claimCode(wallet(OWNER))).toBe(Code.noPlacesLeft);
        fixture.chain.now = DEADLINE + 1;
        expectBounced(await close(), Code.noPlacesLeft);
    });

    test('leaves a validation standing when its claims fail, and their value goes back to the payer', async () => {
        await fund({ places: 1, eligible: [ACME_KEY] });
        const { hopsAt } = await validate(fixture.checker, [1, 1, 2, 0]);
        const refused = [hopsAt(bountyAt(1))[1], ...hopsAt(bountyAt(2)), ...hopsAt(bountyAt(0))];
        const refunds = hopsAt(fixture.deployment).slice(1);
        const NO_STATE = -1;
        [Code.alreadyPaid, Code.notEligible, NO_STATE].forEach((code, index) => {
            const value = pricesOn(fixture.chain).claim - refused[index].fees - refunds[index].fees;
            expectHop(refunds[index], [
                message(CHECKER, bodiesFor(wallet(CHECKER)).refund(Op.claimBounty, code), value),
            ]);
        });
        expect(await state()).toMatchObject({ placesLeft: 1, paid: [CHECKER_KEY] });
    });

    test('pays a validator once, at the last of 32 places or listed twice', async () => {
        await fund({ eligible: [...times(Limit.eligible - 1, BigInt), CHECKER_KEY] });
        const key = bits(CHECKER_KEY, 256);
        const { bits: fields } = changeCell({ kind: 'fundBounty', terms: TERMS });
        await fixture.write(
            FUNDER,
            fixture.deployment,
            new Cell({ bits: fields, refs: [rawCell(`${key}1`, rawCell(`${key}0`))] }),
        );

        const { hopsAt } = await validate(fixture.checker, [2, 2, 3, 3]);
        for (const index of [2, 3]) {
            expect(hopsAt(bountyAt(index)).map(({ exitCode }) => exitCode)).toEqual([0, Code.alreadyPaid]);
            expect(await state(index)).toMatchObject({ placesLeft: 1, paid: [CHECKER_KEY] });
        }
    });

    test('pays up to its deadline, and can be closed from the next second, once', async () => {
        fixture.chain.now = DEADLINE;
        expectBounced(await close(), Code.beforeDeadline);
        expect(await claimCode(wallet(CHECKER))).toBe(0);

        fixture.chain.now = DEADLINE + 1;
        expectBounced(await claim(staked('acme')), Code.pastDeadline);
        await expectClosed(REWARD);
        expect(await state()).toMatchObject({ placesLeft: 0, paid: [CHECKER_KEY] });
        expectBounced(await close(), Code.noPlacesLeft);
    });

    const returned = (rest: bigint, funder = FUNDER) => message(funder, beginBody(Op.bountyReturned).endCell(), rest);

    /** The funder got `rest`, the caller all but the fees, and the bounty kept its rent. */
    async function expectClosed(rest: bigint) {
        const outcome = await close();
        expectHop(outcome, [
            returned(rest),
            message(STRANGER, bodiesFor(wallet(STRANGER)).excesses, outcome.value - outcome.fees),
        ]);
        expect(outcome.balanceChange).toBe(-rest - outcome.rent);
        return outcome;
    }

    test('returns its whole escrow after 20 years', async () => {
        fixture.chain.now += 20 * YEAR;
        await expectClosed(2n * REWARD);
    });

    test('that rent has eaten into pays no part of a reward, and returns what it has', async () => {
        await setBalance(REWARD / 2n);
        expectBounced(await claim(wallet(CHECKER)), 0, NOT_ENOUGH_COINS);
        expect(await state()).toMatchObject({ placesLeft: 2, paid: [] });

        fixture.chain.now = DEADLINE + 1;
        await close(1n);
        await setBalance(REWARD / 2n);
        await expectClosed(REWARD / 2n);
        expect(await state()).toMatchObject({ placesLeft: 0 });
    });

    test("is closed at the caller's cost, never the funder's", async () => {
        const { chain, deployment } = fixture;
        // A message to the masterchain costs more than a bounce.
        const funder = testAddress('far', -1);
        await fixture.commit(wallet(funder), deployment, { kind: 'fundBounty', terms: TERMS });
        chain.now = DEADLINE + 1;
        const closeWith = (value: bigint) =>
            send(chain, { from: STRANGER, to: bountyAt(2).address, body: CLOSE_BOUNTY, value });

        const { gas } = await closeWith(toNano('0.005'));
        const least = pricesOn(chain).gas(gas) + parsePrices(chain.config, chain.now).masterchain.forwarding.lumpFee;
        expectBounced(await closeWith(least - 1n), 0, NOT_ENOUGH_COINS);
        expectHop(await closeWith(least), [returned(2n * REWARD, funder)]);
    });

    test('that a stranger deploys in advance does nothing until its deployment opens it', async () => {
        const { chain, deployment } = fixture;
        const data = beginCell().storeAddress(deployment.address).storeUint(2, 32).storeBit(0).endCell();
        const early = { from: STRANGER, to: bountyAt(2).address, init: { code: validationCode().bounty, data } };
        await send(chain, early);
        const opening = bodiesFor(wallet(STRANGER)).openBounty(changeCell(sampleChanges().fundBounty));
        expectBounced(await send(chain, { ...early, body: opening }), Code.wrongSender);
        expectBounced(await send(chain, { ...early, body: CLOSE_BOUNTY }), Code.noSuchRecord);
        const body = bodiesFor(wallet(CHECKER)).claim;
        expectBounced(await send(chain, { ...early, from: deployment.address, body }), Code.noSuchRecord);
        expect(await state(2)).toBeNull();

        await fund();
        expect(await state(2)).toMatchObject({ ...TERMS, placesLeft: 2 });
    });
});
