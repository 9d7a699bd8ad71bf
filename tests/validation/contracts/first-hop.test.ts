// Who may write what, and where.
import { Cell, contractAddress } from '@ton/core';
import { buildOutgoingMessage, ReceiverExitCode } from '../../../src';
import { ValidationExitCode as Code, validatorKey } from '../../../src/validation';
import { ValidationOp as Op } from '../../../wrappers/validation/constants';
import { send } from '../../support/chain';
import { testAddress } from '../../support/keys';
import { CELL_UNDERFLOW, expectBounced, expectRefunded } from '../../support/outcomes';
import { bits, extended, rawBody, rawCell } from '../../support/raw-cells';
import { ADMIN, rewindAfterEach, STRANGER } from '../../support/registry';
import { Changes, HEIR, sampleChanges, times } from '../support/changes';
import {
    AMPLE,
    changeCell,
    CHECKER,
    deployPopulated,
    OWNER,
    PopulatedFixture,
    recordInit,
    staked,
    wallet,
    writeBody,
} from '../support/fixture';
import { exitCodes, expectLogged, expectRelayRefunded, pointerTo, secondRecord } from '../support/outcomes';

let fixture: PopulatedFixture;
let changes: Changes;

beforeAll(async () => {
    fixture = await deployPopulated();
    changes = sampleChanges(fixture.deployment.key);
});

const EVERY_TAG: Record<string, Cell> = {
    'the tag 0': rawCell(bits(0, 8)),
    ...Object.fromEntries(Object.values(sampleChanges()).map((change) => [change.kind, changeCell(change)])),
    pointer: pointerTo({ kind: 'project', key: 1n }, 0),
    'the tag 13': rawCell(bits(13, 8)),
};
const allBut = (...kinds: string[]) => Object.keys(EVERY_TAG).filter((kind) => !kinds.includes(kind));

const OF_PROJECT = ['describeProject', 'describeProofVerifier', 'addDeployment', 'offerOwnership', 'acceptOwnership'];
const OF_VALIDATOR = ['describeValidator', 'endorse', 'validate'];
const ACME = staked('acme');

test.each([
    ['root', 'a wallet', wallet(OWNER), allBut('createProject', 'registerValidator'), Code.wrongRecord],
    ['project', 'its owner', wallet(OWNER), allBut(...OF_PROJECT), Code.wrongRecord],
    ['deployment', 'a wallet', wallet(OWNER), allBut('fundBounty'), Code.wrongRecord],
    ['checker', 'itself', wallet(CHECKER), allBut(...OF_VALIDATOR), Code.wrongRecord],
    ['acme', 'itself', ACME, allBut(...OF_VALIDATOR), Code.wrongRecord],
    ['root', 'a staked verifier', ACME, allBut('registerValidator'), Code.notAllowed],
    ['project', 'a stranger', wallet(STRANGER), OF_PROJECT, Code.notAllowed],
    ['project', 'a staked verifier whose admin owns it', staked('acme', OWNER), OF_PROJECT, Code.notAllowed],
    ['project', 'the same', staked('acme', OWNER), ['registerValidator'], Code.wrongRecord],
    ['deployment', 'a staked verifier', ACME, ['fundBounty'], Code.notAllowed],
    ['deployment', 'a staked verifier', ACME, ['registerValidator'], Code.wrongRecord],
    ['checker', 'a stranger', wallet(STRANGER), OF_VALIDATOR, Code.notAllowed],
    ['checker', 'a staked verifier with it as admin', staked('acme', CHECKER), OF_VALIDATOR, Code.notAllowed],
    ['acme', "its admin's wallet", wallet(ADMIN), OF_VALIDATOR, Code.notAllowed],
    ['acme', 'its id under another admin', staked('acme', STRANGER), OF_VALIDATOR, Code.notAllowed],
    ['acme', 'another id under its admin', staked('other'), OF_VALIDATOR, Code.notAllowed],
])('%s refuses what %s may not write', async (record, _, author, kinds, code) => {
    for (const kind of kinds) {
        const outcome = await fixture.writeAs(author, fixture[record], EVERY_TAG[kind]);
        expect([kind, outcome.exitCode]).toEqual([kind, code]);
        expectBounced(outcome, code);
    }
});

test('a validator refuses authors whose keys are above and below its own', async () => {
    const authors = times(20, (index) => wallet(testAddress(`author ${index}`)));
    for (const above of [true, false]) {
        const author = authors.find((candidate) => validatorKey(candidate) > fixture.checker.key === above);
        expectBounced(await fixture.writeAs(author, fixture.checker, changes.endorse), Code.notAllowed);
    }
});

const write = writeBody(sampleChanges().createProject);

test.each([
    ['a comment', rawBody(0, ''), Code.unknownOp],
    ['the greatest op', rawBody(0xffffffff, ''), Code.unknownOp],
    ['an op between its own two', rawBody(Op.storeEntry, '', Cell.EMPTY), Code.unknownOp],
    ['a body that is cut short', rawCell(bits(Op.write, 32)), CELL_UNDERFLOW],
    ['a write with no change', rawBody(Op.write, ''), CELL_UNDERFLOW],
    ['a write with a bit to spare', extended(write, '0'), CELL_UNDERFLOW],
    ['a write with a ref to spare', extended(write, '', Cell.EMPTY), CELL_UNDERFLOW],
])('a record refuses %s', async (_, body, code) => {
    expectBounced(await send(fixture.chain, { from: OWNER, to: fixture.root.address, body, value: AMPLE }), code);
});

test('a verified message counts only from the verifier registry', async () => {
    const description = fixture.describe(ACME, fixture.acme, changes.validate);
    const body = buildOutgoingMessage({ kind: 'verified', description, admin: ADMIN });
    const outcome = await send(fixture.chain, { from: ADMIN, to: fixture.acme.address, body, value: AMPLE });
    expectBounced(outcome, ReceiverExitCode.notFromRegistry);
});

describe('a record that a stranger has deployed', () => {
    rewindAfterEach(() => fixture.verifiers);

    test.each([
        ['root', 1n, 'createProject'],
        ['project', 0n, 'describeProject'],
        ['deployment', 0n, 'fundBounty'],
        ['validator', validatorKey(wallet(OWNER)), 'validate'],
    ] as const)('is not open: a %s with the key %d', async (kind, key, change) => {
        const init = recordInit(fixture, kind, key);
        const record = { address: contractAddress(0, init) };
        const outcome = await fixture.write(OWNER, record, changes[change], { init });
        expectBounced(outcome, Code.noSuchRecord);
    });

    test.each(['createProject', 'registerValidator'] as const)('does not stand in the way of %s', async (kind) => {
        const name = secondRecord({ kind: 'root', key: 0n }, wallet(OWNER), changes[kind]);
        const init = recordInit(fixture, name.kind, name.key);
        await send(fixture.chain, { from: STRANGER, to: contractAddress(0, init), init });
        await expectLogged(fixture, wallet(OWNER), fixture.root, changes[kind]);
    });
});

describe('a project', () => {
    rewindAfterEach(() => fixture.verifiers);

    const attempt = async (from, change) => (await fixture.write(from, fixture.project, change)).exitCode;
    const offer = (from, heir) => attempt(from, { kind: 'offerOwnership', heir });
    const accept = (from) => attempt(from, changes.acceptOwnership);
    const mayDescribe = async (from) => (await attempt(from, changes.describeProject)) === 0;

    test('changes hands only when the heir accepts', async () => {
        expect(await offer(OWNER, HEIR)).toBe(0);
        expect([await mayDescribe(OWNER), await mayDescribe(HEIR)]).toEqual([true, false]);
        expect(await offer(HEIR, STRANGER)).toBe(Code.notAllowed);
        expect(await attempt(HEIR, changes.endorse)).toBe(Code.notAllowed);
        expect([await accept(STRANGER), await accept(OWNER)]).toEqual([Code.notAllowed, Code.notAllowed]);

        expect(await accept(HEIR)).toBe(0);
        expect([await mayDescribe(OWNER), await mayDescribe(HEIR)]).toEqual([false, true]);
        expect([await accept(OWNER), await offer(OWNER, OWNER)]).toEqual([Code.notAllowed, Code.notAllowed]);
        expect(await attempt(HEIR, changes.addDeployment)).toBe(0);
    });

    test.each([
        ['withdrawn', OWNER],
        ['replaced', STRANGER],
    ])('does not go to an heir whose offer was %s', async (_, next) => {
        expect([await offer(OWNER, HEIR), await offer(OWNER, next)]).toEqual([0, 0]);
        expect([await accept(HEIR), await accept(next)]).toEqual([Code.notAllowed, 0]);
    });

    test.each([
        ['no address', '00'],
        ['an external address', `01${bits(8, 9)}${bits(1, 8)}`],
        ['an anycast address', `101${bits(1, 5)}0${bits(0, 8 + 256)}`],
    ])('cannot be offered to %s', async (_, heir) => {
        expect(await attempt(OWNER, rawCell(bits(5, 8) + heir))).toBe(CELL_UNDERFLOW);
    });

    test('numbers its proof verifiers without gaps, and lists deployments only of those', async () => {
        const describeNumber = (number: number) => attempt(OWNER, { ...changes.describeProofVerifier, number });
        const deploy = (proofVerifier: number) => attempt(OWNER, { ...changes.addDeployment, proofVerifier });
        const count = async () => (await fixture.recordState(fixture.project)).project.proofVerifiers;

        expect([await describeNumber(2), await deploy(1)]).toEqual([
            Code.noSuchProofVerifier,
            Code.noSuchProofVerifier,
        ]);
        expect([await describeNumber(1), await count()]).toEqual([0, 2]);
        expect([await describeNumber(0), await count()]).toEqual([0, 2]);
        expect([await deploy(1), await deploy(2)]).toEqual([0, Code.noSuchProofVerifier]);
    });
});

describe('a signed message', () => {
    rewindAfterEach(() => fixture.verifiers);

    test.each(['validate', 'endorse'])('to %s works once through the verifier registry', async (kind) => {
        const description = fixture.describe(ACME, fixture.acme, changes[kind]);
        expect(exitCodes(await fixture.forward(description)).filter(Boolean)).toEqual([]);
        expectRefunded(await fixture.forward(description), description, ReceiverExitCode.replayed);
        expect(await fixture.recordState(fixture.acme)).toMatchObject({ count: 2 });
    });

    test('to register is refused the second time', async () => {
        const outcome = await fixture.writeAs(ACME, fixture.root, changes.registerValidator);
        expectRelayRefunded(outcome, ACME, Code.alreadyExists);
    });

    test('stays used when the deployment refuses it', async () => {
        const validate = () => fixture.writeAs(ACME, fixture.acme, { ...changes.validate, deployment: 1n });
        expect(await validate()).toMatchObject({ exitCode: 0 });
        expect(await fixture.recordState(fixture.acme)).toMatchObject({ count: 1 });
        expectBounced(await validate(), ReceiverExitCode.replayed);
    });
});
