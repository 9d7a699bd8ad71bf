import { Address, beginCell, Cell, SendMode, toNano } from '@ton/core';
import { BlockchainSnapshot, createShardAccount } from '@ton/sandbox';
import {
    buildDescription,
    buildIncomingMessage,
    ExitCode,
    Limit,
    verifierId,
    VerifierRegistry,
    verifierRegistryCode,
} from '../../../src';
import { START_TIME } from '../../support/chain';
import { testKey, TestKey, testKeys, testSettings } from '../../support/keys';
import { ADMIN, deployRegistry, RegistryFixture, SENDER, STAKE, STRANGER } from '../../support/registry';
import { invalid, recordingSender, refusal } from '../../wrappers/helpers';

const keys = testKeys('acme', 3);
const [alice, bob, carol] = keys;
const outsider = testKey('outsider');
const forger = { ...bob, sign: () => bob.sign(Buffer.alloc(32)) };
const queryId = 77n;
const FEES = toNano(1);

let fixture: RegistryFixture;
let withAcme: BlockchainSnapshot;

beforeAll(async () => {
    fixture = await deployRegistry();
    await fixture.register('acme', 2, 3);
    withAcme = fixture.chain.snapshot();
});

beforeEach(() => fixture.chain.loadFrom(withAcme));

// Each op as a call of the wrapper, and as the message that the call stands for.

function update(name: string, value: bigint) {
    const settings = testSettings(name, 1, keys);
    return {
        value,
        body: buildIncomingMessage({ kind: 'updateVerifier', queryId, settings }),
        call: (via) => fixture.registry.sendUpdateVerifier(via, { value, queryId, settings }),
    };
}

function remove(verifier: string | bigint) {
    return {
        value: FEES,
        body: buildIncomingMessage({ kind: 'removeVerifier', queryId, verifierId: verifierId(verifier) }),
        call: (via) => fixture.registry.sendRemoveVerifier(via, { value: FEES, queryId, verifier }),
    };
}

function forward(signers: TestKey[], fields = {}) {
    const description = fixture.describe('acme', fields);
    const signatures = signers.map((key) => key.sign(buildDescription(description).hash()));
    return {
        value: FEES,
        body: buildIncomingMessage({ kind: 'forwardMessage', queryId, description, signatures }),
        call: (via) => fixture.registry.sendForwardMessage(via, { value: FEES, queryId, description, signatures }),
    };
}

const topUp = () => ({ value: FEES, body: Cell.EMPTY, call: (via) => fixture.registry.sendTopUp(via, FEES) });
const secondsAhead = (seconds: number) => ({ validUntil: START_TIME + seconds });

async function expectBothRefuse(from: Address, { value, body, call }, exitCode: number, reason: RegExp) {
    const via = recordingSender(from);
    await expect(call(via)).rejects.toEqual(refusal(exitCode, reason));
    expect(via.sent).toEqual([]);
    expect(await fixture.sendBody(body, { from, value })).toMatchObject({ exitCode });
}

describe('the wrapper sends, and the contract takes,', () => {
    test.each([
        ['a top-up', STRANGER, topUp],
        ['a registration', STRANGER, () => update('new', STAKE + FEES)],
        ['an update, which needs no stake', ADMIN, () => update('acme', FEES)],
        ['a removal by name', ADMIN, () => remove('acme')],
        ['a removal by id', ADMIN, () => remove(verifierId('acme'))],
        ['a quorum in any order', SENDER, () => forward([carol, alice])],
        ['a bad signature after the quorum', SENDER, () => forward([alice, bob, outsider])],
        ['a message in its last second', SENDER, () => forward(keys, secondsAhead(0))],
        ['a message valid for 900 seconds', SENDER, () => forward(keys, secondsAhead(900))],
        ['an expiry given as a bigint', SENDER, () => forward(keys, { validUntil: BigInt(START_TIME) })],
    ])('%s', async (_, from, makeOp) => {
        const { value, body, call } = makeOp();
        const via = recordingSender(from);

        await call(via);

        const sendMode = SendMode.PAY_GAS_SEPARATELY;
        expect(via.sent).toEqual([{ to: fixture.address, value, body, bounce: true, sendMode }]);
        expect(await fixture.sendBody(body, { from, value })).toMatchObject({ exitCode: 0, actionCode: 0 });
    });
});

describe('the wrapper sends nothing, and gives the exit code of the contract, for', () => {
    const { notAdmin, unknownVerifier, insufficientValue, wrongSender, expired, validTooLong, quorumNotMet } = ExitCode;
    const unknown = { verifierId: verifierId('nobody') };

    test.each([
        ["a stranger's update", STRANGER, () => update('acme', STAKE + FEES), notAdmin, /admin is 0:/],
        ["a stranger's removal", STRANGER, () => remove('acme'), notAdmin, /admin is 0:/],
        ['the removal of an unknown verifier', ADMIN, () => remove('nobody'), unknownVerifier, /No such/],
        ['the stake with nothing for fees', ADMIN, () => update('new', STAKE), insufficientValue, /1000000000000 nano/],
        ['an unknown verifier', SENDER, () => forward(keys, unknown), unknownVerifier, /No such/],
        ['another sender', STRANGER, () => forward(keys), wrongSender, /signed for the sender 0:/],
        ['an expired message', SENDER, () => forward(keys, secondsAhead(-1)), expired, /expired 1 seconds ago/],
        ['a distant expiry', SENDER, () => forward(keys, secondsAhead(901)), validTooLong, /901 seconds/],
        ['too few signatures', SENDER, () => forward([alice]), quorumNotMet, /Only 1 of the 2/],
        ['an unlisted key', SENDER, () => forward([outsider, alice, bob]), quorumNotMet, /Signature 1 .* not list/],
        ['a repeated key', SENDER, () => forward([alice, alice, bob]), quorumNotMet, /Signature 2 .* already/],
        [
            'a wrong signature',
            SENDER,
            () => forward([alice, forger, carol]),
            quorumNotMet,
            /Signature 2 does not match/,
        ],
        ['verifier before sender', STRANGER, () => forward(keys, unknown), unknownVerifier, /No such/],
        ['sender before expiry', STRANGER, () => forward(keys, secondsAhead(-1)), wrongSender, /sender/],
        ['expiry before quorum', SENDER, () => forward([alice], secondsAhead(-1)), expired, /expired/],
    ])('%s', (_, from, makeOp, exitCode, reason) => expectBothRefuse(from, makeOp(), exitCode, reason));

    test('a full registry, which still takes an update', async () => {
        // Writing the count, which follows the four shards' bits, saves 98 registrations.
        const account = await fixture.chain.getContract(fixture.address);
        const { code, data } = account.accountState.state;
        const storage = data.beginParse();
        const nearlyFull = beginCell()
            .storeBits(storage.loadBits(4))
            .storeUint(Limit.verifiers - 1, 8)
            .storeSlice(storage.skip(8));
        const { address, balance } = account;
        account.account = createShardAccount({ address, balance, code, data: nearlyFull.endCell() });
        await update('the last', STAKE + FEES).call(fixture.chain.sender(ADMIN));

        await expectBothRefuse(ADMIN, update('one more', FEES), ExitCode.registryFull, /100 verifiers/);
        await update('acme', FEES).call(fixture.chain.sender(ADMIN));
        expect(await fixture.registry.getVerifier('acme')).toMatchObject({ threshold: 1 });
    });
});

test('a wallet that has not told its address is left to the contract', async () => {
    const via = recordingSender();
    const ops = [update('acme', FEES), remove('acme'), forward(keys)];
    for (const { call } of ops) {
        await call(via);
    }
    expect(via.sent.map(({ body }) => body)).toEqual(ops.map(({ body }) => body));
});

test.each([
    ['value', (via) => fixture.registry.sendTopUp(via, 0n)],
    ['value', (via) => fixture.registry.sendDeploy(via, 2n ** 120n)],
    ['value', (via) => update('new', '1001' as never).call(via)],
    ['value', (via) => fixture.registry.sendRemoveVerifier(via, { value: 1 as never, verifier: 'acme' })],
    [
        'threshold',
        (via) => fixture.registry.sendUpdateVerifier(via, { value: FEES, settings: testSettings('a', 4, keys) }),
    ],
])('a bad %s is refused and nothing is sent (%#)', async (field, call) => {
    const via = recordingSender(ADMIN);
    await expect(call(via)).rejects.toEqual(invalid(field));
    expect(via.sent).toEqual([]);
});

describe('a new registry', () => {
    test('deploys from the code in the package', async () => {
        const registry = fixture.chain.openContract(VerifierRegistry.createFromConfig({ stake: 5n }));

        await registry.sendDeploy((await fixture.chain.treasury('deployer')).getSender(), FEES);

        expect(registry.init.code).toEqual(verifierRegistryCode());
        const reserve = await fixture.balance(registry.address);
        expect(await registry.getInfo()).toMatchObject({ stake: 5n, count: 0, reserve });
    });

    test('has a basechain address that follows from the stake and the salt', () => {
        const addressOf = (stake, salt?) => VerifierRegistry.createFromConfig({ stake, salt }).address.toRawString();

        expect(addressOf(1n)).toMatch(/^0:/);
        expect([addressOf(1n, 0), addressOf(1n, 7)]).toEqual([addressOf(1n), addressOf(1n, 7n)]);
        expect(new Set([addressOf(1n), addressOf(2n), addressOf(1n, 7)]).size).toBe(3);
    });

    test.each([
        ['config', undefined, undefined],
        ['stake', { stake: 0n }, undefined],
        ['stake', { stake: 1000 }, undefined],
        ['salt', { stake: 1n, salt: 2n ** 64n }, undefined],
        ['code', { stake: 1n }, 'b5ee9c72'],
    ])('refuses a bad %s (%#)', (field, config, code) => {
        expect(() => VerifierRegistry.createFromConfig(config, code)).toThrow(invalid(field));
    });

    test('is not found by an address given as text', () => {
        expect(() => VerifierRegistry.createFromAddress(ADMIN.toString() as never)).toThrow(invalid('address'));
    });
});
