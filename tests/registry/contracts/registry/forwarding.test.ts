import { Address, beginCell, Cell, contractAddress, toNano } from '@ton/core';
import { buildDescription, ExitCode, type MessageDescription, Op, verifierId } from '../../../../src';
import { send, YEAR } from '../../../support/chain';
import { contractCode } from '../../../support/code';
import { testAddress, TestKey } from '../../../support/keys';
import {
    CELL_UNDERFLOW,
    expectBounced,
    expectForwarded,
    expectKept,
    expectRefunded,
    INVALID_DESTINATION,
} from '../../../support/outcomes';
import {
    addressBits,
    bits,
    extended,
    rawBody,
    rawCell,
    rawForward,
    shortened,
    signatureCell,
} from '../../../support/raw-cells';
import {
    deployRegistry,
    forwardBody,
    namesInShard,
    PAYLOAD,
    RegistryFixture,
    rewindAfterEach,
    SENDER,
    STRANGER,
} from '../../../support/registry';

/** What a bounce reports for an account with no code. */
const NO_CONTRACT = -1;

let fixture: RegistryFixture;
let keys: TestKey[];
let refusingTarget: Address;

beforeAll(async () => {
    fixture = await deployRegistry();
    ({ keys } = await fixture.register('acme'));
    const init = { code: contractCode('RefusingTarget'), data: Cell.EMPTY };
    refusingTarget = contractAddress(0, init);
    await send(fixture.chain, { from: STRANGER, to: refusingTarget, init });
});
rewindAfterEach(() => fixture);

const describeAcme = (fields?: Partial<MessageDescription>) => fixture.describe('acme', fields);

async function expectPasses(fields?: Partial<MessageDescription>, options?: { value?: bigint; bounce?: boolean }) {
    const description = describeAcme(fields);
    expectForwarded(await fixture.forward(description, keys, options), description);
}

describe('a signed message', () => {
    test('reaches the target with all but the fees, and storage is not written', async () => {
        const before = await fixture.storage();
        await expectPasses({}, { value: toNano(5000) });
        expect((await fixture.storage()).equals(before)).toBe(true);
    });

    test('passes when it cannot bounce', () => expectPasses({}, { bounce: false }));

    test('leaves its value in the reserve when it is refused and cannot bounce', async () => {
        const outcome = await fixture.forward(describeAcme({ validUntil: 0 }), keys, { bounce: false });
        expectKept(outcome, ExitCode.expired);
    });

    test('can be sent again until it expires', async () => {
        await expectPasses();
        await expectPasses();
    });

    test.each([
        ['an empty', Cell.EMPTY],
        ['a full', rawCell('1'.repeat(1023), PAYLOAD, PAYLOAD, PAYLOAD, PAYLOAD)],
    ])('carries %s payload', (_, payload) => expectPasses({ payload }));

    test('passes from the masterchain', () => expectPasses({ sender: testAddress('sender', -1) }));

    test('passes to the masterchain', async () => {
        await expectPasses({ target: (await fixture.chain.treasury('target', { workchain: -1 })).address });
    });

    test.each([0, 1, 2, 3])('names the admin of a verifier in shard %d', async (shard) => {
        const [name] = namesInShard(shard, 1);
        const admin = testAddress(name, shard % 2 ? -1 : 0);
        const { keys: signers } = await fixture.register(name, 1, 1, { from: admin });
        const description = fixture.describe(name);
        expectForwarded(await fixture.forward(description, signers), description, admin);
    });
});

describe('the description', () => {
    test.each([0, 1, 899, 900])('passes with %d seconds left', (left) =>
        expectPasses({ validUntil: fixture.chain.now + left }),
    );

    test.each([
        [-YEAR, ExitCode.expired],
        [-1, ExitCode.expired],
        [901, ExitCode.validTooLong],
        [50 * YEAR, ExitCode.validTooLong],
    ])('with %d seconds left is refused with %d', async (left, exitCode) => {
        expectBounced(await fixture.forward(describeAcme({ validUntil: fixture.chain.now + left }), keys), exitCode);
    });

    test.each([0n, 253n, 254n, 255n])("is refused when bit %d of the verifier's id differs", async (bit) => {
        const description = describeAcme({ verifierId: verifierId('acme') ^ (1n << bit) });
        expectBounced(await fixture.forward(description, keys), ExitCode.unknownVerifier);
    });

    test.each([
        ['a stranger', STRANGER],
        ["the verifier's admin", testAddress('admin')],
        ['the same account id in the masterchain', testAddress('sender', -1)],
        ['an address one bit away', new Address(0, Buffer.from(SENDER.hash.with(31, SENDER.hash[31] ^ 1)))],
    ])('is refused from %s', async (_, from) => {
        expectBounced(await fixture.forward(describeAcme(), keys, { from }), ExitCode.wrongSender);
    });
});

describe('malformed input, though signed', () => {
    const ACCOUNT = bits(STRANGER.hash, 256);
    const ODD_ADDRESSES = [
        ['addr_none', '00'],
        ['external', `01${bits(256, 9)}${ACCOUNT}`],
        ['anycast', `101${bits(1, 5)}0${bits(0, 8)}${ACCOUNT}`],
        ['addr_var', `110${bits(256, 9)}${bits(0, 32)}${ACCOUNT}`],
    ];

    const signatureOf = (description: Cell) => signatureCell(keys[0].sign(description.hash()));
    const submitBody = (body: Cell) => fixture.sendBody(body, { from: SENDER });
    const submit = (description: Cell) => submitBody(rawForward(description, signatureOf(description)));
    const between = (sender: string, target: string) =>
        rawCell(bits(verifierId('acme'), 256) + bits(describeAcme().validUntil, 32) + sender + target, PAYLOAD);

    test('the well-formed original passes', async () => {
        expectForwarded(await submit(between(addressBits(SENDER), addressBits(fixture.target))), describeAcme());
    });

    test.each(ODD_ADDRESSES)('a target that is %s is refused', async (_, target) => {
        expectBounced(await submit(between(addressBits(SENDER), target)), CELL_UNDERFLOW);
    });

    test('a target in a workchain that does not exist bounces from the action phase', async () => {
        const outcome = await submit(between(addressBits(SENDER), addressBits(testAddress('target', 7))));
        expectBounced(outcome, 0, INVALID_DESTINATION);
    });

    test.each(ODD_ADDRESSES)('a sender that is %s matches nobody', async (_, sender) => {
        expectBounced(await submit(between(sender, addressBits(fixture.target))), ExitCode.wrongSender);
    });

    test.each<[string, (cell: Cell) => Cell]>([
        ['a spare bit', (cell) => extended(cell, '0')],
        ['a spare ref', (cell) => extended(cell, '', Cell.EMPTY)],
        ['a bit missing', shortened],
        ['its last ref missing', (cell) => new Cell({ bits: cell.bits, refs: cell.refs.slice(0, -1) })],
    ])('a description or a body with %s is refused', async (_, change) => {
        expectBounced(await submit(change(buildDescription(describeAcme()))), CELL_UNDERFLOW);
        expectBounced(await submitBody(change(forwardBody(describeAcme(), keys))), CELL_UNDERFLOW);
    });

    test('an empty description is refused', async () => expectBounced(await submit(Cell.EMPTY), CELL_UNDERFLOW));
});

describe('the refund', () => {
    const refusedWith = (exitCode: number) => ({
        target: refusingTarget,
        payload: beginCell().storeUint(exitCode, 16).endCell(),
    });

    async function expectRefund(fields: Partial<MessageDescription>, exitCode: number, bounce = true) {
        const description = describeAcme(fields);
        expectRefunded(await fixture.forward(description, keys, { bounce }), description, exitCode);
    }

    test.each([2, 404, 0xffff])("carries the target's exit code %d", (code) => expectRefund(refusedWith(code), code));

    test.each([0, -1])('comes from a missing target in workchain %d', (workchain) =>
        expectRefund({ target: testAddress('nobody', workchain) }, NO_CONTRACT),
    );

    test('reaches a sender in the masterchain', () =>
        expectRefund({ ...refusedWith(77), sender: testAddress('sender', -1) }, 77));

    test('comes though the first message could not bounce', () => expectRefund(refusedWith(77), 77, false));

    test('comes from the registry as its own target, which does not act on the payload', async () => {
        const payload = rawBody(Op.removeVerifier, bits(verifierId('acme'), 256));
        await expectRefund({ target: fixture.address, payload }, ExitCode.unknownOp);
    });

    test('cannot be had with a copy of a real bounce', async () => {
        const { all } = await fixture.forward(describeAcme(refusedWith(77)), keys);
        const [bounce] = all[1].out;
        expect(bounce.bounced).toBe(true);
        expectBounced(await fixture.sendBody(bounce.body, { from: refusingTarget }), ExitCode.unknownOp);
    });
});

// Existing receivers take any body with two refs from the registry for a verified message.
test('only the verified message has refs', async () => {
    const { settings, outcome: registered } = await fixture.register('other');
    const [verified, , refunded] = (await fixture.forward(describeAcme({ target: STRANGER }), keys)).all;
    const others = [
        registered,
        refunded,
        await fixture.update(settings),
        await fixture.remove('other'),
        await fixture.sendBody(verified.out[0].body),
    ];
    expect(verified.out[0].body.refs).toHaveLength(3);
    expect(others.map(({ out }) => out[0].body.refs.length)).toEqual([0, 0, 0, 0, 0]);
});
