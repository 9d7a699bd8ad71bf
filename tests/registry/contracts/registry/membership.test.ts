import { Cell, comment, toNano } from '@ton/core';
import { buildIncomingMessage, ExitCode, Op, verifierId } from '../../../../src';
import { testAddress, testKeys, testSettings } from '../../../support/keys';
import {
    CELL_UNDERFLOW,
    expectBounced,
    expectKept,
    expectRegistered,
    expectRemoved,
    expectUpdated,
    NOT_ENOUGH_COINS,
} from '../../../support/outcomes';
import { bits, extended, rawBody, rawCell, shortened } from '../../../support/raw-cells';
import {
    ADMIN,
    deployRegistry,
    namesInShard,
    RegistryFixture,
    rewindAfterEach,
    STAKE,
    STRANGER,
} from '../../../support/registry';

const MAX_QUERY_ID = 2n ** 64n - 1n;
const NOT_THE_ADMIN = [
    ['a stranger', STRANGER],
    ['the same account id in the masterchain', testAddress('admin', -1)],
] as const;

let fixture: RegistryFixture;
let emptyStorage: Cell;

beforeAll(async () => {
    fixture = await deployRegistry();
    emptyStorage = await fixture.storage();
    await fixture.register('acme', 2, 3);
});
rewindAfterEach(() => fixture);

async function storedSettings(name: string) {
    const { admin, url, threshold, backends } = await fixture.registry.getVerifier(name);
    return { admin: admin.toRawString(), url, threshold, keys: backends.length };
}

describe('registering', () => {
    test.each([0, -1])('keeps the stake and makes the sender, in workchain %d, the admin', async (workchain) => {
        const from = testAddress('newcomer', workchain);
        const { settings, outcome } = await fixture.register('new', 1, 2, { from, value: 3n * STAKE });
        expectRegistered(outcome);
        expect(await storedSettings('new')).toEqual({
            admin: from.toRawString(),
            url: settings.url,
            threshold: 1,
            keys: 2,
        });
        expect(await fixture.registry.getVerifiersNum()).toBe(2);
    });

    test('takes any query id', async () => {
        const settings = testSettings('new', 1, testKeys('new', 1));
        const body = buildIncomingMessage({ kind: 'updateVerifier', queryId: MAX_QUERY_ID, settings });
        expectRegistered(await fixture.sendBody(body, { value: 2n * STAKE }));
    });

    test.each([toNano(1), STAKE - 1n, STAKE])('is refused with %d, which is not above the stake', async (value) => {
        expectBounced((await fixture.register('new', 1, 1, { value })).outcome, ExitCode.insufficientValue);
        expect(await fixture.registry.getVerifier('new')).toBeNull();
    });

    test('bounces from the action phase when gas would come out of the stake', async () => {
        expectBounced((await fixture.register('new', 1, 1, { value: STAKE + 1n })).outcome, 0, NOT_ENOUGH_COINS);
        expect(await fixture.registry.getVerifier('new')).toBeNull();
        expect(await fixture.registry.getVerifiersNum()).toBe(1);
    });

    test.each([1n, toNano(10_000)])('follows the stake set at deployment: %d', async (stake) => {
        const other = await deployRegistry({ stake });
        expectRegistered((await other.register('acme')).outcome, stake);
        expectRemoved(await other.remove('acme'), stake);
    });
});

describe('updating', () => {
    const settings = { ...testSettings('acme', 4, testKeys('other', 5)), url: 'https://new.example.org' };

    test.each([toNano(1), 2n * STAKE])('replaces the settings and returns a value of %d', async (value) => {
        expectUpdated(await fixture.update(settings, { value }));
        expect(await storedSettings('acme')).toEqual({
            admin: ADMIN.toRawString(),
            url: settings.url,
            threshold: 4,
            keys: 5,
        });
        expect(await fixture.registry.getVerifiersNum()).toBe(1);
    });

    test.each(NOT_THE_ADMIN)('is refused to %s, even with a stake', async (_, from) => {
        expectBounced(await fixture.update(settings, { from, value: 2n * STAKE }), ExitCode.notAdmin);
        expect(await storedSettings('acme')).toMatchObject({ admin: ADMIN.toRawString(), threshold: 2 });
    });
});

describe('removing', () => {
    const body = buildIncomingMessage({
        kind: 'removeVerifier',
        queryId: MAX_QUERY_ID,
        verifierId: verifierId('acme'),
    });

    test('pays the stake, not the reserve, and leaves storage as it was deployed', async () => {
        expectRemoved(await fixture.sendBody(body));
        expect((await fixture.storage()).equals(emptyStorage)).toBe(true);
    });

    test('pays once', async () => {
        await fixture.register('other');
        expectRemoved(await fixture.remove('acme'));
        expectBounced(await fixture.remove('acme'), ExitCode.unknownVerifier);
    });

    test.each([0, 1, 2, 3])('in shard %d touches no other record', async (shard) => {
        const [neighbour, name] = namesInShard(shard, 2);
        await fixture.register(neighbour);
        const before = await fixture.storage();
        expectBounced(await fixture.remove(name), ExitCode.unknownVerifier);
        expectRegistered((await fixture.register(name)).outcome);
        expectRemoved(await fixture.remove(name));
        expect((await fixture.storage()).equals(before)).toBe(true);
    });

    test.each(NOT_THE_ADMIN)('is refused to %s', async (_, from) => {
        expectBounced(await fixture.remove('acme', { from }), ExitCode.notAdmin);
    });

    test("is refused to another verifier's admin", async () => {
        await fixture.register('other', 1, 1, { from: STRANGER });
        expectBounced(await fixture.remove('acme', { from: STRANGER }), ExitCode.notAdmin);
    });

    test.each([0n, 253n, 254n, 255n])('is refused when bit %d of the id differs', async (bit) => {
        const other = rawBody(Op.removeVerifier, bits(verifierId('acme') ^ (1n << bit), 256));
        expectBounced(await fixture.sendBody(other), ExitCode.unknownVerifier);
    });

    test.each([
        ['a spare bit', extended(body, '0')],
        ['a spare ref', extended(body, '', Cell.EMPTY)],
        ['a short id', shortened(body)],
    ])('is refused with %s', async (_, malformed) => {
        expectBounced(await fixture.sendBody(malformed), CELL_UNDERFLOW);
    });
});

describe('other bodies', () => {
    test.each([true, false])('an empty one tops up the reserve (bounceable: %s)', async (bounce) => {
        const before = await fixture.storage();
        expectKept(await fixture.sendBody(Cell.EMPTY, { from: STRANGER, bounce }), 0);
        expect((await fixture.storage()).equals(before)).toBe(true);
    });

    test.each([
        ['an unknown op', rawBody(0x12345678, '')],
        ['a comment', comment('hello')],
        ['an empty comment', comment('')],
        ['one bit', rawCell('0')],
        ['a ref and no bits', rawCell('', Cell.EMPTY)],
        ['31 bits of an op', shortened(rawCell(bits(Op.removeVerifier, 32)))],
        ['the op of a refund', rawBody(Op.forwardFailed, bits(0, 288))],
        ...[Op.updateVerifier, Op.removeVerifier, Op.forwardMessage].map((op): [string, Cell] => [
            `0x${op.toString(16)} with its last bit flipped`,
            rawBody(op ^ 1, bits(verifierId('acme'), 256)),
        ]),
    ])('%s is refused', async (_, body) => {
        expectBounced(await fixture.sendBody(body), ExitCode.unknownOp);
    });

    test.each(['updateVerifier', 'removeVerifier', 'forwardMessage'])('%s cut short is refused', async (name) => {
        for (const body of [rawCell(bits(Op[name], 32)), shortened(rawBody(Op[name], '')), rawBody(Op[name], '')]) {
            expectBounced(await fixture.sendBody(body), CELL_UNDERFLOW);
        }
    });
});

describe('a message that cannot bounce', () => {
    const bounce = false;

    test('registers, updates and removes like any other', async () => {
        const { settings, outcome } = await fixture.register('new', 1, 1, { bounce });
        expectRegistered(outcome);
        expectUpdated(await fixture.update(settings, { bounce }));
        expectRemoved(await fixture.remove('new', { bounce }));
    });

    test('leaves its value in the reserve when it is refused', async () => {
        expectKept(await fixture.remove('acme', { from: STRANGER, bounce }), ExitCode.notAdmin);
        expectKept(await fixture.sendBody(comment('hello'), { bounce }), ExitCode.unknownOp);
        const { outcome } = await fixture.register('new', 1, 1, { value: STAKE, bounce });
        expectKept(outcome, ExitCode.insufficientValue);
        expect(await fixture.registry.getVerifiersNum()).toBe(1);
    });
});
