import { Address, beginCell, Cell, comment, toNano } from '@ton/core';
import { createShardAccount, internal } from '@ton/sandbox';
import { buildOutgoingMessage, emptyReplayGuard, ReceiverExitCode, verifierId } from '../../../../src';
import { send, summarise } from '../../../support/chain';
import { contractCode, LANGUAGES } from '../../../support/code';
import { testAddress } from '../../../support/keys';
import { expectBounced, expectRefunded } from '../../../support/outcomes';
import { extended, rawCell } from '../../../support/raw-cells';
import {
    ADMIN,
    deployRegistry,
    PAYLOAD,
    RegistryFixture,
    rewindAfterEach,
    SENDER,
    STRANGER,
} from '../../../support/registry';

const PROBE = testAddress('probe');
let fixture: RegistryFixture;
let keys;

beforeAll(async () => {
    fixture = await deployRegistry();
    ({ keys } = await fixture.register('acme'));
});
rewindAfterEach(() => fixture);

const description = () => fixture.describe('acme', { target: PROBE });
const verified = () => buildOutgoingMessage({ kind: 'verified', description: description(), admin: ADMIN });

describe.each(LANGUAGES)('in %s', (_, language) => {
    async function deployProbe({ id, admin }: { id?: bigint; admin?: Address } = {}) {
        const config = beginCell().storeAddress(fixture.address).storeMaybeUint(id, 256).storeBit(!!admin);
        const data = beginCell()
            .storeRef(admin ? config.storeAddress(admin) : config)
            .endCell();
        const account = { address: PROBE, code: contractCode(`ProbeReceiver${language}`), data, balance: toNano(1) };
        await fixture.chain.setShardAccount(PROBE, createShardAccount(account));
    }

    test.each([
        ['nothing', {}],
        ['the verifier', { id: verifierId('acme') }],
        ['the admin', { admin: ADMIN }],
        ['both', { id: verifierId('acme'), admin: ADMIN }],
    ])('pinning %s, it gives the payload, sender, expiry and signer', async (_, pins) => {
        await deployProbe(pins);
        const outcome = await fixture.forward(description(), keys);
        expect(outcome.all.map(({ exitCode }) => exitCode)).toEqual([0, 0]);

        const seen = (await fixture.storage(PROBE)).beginParse();
        seen.loadRef();
        expect(seen.loadRef().equals(PAYLOAD)).toBe(true);
        expect(seen.loadAddress().equals(SENDER)).toBe(true);
        expect(seen.loadUint(32)).toBe(description().validUntil);
        expect(seen.loadUintBig(256)).toBe(verifierId('acme'));
        expect(seen.loadAddress().equals(ADMIN)).toBe(true);
        expect(seen.loadRef().equals(emptyReplayGuard())).toBe(true);
    });

    test.each([
        ['another verifier', { id: verifierId('other') }, ReceiverExitCode.wrongVerifier],
        ['the id 0, which is a pin like any other', { id: 0n }, ReceiverExitCode.wrongVerifier],
        ['another admin', { id: verifierId('acme'), admin: STRANGER }, ReceiverExitCode.wrongAdmin],
        ['the same admin in another workchain', { admin: new Address(-1, ADMIN.hash) }, ReceiverExitCode.wrongAdmin],
    ])('pinning %s, it refuses and the sender is refunded', async (_, pins, exitCode) => {
        await deployProbe(pins);
        expectRefunded(await fixture.forward(description(), keys), description(), exitCode);
    });

    test('a pinned admin is not fooled by the name being registered again', async () => {
        await deployProbe({ id: verifierId('acme'), admin: ADMIN });
        await fixture.remove('acme');
        await fixture.register('acme', 1, 1, { from: STRANGER });
        const outcome = await fixture.forward(description(), keys);
        expect(outcome.all.map(({ exitCode }) => exitCode)).toEqual([0, ReceiverExitCode.wrongAdmin, 0, undefined]);
    });

    test('a well-formed body from anyone but the registry is refused', async () => {
        await deployProbe();
        const outcome = await send(fixture.chain, { from: STRANGER, to: PROBE, body: verified() });
        expectBounced(outcome, ReceiverExitCode.notFromRegistry);
    });

    test.each([
        ['a comment', () => comment('You successfully updated verifier data')],
        ['an empty body', () => Cell.EMPTY],
        ['two refs', () => rawCell('', ...verified().refs.slice(0, 2))],
        ['four refs', () => extended(verified(), '', Cell.EMPTY)],
        ['three refs and a bit', () => extended(verified(), '0')],
    ])('%s from the registry is not a verified message', async (_, body) => {
        await deployProbe();
        const { transactions } = await fixture.chain.sendMessage(
            internal({ from: fixture.address, to: PROBE, value: toNano(1), body: body(), bounce: false }),
        );
        expect(summarise(transactions[0]).exitCode).toBe(ReceiverExitCode.notAVerifiedMessage);
    });

    test("the registry's bounce of a body that poses as a description is not a verified message", async () => {
        await deployProbe();
        const body = verified().refs[0];
        const { transactions } = await fixture.chain.sendMessage(
            internal({ from: PROBE, to: fixture.address, value: toNano(1), body, ihrFee: 3n }),
        );
        expect(transactions[1].inMessage.body.refs[0].equals(body)).toBe(true);
        expect(summarise(transactions[1]).exitCode).toBe(ReceiverExitCode.notAVerifiedMessage);
    });
});

// Tolk and Tact have no such null: their types refuse it.
test.each([true, false])('in FunC, a pin that is null by accident accepts nobody (the id: %s)', async (isId) => {
    const data = beginCell().storeAddress(fixture.address).storeBit(isId).endCell();
    const account = { address: PROBE, code: contractCode('NullPinReceiver'), data, balance: toNano(1) };
    await fixture.chain.setShardAccount(PROBE, createShardAccount(account));
    const typeCheckError = 7;
    expectRefunded(await fixture.forward(description(), keys), description(), typeCheckError);
});
