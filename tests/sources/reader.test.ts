import { Address, beginCell, Cell, toNano } from '@ton/core';
import { createShardAccount } from '@ton/sandbox';
import { verifierId } from '../../src';
import {
    buildPublication,
    LIVE_SOURCES_REGISTRIES,
    parsePublication,
    SourcesReader,
    SourcesRegistry,
} from '../../src/sources';
import { formatManifest } from '../../src/sources/model/manifest';
import { contractCode } from '../support/code';
import '../support/equality';
import { sha256, testAddress } from '../support/keys';
import { libraryCell } from '../support/raw-cells';
import { ADMIN, rewindAfterEach, STRANGER } from '../support/registry';
import { deploySources, payloadOf, QUERY_ID, SourcesFixture, URL } from './support/fixture';
import { startGateway } from './support/gateway';

const CODE = beginCell().storeUint(0xc0de, 16).endCell();
const [ACCOUNT, codeHash] = [testAddress('contract'), CODE.hash()];
const FILES = [{ filename: 'main.fc', content: '() recv_internal() {}\n' }];

let f: SourcesFixture, gateway: Awaited<ReturnType<typeof startGateway>>, url: string, requests: number;

const place = (address: Address, code: Cell, data = Cell.EMPTY) =>
    f.chain.setShardAccount(address, createShardAccount({ address, code, data, balance: toNano(1) }));
const readerOf = (registry = f.sources.address, options = {}) =>
    new SourcesReader({ provider: (address) => (requests++, f.chain.provider(address)) }, registry, {
        gateways: [gateway.url],
        ...options,
    });

beforeAll(async () => {
    [f, gateway] = await Promise.all([deploySources(), startGateway()]);
    gateway.add(FILES[0].content);
    const bundle = { compiler: 'func', version: '0.4.6', targets: ['main.fc'], files: FILES };
    url = gateway.add(formatManifest(bundle, { codeHash, verificationDate: 0, knownContractAddress: null }));
    await f.publish({ payload: payloadOf({ codeHash, url }) });
    await place(ACCOUNT, CODE);
});
beforeEach(() => void (requests = 0));
afterAll(() => gateway.close());

describe('our registry', () => {
    rewindAfterEach(() => f as never);

    test('gives the files of an address in three requests', async () => {
        const reader = readerOf();
        const record = await reader.find(ACCOUNT, 'acme');
        expect([record.admin, requests]).toEqual([ADMIN, 3]);
        expect(await reader.getFiles(await reader.getManifest(record))).toEqual(FILES);
        expect([await reader.find(codeHash, 'other'), await reader.find(sha256('other'), 'acme')]).toEqual([
            null,
            null,
        ]);
    });

    test('asks every verifier in two requests and one for each, once it knows the registry', async () => {
        const reader = readerOf();
        await reader.findAll(ACCOUNT);
        expect(requests).toBe(4);
        await reader.findAll(ACCOUNT);
        expect(requests).toBe(4 + 3);
    });

    test('finds a library cell by the code that it names', async () => {
        await place(ACCOUNT, libraryCell(CODE));
        expect(await readerOf().findAll(ACCOUNT)).toMatchObject({ codeHash, vouchers: [{ name: 'acme', url }] });
    });

    test("says what has become of a verifier's name", async () => {
        const standings = async (names?) =>
            (await readerOf().findAll(codeHash, names)).vouchers.map(({ name, standing }) => `${name} ${standing}`);
        expect(await standings()).toEqual(['acme registered']);
        await f.remove('acme');
        expect([await standings(), await standings(['acme']), await standings([verifierId('acme')])]).toEqual([
            [],
            ['acme left'],
            ['null left'],
        ]);
        await f.register('acme', 1, 1, { from: STRANGER });
        expect(await standings()).toEqual(['acme replaced']);
    });

    test('names an account or a registry that is not there', async () => {
        await expect(readerOf().find(STRANGER, 'acme')).rejects.toThrow('No active contract');
        await expect(readerOf(STRANGER).findAll(codeHash)).rejects.toThrow('No active contract');
    });

    test('is known by its address, and not by its code alone', async () => {
        const copy = f.chain.openContract(SourcesRegistry.createFromAddress(testAddress('copy')));
        await place(copy.address, f.sources.init.code, f.sources.init.data);
        expect([await copy.getConfig(), await f.sources.getConfig()]).toEqual([
            null,
            { verifierRegistry: f.address, salt: 0n },
        ]);

        const salted = f.chain.openContract(
            SourcesRegistry.createFromConfig({ verifierRegistry: f.address, salt: 1n }),
        );
        await salted.sendDeploy((await f.chain.treasury('deployer')).getSender(), toNano(1));
        expect(await salted.getConfig()).toMatchObject({ salt: 1n });
    });
});

test("a gateway cannot pass off another code's manifest", async () => {
    await expect(readerOf().getManifest({ url, codeHash: sha256('other') } as never)).rejects.toThrow(
        'is for the code',
    );
});

test("a live registry is read, with a gateway's URL over two cells and a live backend's Tact manifest", async () => {
    const registry = LIVE_SOURCES_REGISTRIES.mainnet;
    const storage = beginCell()
        .storeCoins(65_000_000)
        .storeCoins(toNano(1))
        .storeAddress(ADMIN)
        .storeAddress(f.address);
    await place(registry, contractCode('LiveSourcesRegistry'), storage.storeRef(CODE).endCell());
    const pkg = {
        name: 'A',
        sources: { 'contracts\\a.tact': btoa('contract A {}') },
        compiler: {
            name: 'tact',
            version: '1.4.0',
            parameters: '{"entrypoint":"./contracts/a.tact","options":{"masterchain":false}}',
        },
    };
    const manifest = {
        compilerSettings: { tactVersion: '1.4.0', parameters: pkg.compiler.parameters },
        compiler: 'tact',
        hash: codeHash.toString('base64'),
        verificationDate: 1_700_000_000_000,
        sources: [
            { url: gateway.add('{}'), filename: 'output/verifier_A.abi' },
            { url: gateway.add('another contract'), filename: 'output/verifier_B.pkg' },
            { url: gateway.add('a copy that nothing compiles'), filename: 'contracts/a.tact' },
            { url: gateway.add(JSON.stringify(pkg, null, 2)), filename: 'A.pkg' },
        ],
        knownContractAddress: ACCOUNT.toString(),
    };
    const link = gateway.add(JSON.stringify(manifest)).replace('ipfs://', `https://${'long'.repeat(20)}.example/ipfs/`);
    const item = await f.chain
        .openContract(SourcesRegistry.createFromAddress(registry))
        .getItemAddress('orbs.com', codeHash);
    const data = beginCell().storeUint(verifierId('orbs.com'), 256).storeBuffer(codeHash).storeAddress(registry);
    await place(item, CODE, data.storeRef(beginCell().storeUint(1, 8).storeStringTail(link)).endCell());

    const reader = readerOf(registry);
    const record = await reader.find(ACCOUNT, 'orbs.com');
    expect([record.url, record.admin, requests]).toEqual([link, null, 3]);
    expect((await reader.findAll(ACCOUNT)).vouchers).toMatchObject([{ name: 'orbs.com' }]);
    expect(await reader.getFiles(await reader.getManifest(record))).toEqual([
        { filename: 'contracts/a.tact', content: 'contract A {}' },
    ]);
});

test('a payload is built and read back, and a wrong one is named', () => {
    const publication = { verifierId: 7n, codeHash, url: URL };
    expect(parsePublication(buildPublication(publication))).toEqual({ ...publication, queryId: 0n });
    expect(parsePublication(payloadOf()).queryId).toBe(QUERY_ID);
    expect(() => buildPublication({ ...publication, url: 'https://example.org' })).toThrow('url: must be ipfs://');
    expect(() => parsePublication(beginCell().storeUint(7, 32).endCell())).toThrow('its op is not 1002');
    const version2 = new Cell({ bits: payloadOf().bits, refs: [beginCell().storeUint(2, 8).endCell()] });
    expect(() => parsePublication(version2)).toThrow('its version is not 1');
});

test('a frozen account is said to have run out of rent', async () => {
    const frozen = { provider: () => ({ getState: async () => ({ state: { type: 'frozen' } }) }) };
    await expect(new SourcesReader(frozen as never, ACCOUNT).find(ACCOUNT, 'acme')).rejects.toThrow('run out of rent');
});
