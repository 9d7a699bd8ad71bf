import { Address, beginCell, Cell, contractAddress, toNano } from '@ton/core';
import { BlockchainSnapshot, createShardAccount } from '@ton/sandbox';
import fc from 'fast-check';
import {
    buildDescription,
    buildIncomingMessage,
    ExitCode,
    NotDeployedError,
    Op,
    preflight,
    verifierId,
    VerifierRegistry,
} from '../../../src';
import { REFUND_GAS } from '../../../src/registry/quorum/forward-cost';
import { send } from '../../support/chain';
import { contractCode } from '../../support/code';
import { startHttpNodes } from '../../support/http-nodes';
import { testAddress, testKey, testKeys } from '../../support/keys';
import { deployLegacyRegistry } from '../../support/legacy-registry';
import { forger, ODD_SIGNERS } from '../../support/odd-signatures';
import { expectRefunded } from '../../support/outcomes';
import { networkConfig, PRICE_LISTS } from '../../support/prices';
import { bits, extended, rawBody } from '../../support/raw-cells';
import { ADMIN, deployRegistry, namesInShard, RegistryFixture, SENDER, STAKE, STRANGER } from '../../support/registry';
import { invalid, keyTree, SMALL_ORDER_KEYS, uncheckedSettings } from '../../wrappers/helpers';

const CONFIGS = Object.fromEntries(PRICE_LISTS.map((prices) => [prices, networkConfig(prices)]));
const NAMES = [0, 1, 2, 3].map((shard) => namesInShard(shard, 1)[0]);
const KEYS = testKeys('preflight', 100);
/** All end in the same byte, and so clash in the contract's bitmap. */
const CLASHING_KEYS = [164, 314, 537, 1309].map((index) => testKey(`clash/${index}`));
const OTHER_VERIFIERS = [0, 6, 99];

let fixture: RegistryFixture;
let refusingTarget: Address;
const registries = new Map<number, BlockchainSnapshot>();

beforeAll(async () => {
    fixture = await deployRegistry();
    const init = { code: contractCode('RefusingTarget'), data: Cell.EMPTY };
    refusingTarget = contractAddress(0, init);
    await send(fixture.chain, { from: STRANGER, to: refusingTarget, init });
    for (let count = 0; count <= Math.max(...OTHER_VERIFIERS); count++) {
        if (OTHER_VERIFIERS.includes(count)) {
            registries.set(count, { ...fixture.chain.snapshot(), transactions: [] });
        }
        await register(`other-${count}`, 1, [KEYS[0]]);
    }
});

beforeEach(() => fixture.chain.loadFrom(registries.get(0)));

/** Registers any keys, also those that the wrappers refuse. */
async function register(name: string, threshold: number, members) {
    const settings = uncheckedSettings(name, keyTree(members.map(({ publicKey }) => publicKey)), { threshold });
    const body = rawBody(Op.updateVerifier, bits(verifierId(name), 256))
        .asBuilder()
        .storeSlice(settings.asSlice());
    expect((await fixture.sendBody(body.endCell(), { value: STAKE + toNano(10) })).exitCode).toBe(0);
}

function signed(description, signers, registry = fixture.address) {
    const hash = buildDescription(description).hash();
    return { registry, description, signatures: signers.map((signer) => signer.sign(hash)) };
}

/** A message that `signers`, registered here as the whole of a verifier, have signed. */
async function signedByAll(signers, fields = {}) {
    await register('acme', signers.length, signers);
    return signed(fixture.describe('acme', fields), signers);
}

function submit(message, value = toNano(100), from = message.description.sender) {
    return fixture.sendBody(buildIncomingMessage({ kind: 'forwardMessage', ...message }), { from, value });
}

async function costOf(message, client = fixture.chain, options = {}) {
    const result = await preflight(client, message, options);
    expect(result).toMatchObject({ accepted: true, warnings: [] });
    return result.cost;
}

/** A chain of `length` cells, each of which refers to the next `width` times. */
function snake(length: number, width = 1, bitsEach = 1023) {
    let cell = Cell.EMPTY;
    for (let index = 0; index < length; index++) {
        const builder = beginCell().storeUint(0, bitsEach);
        Array.from({ length: width }, () => builder.storeRef(cell));
        cell = builder.endCell();
    }
    return cell;
}

describe('against the contract', () => {
    const mostly = <T>(usual: T, ...others: T[]) =>
        fc.oneof({ arbitrary: fc.constant(usual), weight: 7 }, fc.constantFrom(...others));

    const FAULTS = {
        none: (signatures) => signatures,
        repeated: (signatures, at) => signatures.toSpliced(at, 0, signatures[0]),
        missing: (signatures, at) => (signatures.length > 1 ? signatures.toSpliced(at, 1) : signatures),
        wrong: (signatures, at) => signatures.with(at, { ...signatures[at], signature: Buffer.alloc(64, 1) }),
        unlisted: (signatures, at, hash) => signatures.toSpliced(at, 0, testKey('unlisted').sign(hash)),
    };

    const scenario = fc.record({
        prices: fc.constantFrom(...PRICE_LISTS),
        others: fc.constantFrom(...OTHER_VERIFIERS),
        name: fc.constantFrom(...NAMES),
        honest: fc.shuffledSubarray([...KEYS.slice(0, 10), ...CLASHING_KEYS], { minLength: 1 }),
        odd: fc.option(fc.constantFrom(...Object.keys(ODD_SIGNERS)), { freq: 2 }),
        spareKeys: fc.nat(3),
        spareSignatures: fc.nat(2),
        fault: fc.oneof({ arbitrary: fc.constant('none'), weight: 2 }, fc.constantFrom(...Object.keys(FAULTS))),
        position: fc.nat(),
        registered: mostly(true, false),
        fromSigned: mostly(true, false),
        secondsLeft: fc.oneof(mostly(600, -1000, 5000), mostly(0, 900), fc.constantFrom(-1, 0, 900, 901)),
        sender: fc.constantFrom(SENDER, testAddress('sender', -1)),
        target: fc.constantFrom(testAddress('nobody'), testAddress('nobody', -1)),
        payload: fc.oneof(
            // The same cell as the admin's address that travels beside it.
            fc.constant(beginCell().storeAddress(ADMIN).endCell()),
            fc.tuple(fc.nat(20), fc.integer({ min: 1, max: 4 }), fc.nat(1023)).map((shape) => snake(...shape)),
        ),
    });

    test('the verdict, gas and fee are the same, and the advised value brings a refund back', async () => {
        const verdicts = new Set<number>();
        const accepted = new Set<unknown>();

        const property = fc.asyncProperty(scenario, async (given) => {
            const { chain } = fixture;
            await chain.loadFrom(registries.get(given.others));
            chain.setConfig(CONFIGS[given.prices]);
            const members = given.odd ? [ODD_SIGNERS[given.odd], ...given.honest] : given.honest;
            const threshold = Math.max(1, members.length - given.spareKeys);
            await register(given.name, threshold, members);

            const { sender, target, payload } = given;
            const fields = { sender, target, payload, validUntil: chain.now + given.secondsLeft };
            const description = fixture.describe(given.registered ? given.name : 'unknown', fields);
            const message = signed(description, members.slice(0, threshold + given.spareSignatures));
            const at = given.position % message.signatures.length;
            message.signatures = FAULTS[given.fault](message.signatures, at, buildDescription(description).hash());
            const from = given.fromSigned ? sender : STRANGER;

            const result = await preflight(chain, message, { sender: from });
            const outcome = await submit(message, result.accepted ? result.cost.attach : toNano(1), from);
            expect(result.accepted ? 0 : result.exitCode).toBe(outcome.exitCode);
            verdicts.add(outcome.exitCode);
            if (result.accepted) {
                expect(result.cost).toMatchObject({ gas: outcome.gas, fee: outcome.fees });
                expectRefunded(outcome, description, -1);
                const [, bounce, refund] = outcome.all;
                expect(refund.gas).toBe(REFUND_GAS);
                expect(result.cost.refundFee * 10n).toBeLessThanOrEqual((bounce.fees + refund.fees) * 11n);
                [given.prices, given.others, given.name, given.odd, sender, target].forEach((one) => accepted.add(one));
            }
        });
        await fc.assert(property, { seed: 91, numRuns: 50 });

        const { unknownVerifier, expired, validTooLong, quorumNotMet, wrongSender } = ExitCode;
        expect(verdicts).toEqual(new Set([0, unknownVerifier, expired, validTooLong, quorumNotMet, wrongSender]));
        const masterchain = [testAddress('sender', -1), testAddress('nobody', -1)];
        expect([...accepted]).toEqual(
            expect.arrayContaining([...PRICE_LISTS, ...OTHER_VERIFIERS, ...NAMES, ...masterchain]),
        );
    });

    test.each(Object.keys(ODD_SIGNERS))('the verdict on a signature with %s is the same', async (kind) => {
        const message = await signedByAll([ODD_SIGNERS[kind]]);
        const result = await preflight(fixture.chain, message);
        expect(result.accepted ? 0 : result.exitCode).toBe((await submit(message)).exitCode);
    });

    test.each([
        [34, 50],
        [100, 100],
    ])('the gas and fee of %d of %d are the same', async (threshold, keyCount) => {
        await register('acme', threshold, KEYS.slice(0, keyCount));
        const message = signed(fixture.describe('acme'), KEYS.slice(0, threshold));
        const cost = await costOf(message);
        const { gas, fees } = await submit(message, cost.attach);
        expect(cost).toMatchObject({ gas, fee: fees });
    });

    test('the fee is the least that gets a message forwarded', async () => {
        const message = await signedByAll(KEYS.slice(0, 2));
        const { fee } = await costOf(message);
        expect((await submit(message, fee)).actionCode).toBe(0);
        expect((await submit(message, fee - 1n)).actionCode).toBe(37);
    });

    test('a target that runs and refuses sends a refund with its gas added to `attach`, and none with `fee`', async () => {
        const payload = beginCell().storeUint(777, 16).endCell();
        const message = await signedByAll([KEYS[0]], { target: refusingTarget, payload });
        const { fee, attach } = await costOf(message);
        const { computePhase } = (await submit(message)).all[1].transaction.description;
        expectRefunded(await submit(message, attach + computePhase.gasFees), message.description, 777);
        expect((await submit(message, fee + computePhase.gasFees)).all).toHaveLength(2);
    });

    /** A tree of `count` different cells. */
    function tree(count: number, bitsEach: number) {
        const cells: Cell[] = [];
        for (let index = count - 1; index >= 0; index--) {
            const builder = beginCell()
                .storeUint(index, 16)
                .storeBuffer(Buffer.alloc(bitsEach / 8 - 2));
            cells.slice(4 * index + 1, 4 * index + 5).forEach((child) => builder.storeRef(child));
            cells[index] = builder.endCell();
        }
        return cells[0];
    }

    test.each([
        ['of too many bits', () => tree(2064, 1016), 40],
        ['of too many cells', () => tree(8191, 16), 40],
    ])('the verdict on a payload %s is the same', async (_, payload, code) => {
        const message = await signedByAll([KEYS[0]], { payload: payload() });
        const result = await preflight(fixture.chain, message);
        const { exitCode, actionCode } = await submit(message);
        expect([result.accepted ? 0 : result.exitCode, exitCode || actionCode]).toEqual([code, code]);
    });
});

describe('the answer', () => {
    test('counts the signatures of a request that nobody has signed', async () => {
        const message = await signedByAll(KEYS.slice(0, 2));
        expect(await preflight(fixture.chain, { ...message, signatures: [] })).toEqual({
            accepted: false,
            exitCode: ExitCode.quorumNotMet,
            reason: expect.stringContaining('Only 0 of the 2 signatures'),
        });
    });

    test.each([
        [SMALL_ORDER_KEYS[0], /^Signature 2 is from a small-order key.*from TVM 14 on.*this key is refused/],
        [SMALL_ORDER_KEYS[12], /^Signature 2 is from a small-order key.*two other/],
    ])('warns of a small-order key that the contract counts (%#)', async (key, warning) => {
        expect(await preflight(fixture.chain, await signedByAll([KEYS[0], forger(key)]))).toMatchObject({
            accepted: true,
            warnings: [expect.stringMatching(warning)],
        });
    });

    // The emulator runs out of stack on such a message, so the limit is from TVM's source.
    test('refuses a payload that makes the list of actions deeper than 512', async () => {
        const deepest = await signedByAll([KEYS[0]], { payload: snake(509, 1, 0) });
        await costOf(deepest);
        const tooDeep = signed(fixture.describe('acme', { payload: snake(510, 1, 0) }), [KEYS[0]]);
        expect(await preflight(fixture.chain, tooDeep)).toMatchObject({
            exitCode: 8,
            reason: expect.stringContaining('depth is 510, and the limit is 509'),
        });
    });

    test('has no cost for a registry with other code', async () => {
        const message = await signedByAll([KEYS[0]]);
        const { code } = VerifierRegistry.createFromConfig({ stake: STAKE }).init;
        const account = { address: fixture.address, data: await fixture.storage(), balance: STAKE };
        // Two bytes after the last instruction that runs.
        const other = extended(code, bits(0, 16));
        await fixture.chain.setShardAccount(fixture.address, createShardAccount({ ...account, code: other }));
        expect(await preflight(fixture.chain, message)).toEqual({
            accepted: true,
            cost: null,
            warnings: [expect.stringMatching(/^The fee is unknown.*code of this release/)],
        });
    });

    test("follows the live TEP-91 contract's rules for it, and has no cost", async () => {
        const settings = uncheckedSettings('old', keyTree([KEYS[0].publicKey]));
        const registry = await deployLegacyRegistry(fixture.chain, [{ name: 'old', admin: ADMIN, settings }]);
        const check = (name: string, validUntil: number, sender?: Address) => {
            const message = signed(fixture.describe(name, { validUntil }), [KEYS[1], KEYS[0]], registry);
            return preflight(fixture.chain, message, { sender });
        };
        const lastSecond = 2 ** 32 - 1;
        expect(await check('old', lastSecond)).toEqual({
            accepted: true,
            cost: null,
            warnings: [expect.stringMatching(/^The fee is unknown.*no refund/)],
        });
        expect(await check('old', 1)).toMatchObject({ exitCode: ExitCode.expired });
        expect(await check('unknown', lastSecond)).toMatchObject({ exitCode: ExitCode.unknownVerifier });
        expect(await check('unknown', lastSecond, STRANGER)).toMatchObject({ exitCode: ExitCode.wrongSender });
    });

    test('puts an unknown verifier before a wrong sender, as our contract does', async () => {
        const message = signed(fixture.describe('unknown'), [KEYS[0]]);
        const { exitCode } = await submit(message, toNano(1), STRANGER);
        expect(await preflight(fixture.chain, message, { sender: STRANGER })).toMatchObject({ exitCode });
    });
});

describe('reading the chain', () => {
    test('over HTTP, prices come from the config contract or the option, and an outage is no verdict', async () => {
        const message = await signedByAll([KEYS[0]]);
        const nodes = await startHttpNodes(fixture.chain);
        try {
            await expect(preflight(nodes.TonClient, message)).rejects.toThrow(/no config contract/);
            const tripled = await costOf(message, nodes.TonClient, { config: CONFIGS.tripled });
            expect(tripled.fee).toBe(3n * (await costOf(message)).fee);

            const address = Address.parse(`-1:${'5'.repeat(64)}`);
            const data = beginCell().storeRef(CONFIGS.tripled).storeUint(0, 289).endCell();
            const account = createShardAccount({ address, code: Cell.EMPTY, data, balance: 1n });
            await fixture.chain.setShardAccount(address, account);
            expect(await costOf(message, nodes.TonClient)).toEqual(tripled);
            expect(await costOf(message, nodes.TonClient4)).toEqual(tripled);

            nodes.outage.getters = { status: 503, body: 'down' };
            await expect(preflight(nodes.TonClient, message)).rejects.toThrow(/503/);
        } finally {
            await nodes.close();
        }
    });

    test('an address with no contract is an error', async () => {
        const message = signed(fixture.describe('acme'), [KEYS[0]], STRANGER);
        await expect(preflight(fixture.chain, message)).rejects.toThrow(NotDeployedError);
    });

    test.each([
        ['client', { client: null }],
        ['registry', { message: { registry: 'EQ' } }],
        ['description', { message: { description: null } }],
        ['signatures', { message: { signatures: '' } }],
        ['signatures[0].signature', { message: { signatures: [{ publicKey: KEYS[0].publicKey }] } }],
        ['options', { options: null }],
        ['sender', { options: { sender: 'EQ' } }],
        ['config', { options: { config: {} } }],
    ])('a bad %s is refused before any request', async (field, { client = { provider: jest.fn() }, ...wrong }) => {
        const message = { ...signed(fixture.describe('acme'), [KEYS[0]]), ...wrong.message };
        await expect(preflight(client, message, wrong.options)).rejects.toEqual(invalid(field));
    });
});
