import { Address, beginCell, toNano } from '@ton/core';
import { buildDescription, buildIncomingMessage, ExitCode, Limit, verifierId, VerifierRegistry } from '../../../src';
import { START_TIME } from '../../support/chain';
import { startHttpNodes } from '../../support/http-nodes';
import { testAddress, testKey, testKeys, testSettings } from '../../support/keys';
import { deployLegacyRegistry } from '../../support/legacy-registry';
import { textCell } from '../../support/raw-cells';
import { ADMIN, deployRegistry, RegistryFixture, SENDER, STAKE, STRANGER } from '../../support/registry';
import {
    dictionaryBomb,
    inKeyOrder,
    keyTree,
    LIBRARY_CELL,
    malformed,
    recordingSender,
    refusal,
    uncheckedSettings,
} from '../../wrappers/helpers';

const value = toNano(1);
const byId = (a, b) => (a.id < b.id ? -1 : 1);

const VERIFIERS = ['acme', 'orbs.com', 'vérifié']
    .map((name) => ({ id: verifierId(name), admin: ADMIN, ...inKeyOrder(testSettings(name, 2, testKeys(name, 3))) }))
    .sort(byId);
const ACME = VERIFIERS.find(({ name }) => name === 'acme');

// The live contract looks inside neither the keys nor the URL.
const ONE_KEY = [testKey('one').publicKey];
const MALFORMED = [
    { name: 'empty tree', keys: beginCell().endCell(), reason: /dictionary: the cell is cut short/ },
    { name: 'exotic tree', keys: LIBRARY_CELL, reason: /dictionary: the cell is exotic/ },
    { name: 'endless tree', keys: dictionaryBomb(), reason: /dictionary: it has more than 1024 entries/ },
    { name: 'short IP', keys: keyTree(ONE_KEY, 16), reason: /backend: the cell is cut short/ },
    { name: 'long IP', keys: keyTree(ONE_KEY, 48), reason: /backend: 16 bits/ },
    { name: 'odd URL', url: beginCell().storeUint(0, 11).endCell(), reason: /URL: 3 bits/ },
    { name: 'hidden cell', url: beginCell().storeRef(beginCell()).endCell(), reason: /URL: 0 bits and 1 refs/ },
    { name: 'exotic URL', url: LIBRARY_CELL, reason: /URL: the cell is exotic/ },
];

// Outside our limits, yet readable.
const ODD = { name: 'n'.repeat(127), url: 'a\ufffd', threshold: 0, backends: [], admin: ADMIN };

let fixture: RegistryFixture;
let nodes: Awaited<ReturnType<typeof startHttpNodes>>;
let legacy: Address;
let legacyWithNulls: Address;

beforeAll(async () => {
    fixture = await deployRegistry();
    const records = [];
    for (const settings of VERIFIERS) {
        await fixture.update(settings, { value: STAKE + value });
        const body = buildIncomingMessage({ kind: 'updateVerifier', settings }).beginParse();
        records.push({ name: settings.name, admin: ADMIN, settings: body.skip(32 + 64 + 256).asCell() });
    }
    for (const { name, keys = keyTree(ONE_KEY), url } of MALFORMED) {
        records.push({ name, admin: ADMIN, settings: uncheckedSettings(name, keys, { url }) });
    }
    const url = textCell(Buffer.from([0x61, 0xff]));
    records.push({ ...ODD, settings: uncheckedSettings(ODD.name, null, { threshold: 0, url }) });
    legacy = await deployLegacyRegistry(fixture.chain, records);
    legacyWithNulls = await deployLegacyRegistry(fixture.chain, [], { nulls: true });
    nodes = await startHttpNodes(fixture.chain);
});

afterAll(() => nodes.close());

function open(client: string, address: Address) {
    const registry = VerifierRegistry.createFromAddress(address);
    return client === 'the sandbox' ? fixture.chain.openContract(registry) : nodes[client].open(registry);
}

describe.each(['the sandbox', 'TonClient', 'TonClient4'])('through %s', (client) => {
    test('every getter of our contract', async () => {
        const registry = open(client, fixture.address);

        expect(await registry.getVerifier('acme')).toEqual(ACME);
        expect(await registry.getVerifier(ACME.id)).toEqual(ACME);
        expect(await registry.getVerifiersNum()).toBe(3);
        expect(await registry.getVerifiers()).toEqual({ verifiers: VERIFIERS, malformed: [] });
        const reserve = (await fixture.balance()) - 3n * STAKE;
        expect(await registry.getInfo()).toEqual({
            stake: STAKE,
            reserve,
            count: 3,
            now: START_TIME,
            limits: Limit,
            salt: 0n,
        });
    });

    test('a shortfall is a negative reserve', async () => {
        const account = await fixture.chain.getContract(fixture.address);
        const { balance } = account;
        account.balance = 3n * STAKE - 5n;
        const info = await open(client, fixture.address).getInfo();
        account.balance = balance;

        expect(info.reserve).toBe(-5n);
    });

    test('an unknown verifier is null, whether the contract gives empty cells or nulls', async () => {
        for (const address of [fixture.address, legacy, legacyWithNulls]) {
            expect(await open(client, address).getVerifier('nobody')).toBeNull();
        }
    });

    test('an empty registry gives an empty list', async () => {
        expect(await open(client, legacyWithNulls).getVerifiers()).toEqual({ verifiers: [], malformed: [] });
    });

    test('the live contract: good records come back, malformed ones are reported, and it has no info', async () => {
        const registry = open(client, legacy);

        expect(await registry.getVerifiers()).toEqual({
            verifiers: [...VERIFIERS, { id: verifierId(ODD.name), ...ODD }].sort(byId),
            malformed: MALFORMED.map(({ name, reason }) => ({
                id: verifierId(name),
                reason: expect.stringMatching(reason),
            })).sort(byId),
        });
        expect(await registry.getVerifier('acme')).toEqual(ACME);
        await expect(registry.getVerifier('odd URL')).rejects.toEqual(malformed(/URL: 3 bits/));
        expect(await registry.getVerifiersNum()).toBe(12);
        expect(await registry.getInfo()).toBeNull();
    });

    test('a contract without the getters is named as no registry', async () => {
        await expect(open(client, fixture.target).getVerifiersNum()).rejects.toMatchObject({
            name: 'VerifierRegistryError',
            message: expect.stringMatching(/not of the kind expected: it has no getter get_verifiers_num/),
        });
    });

    test('an address with no contract', async () => {
        const address = testAddress('nothing');
        const registry = open(client, address);
        const via = recordingSender(ADMIN);
        const calls = [
            () => registry.getVerifier('acme'),
            () => registry.getVerifiers(),
            () => registry.getVerifiersNum(),
            () => registry.getInfo(),
            () => registry.sendUpdateVerifier(via, { value, settings: ACME }),
        ];

        for (const call of calls) {
            await expect(call()).rejects.toMatchObject({
                name: 'NotDeployedError',
                message: expect.stringContaining(address.toRawString()),
            });
        }
        expect(via.sent).toEqual([]);
    });
});

describe('a failure is not taken for a missing getter', () => {
    const serverError = { status: 500, body: '500 Internal Error' };
    const crash = { status: 200, body: { ok: false, error: 'lite server ended with exit code: 11', code: 500 } };
    const exited = (code: number) => ({
        status: 200,
        body: { ok: true, result: { gas_used: 0, exit_code: code, stack: [] } },
    });

    afterEach(() => Object.assign(nodes.outage, { getters: undefined, accounts: undefined }));

    test.each([
        ['TonClient', /status code 500/, { getters: serverError }],
        ['TonClient4', /status code 500/, { getters: serverError }],
        ['TonClient', /status code 429/, { getters: { status: 429, body: {} }, accounts: serverError }],
        ['TonClient4', /status code 429/, { getters: { status: 429, body: {} }, accounts: serverError }],
        ['TonClient', /lite server ended/, { getters: crash }],
        ['TonClient', /exit_code: -11/, { getters: exited(-11) }],
        ['TonClient', /exit_code: 110/, { getters: exited(110) }],
    ])('%s: %s', async (client, message, outage) => {
        Object.assign(nodes.outage, outage);
        await expect(open(client, fixture.address).getInfo()).rejects.toThrow(message);
    });
});

describe('sending to the live contract', () => {
    const bodies = (via) => via.sent.map(({ body }) => body);

    test.each(MALFORMED)('the admin alone can remove or mend the record with the $name', async ({ name }) => {
        const registry = open('the sandbox', legacy);
        const [admin, stranger] = [recordingSender(ADMIN), recordingSender(STRANGER)];
        const settings = { ...ACME, name };

        await registry.sendRemoveVerifier(admin, { value, verifier: name });
        await registry.sendUpdateVerifier(admin, { value, settings });

        expect(bodies(admin)).toEqual([
            buildIncomingMessage({ kind: 'removeVerifier', verifierId: verifierId(name) }),
            buildIncomingMessage({ kind: 'updateVerifier', settings }),
        ]);
        await expect(registry.sendRemoveVerifier(stranger, { value, verifier: name })).rejects.toEqual(
            refusal(ExitCode.notAdmin),
        );
        expect(stranger.sent).toEqual([]);
    });

    test('a registration is sent unchecked, since the contract does not tell its stake', async () => {
        const via = recordingSender(STRANGER);
        const settings = { ...ACME, name: 'new' };

        await open('TonClient', legacy).sendUpdateVerifier(via, { value, settings });

        expect(bodies(via)).toEqual([buildIncomingMessage({ kind: 'updateVerifier', settings })]);
    });

    test('forwarding follows its rules: any expiry ahead of our clock, and bad signatures passed over', async () => {
        const via = recordingSender(SENDER);
        const [alice, bob] = testKeys('acme', 2);
        const forward = (secondsAhead: number, signers) => {
            const description = fixture.describe('acme', { validUntil: Math.floor(Date.now() / 1000) + secondsAhead });
            const signatures = signers.map((key) => key.sign(buildDescription(description).hash()));
            return open('TonClient', legacy).sendForwardMessage(via, { value, description, signatures });
        };

        await expect(forward(-60, [alice, bob])).rejects.toEqual(refusal(ExitCode.expired));
        await expect(forward(600, [alice, alice])).rejects.toEqual(refusal(ExitCode.quorumNotMet, /Only 1 of the 2/));
        expect(via.sent).toEqual([]);
        await forward(86_400, [testKey('outsider'), alice, alice, bob]);
        expect(via.sent).toHaveLength(1);
    });
});
