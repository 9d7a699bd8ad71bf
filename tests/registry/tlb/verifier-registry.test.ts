import '../../support/equality';
import { beginCell, Cell, Dictionary } from '@ton/core';
import {
    buildDescription,
    buildIncomingMessage,
    buildOutgoingMessage,
    type MessageDescription,
    verifierId,
    VerifierRegistry,
    type VerifierSettings,
} from '../../../src';
import { sha256, testAddress, testKeys, testSettings } from '../../support/keys';
import { ADMIN, deployRegistry, PAYLOAD, RegistryFixture, SENDER, STAKE } from '../../support/registry';
import { loadSchema } from '../../support/tlb';

const { decode } = loadSchema('verifier-registry.tlb');
const queryId = 0xfedcba9876543210n;

// What the generated codec should give for the wrappers' values.
const uint = (bytes: Uint8Array) => BigInt(`0x${Buffer.from(bytes).toString('hex')}`);
const tlbText = (text: string) => ({ kind: 'Text', bytes: beginCell().storeStringTail(text).endCell() });
const tlbAdmin = (address = ADMIN) => ({ kind: 'Admin', address });
const tlbComment = (text: string) => ({ kind: 'Comment', text: tlbText(text) });

const tlbSettings = ({ threshold, backends, name, url }: VerifierSettings) => ({
    kind: 'VerifierSettings',
    threshold,
    backends: new Map(
        backends.map(({ publicKey, ip }) => [uint(publicKey), Buffer.from(ip.split('.').map(Number)).readUInt32BE()]),
    ),
    name: tlbText(name),
    url: tlbText(url),
});

const tlbDescription = ({ verifierId, validUntil, ...rest }: MessageDescription) => ({
    kind: 'MessageDescription',
    verifier_id: verifierId,
    valid_until: validUntil,
    ...rest,
});

const tlbVerified = (description: MessageDescription) => ({
    kind: 'VerifiedMessage',
    description: tlbDescription(description),
    payload: description.payload,
    admin: tlbAdmin(),
});

const tlbForwardFailed = (description: MessageDescription, exitCode: number) => ({
    kind: 'InternalMsgBody_forward_failed',
    query_id: 0n,
    description_hash: uint(buildDescription(description).hash()),
    exit_code: exitCode,
});

expect.addEqualityTesters([
    function (actual, expected, testers) {
        return actual instanceof Dictionary ? this.equals(new Map(actual), expected, testers) : undefined;
    },
]);

describe("the wrappers' cells", () => {
    const description = {
        verifierId: verifierId('acme'),
        validUntil: 0xfedcba98,
        sender: SENDER,
        target: testAddress('target', -1),
        payload: PAYLOAD,
    };

    test('top-up', () => {
        expect(decode('TopUp', buildIncomingMessage({ kind: 'topUp' }))).toEqual({ kind: 'TopUp' });
    });

    test.each([
        ['smallest', { ...testSettings('a', 1, testKeys('acme', 1)), url: '' }],
        ['largest', { ...testSettings('é'.repeat(16), 99, testKeys('acme', 100)), url: 'u'.repeat(127) }],
    ])('update_verifier with the %s settings', (_, settings) => {
        expect(decode('InternalMsgBody', buildIncomingMessage({ kind: 'updateVerifier', queryId, settings }))).toEqual({
            kind: 'InternalMsgBody_update_verifier',
            query_id: queryId,
            verifier_id: uint(sha256(settings.name)),
            settings: tlbSettings(settings),
        });
    });

    test('remove_verifier', () => {
        const id = verifierId('acme');
        const body = buildIncomingMessage({ kind: 'removeVerifier', queryId, verifierId: id });
        expect(decode('InternalMsgBody', body)).toEqual({
            kind: 'InternalMsgBody_remove_verifier',
            query_id: queryId,
            id,
        });
    });

    test.each([1, 2, 100])('forward_message with %i signatures', (n) => {
        const signatures = testKeys('acme', n).map((key) => key.sign(buildDescription(description).hash()));
        const body = buildIncomingMessage({ kind: 'forwardMessage', queryId, description, signatures });

        const { signatures: first, ...fields } = decode('InternalMsgBody', body, { n });

        expect(fields).toEqual({
            kind: 'InternalMsgBody_forward_message',
            query_id: queryId,
            msg: tlbDescription(description),
        });
        const links = [];
        for (let link = first; link; link = link.next) {
            links.push([link.signature, link.public_key]);
        }
        expect(links).toEqual(signatures.map(({ signature, publicKey }) => [signature, uint(publicKey)]));
    });

    test('the messages out', () => {
        const verified = buildOutgoingMessage({ kind: 'verified', description, admin: ADMIN });
        expect(decode('VerifiedMessage', verified)).toEqual(tlbVerified(description));

        const descriptionHash = buildDescription(description).hash();
        const failed = buildOutgoingMessage({ kind: 'forwardFailed', descriptionHash, exitCode: -14 });
        expect(decode('InternalMsgBody', failed)).toEqual(tlbForwardFailed(description, -14));
    });

    test('the storage of a new registry', () => {
        const { data } = VerifierRegistry.createFromConfig({ stake: STAKE, salt: queryId }).init;
        const empty = { kind: 'Shard', records: new Map() };
        const shards = { shard0: empty, shard1: empty, shard2: empty, shard3: empty };
        expect(decode('Storage', data)).toEqual({ kind: 'Storage', ...shards, count: 0, stake: STAKE, salt: queryId });
    });

    test('decoding notices data that is left over, at any depth', () => {
        const { refs } = buildOutgoingMessage({ kind: 'verified', description, admin: ADMIN });
        const longAdmin = refs[2].asBuilder().storeBit(false).endCell();

        expect(() => decode('Admin', longAdmin)).toThrow('holds more');
        expect(() => decode('VerifiedMessage', new Cell({ refs: refs.with(2, longAdmin) }))).toThrow('holds more');
        expect(() => decode('VerifiedMessage', new Cell({ refs: [...refs, Cell.EMPTY] }))).toThrow('holds more');
    });
});

describe("the contract's cells", () => {
    let fixture: RegistryFixture;

    beforeEach(async () => {
        fixture = await deployRegistry();
    });

    const runGetter = async (name: string, ...args: bigint[]) => {
        const stack = args.map((value) => ({ type: 'int' as const, value }));
        return (await fixture.chain.runGetMethod(fixture.address, name, stack)).stack;
    };

    test("the three comments, which are also the wrappers'", async () => {
        const { settings, outcome } = await fixture.register('acme');
        const bodies = [outcome, await fixture.update(settings), await fixture.remove('acme')].map(
            ({ out }) => out[0].body,
        );

        expect(bodies.map((body) => decode('Comment', body))).toEqual([
            tlbComment('You were successfully registered as a verifier'),
            tlbComment('You successfully updated verifier data'),
            tlbComment('Withdrawal and exit from the verifier registry'),
        ]);
        const kinds = ['registered', 'updated', 'removed'] as const;
        expect(bodies).toEqual(kinds.map((kind) => buildOutgoingMessage({ kind })));
    });

    test.each(['is missing', 'throws'])(
        'a verified message, its bounce and the refund, when the target %s',
        async (how) => {
            const { keys } = await fixture.register('acme', 2, 3);
            // The registry is itself a contract that refuses a verified message.
            const target = how === 'throws' ? fixture.address : testAddress('nobody');
            const description = fixture.describe('acme', { target });

            const [forward, delivery, refund] = (await fixture.forward(description, keys)).all;

            const exitCode = how === 'throws' ? 0xffff : -1;
            const gasFigures = { kind: 'BounceComputePhase', gas_used: delivery.gas, vm_steps: expect.any(Number) };
            expect(decode('VerifiedMessage', forward.out[0].body)).toEqual(tlbVerified(description));
            expect(decode('Bounce', delivery.out[0].body)).toEqual({
                kind: 'Bounce',
                original_body: tlbVerified(description),
                original_info: expect.any(Cell),
                bounced_by_phase: how === 'throws' ? 1 : 0,
                exit_code: exitCode,
                compute_phase: how === 'throws' ? { kind: 'Maybe_just', value: gasFigures } : { kind: 'Maybe_nothing' },
            });
            expect(decode('InternalMsgBody', refund.out[0].body)).toEqual(tlbForwardFailed(description, exitCode));
        },
    );

    test('storage and get_verifiers, from empty until every shard is in use', async () => {
        const records = new Map();
        const shards = [0, 1, 2, 3].map(() => ({ kind: 'Shard', records: new Map() }));
        const expectStored = async () => {
            const { state } = (await fixture.chain.getContract(fixture.address)).accountState;
            const [shard0, shard1, shard2, shard3] = shards;
            const config = { count: records.size, stake: STAKE, salt: 0n };
            expect(decode('Storage', state.data)).toEqual({
                kind: 'Storage',
                shard0,
                shard1,
                shard2,
                shard3,
                ...config,
            });
            const [list] = await runGetter('get_verifiers');
            expect(list.type).toBe('slice');
            expect(decode('VerifierList', list.cell)).toEqual({ kind: 'VerifierList', verifiers: records });
        };

        await expectStored();
        while (shards.some((shard) => shard.records.size === 0)) {
            const name = `verifier ${records.size}`;
            const admin = testAddress(name, records.size % 2 === 0 ? 0 : -1);
            const { settings } = await fixture.register(name, 2, 3, { from: admin });
            const id = uint(sha256(name));
            const record = {
                kind: 'VerifierRecord',
                admin,
                settings: tlbSettings(settings),
                admin_cell: tlbAdmin(admin),
            };
            records.set(id, record);
            shards[Number(id >> 254n)].records.set(BigInt.asUintN(254, id), record);
            await expectStored();
        }
    });

    test('get_verifier', async () => {
        const { settings } = await fixture.register('acme', 3, 5);

        const [admin, stored, found] = await runGetter('get_verifier', verifierId('acme'));

        expect([admin.type, stored.type, found.value]).toEqual(['slice', 'cell', -1n]);
        expect(decode('Admin', admin.cell)).toEqual(tlbAdmin());
        expect(decode('VerifierSettings', stored.cell)).toEqual(tlbSettings(settings));
        expect(await runGetter('get_verifier', verifierId('nobody'))).toEqual([
            { type: 'slice', cell: Cell.EMPTY },
            { type: 'cell', cell: Cell.EMPTY },
            { type: 'int', value: 0n },
        ]);
    });
});
