import { Address, beginCell, Cell, Dictionary, toNano } from '@ton/core';
import { createShardAccount, internal } from '@ton/sandbox';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Localnet } from '../../src/testing';
import { toBase64 } from '../../wrappers/common/cells';
import { sha256, testAddress } from '../support/keys';
import { call, clientOf, codeOf, withLocalnet } from './helpers';

const LIBRARY = codeOf('30' + '77'); // DROP the method's id, and give 7
const OTHER = codeOf('30' + '78');
const USER = testAddress('user of a library');
const Mode = { remove: 0, private: 1, public: 2 };
/** Takes a library and a mode from the body: DROP, LDREF, 8 PLDU, SETLIBCODE. */
const PUBLISHER = codeOf('30' + 'd4' + 'd70b07' + 'fb06');

async function place({ blockchain }: Localnet, address: Address, code: Cell) {
    await blockchain.setShardAccount(
        address,
        createShardAccount({ address, code, data: Cell.EMPTY, balance: toNano(100) }),
    );
}

async function setLibrary(net: Localnet, to: Address, mode: number) {
    if ((await net.blockchain.getContract(to)).accountState?.type !== 'active') {
        await place(net, to, PUBLISHER);
    }
    const body = beginCell().storeRef(LIBRARY).storeUint(mode, 8).endCell();
    const { transactions } = await net.blockchain.sendMessage(internal({ from: USER, to, value: toNano(1), body }));
    expect(transactions[0].description).toMatchObject({ aborted: false });
}

const publisher = (name: string, workchain = -1) => new Address(workchain, sha256(name));

/** Whether the library is served, and whether a contract whose code is a reference to it runs. */
async function availability(net: Localnet) {
    await place(net, USER, beginCell().storeUint(2, 8).storeBuffer(LIBRARY.hash()).endCell({ exotic: true }));
    const { result } = await call(net, 'getLibraries', { libraries: [LIBRARY.hash().toString('hex')] });
    const getter = await call(net, 'runGetMethod', { address: String(USER), method: 'any', stack: [] });
    await net.faucet(USER, toNano(1));
    const [{ description }] = await clientOf(net).getTransactions(USER, { limit: 1 });
    return {
        isServed: result.result.length === 1,
        getterRuns: getter.result?.stack[0]?.[1] === '0x7',
        transactionRuns: description.type === 'generic' && !description.aborted,
    };
}

const everywhere = (value: boolean) => ({ isServed: value, getterRuns: value, transactionRuns: value });

test('getLibraries gives each known library once, by a hash in any form, whether set or published', () =>
    withLocalnet({}, async (net) => {
        const table = Dictionary.empty(Dictionary.Keys.Buffer(32), Dictionary.Values.Cell()).set(OTHER.hash(), OTHER);
        net.blockchain.libs = beginCell().storeDictDirect(table).endCell();
        await setLibrary(net, publisher('a'), Mode.public);
        const libraries = [
            OTHER.hash().toString('base64url'),
            sha256('unknown').toString('base64'),
            LIBRARY.hash().toString('hex').toUpperCase(),
            LIBRARY.hash().toString('base64'),
        ];
        expect((await call(net, 'getLibraries', { libraries })).result).toEqual({
            '@type': 'smc.libraryResult',
            '@extra': expect.stringMatching(/^[\d.]+:0:0\.\d+$/),
            result: [OTHER, LIBRARY].map((library) => ({
                '@type': 'smc.libraryEntry',
                hash: library.hash().toString('base64'),
                data: toBase64(library),
            })),
        });
    }));

test('a library is public for as long as some masterchain account says so', () =>
    withLocalnet({}, async (net) => {
        await setLibrary(net, publisher('a', 0), Mode.public);
        await setLibrary(net, publisher('a'), Mode.private);
        expect(await availability(net)).toEqual(everywhere(false));
        const without = net.blockchain.snapshot();

        await setLibrary(net, publisher('a'), Mode.public);
        await setLibrary(net, publisher('b'), Mode.public);
        await setLibrary(net, publisher('a'), Mode.remove);
        expect(await availability(net)).toEqual(everywhere(true));
        await setLibrary(net, publisher('b'), Mode.remove);
        expect(await availability(net)).toEqual(everywhere(false));

        await setLibrary(net, publisher('b'), Mode.public);
        await net.blockchain.loadFrom(without);
        expect(await availability(net)).toEqual(everywhere(false));
    }));

test('a published library survives a restart', async () => {
    const folder = fs.mkdtempSync(join(tmpdir(), 'localnet-'));
    const stateFile = join(folder, 'local.chain');
    try {
        await withLocalnet({ stateFile }, (net) => setLibrary(net, publisher('a'), Mode.public));
        await withLocalnet({ stateFile }, async (net) => expect(await availability(net)).toEqual(everywhere(true)));
    } finally {
        fs.rmSync(folder, { recursive: true });
    }
});
