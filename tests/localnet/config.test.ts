import { beginCell, Cell, toNano } from '@ton/core';
import { loadConfigParamsAsSlice, parseFullConfig, parseFullerConfig } from '@ton/ton';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readConfigFile } from '../../src/localnet/config-file';
import { defaultConfig } from '../../src/localnet/default-config';
import { Localnet } from '../../src/testing';
import { toBase64 } from '../../wrappers/common/cells';
import { buildConfig, loadParams } from '../../wrappers/common/network-config';
import { getNetworkConfig } from '../../wrappers/common/prices';
import { createChain } from '../support/chain';
import { testAddress } from '../support/keys';
import { networkConfig } from '../support/prices';
import { call, clientOf, testWallet, withLocalnet } from './helpers';

const PARAMS = loadParams(defaultConfig());
/** Of the real shape, with forwarding at three times the emulator's price. */
const DEAR = buildConfig(new Map([...PARAMS, [25, loadParams(networkConfig('tripled')).get(25)]]));
const wallet = testWallet('payer');
const folder = fs.mkdtempSync(join(tmpdir(), 'localnet-'));

afterAll(() => fs.rmSync(folder, { recursive: true }));

const bytesOf = async (net: Localnet, method: string, params = {}) =>
    (await call(net, method, params)).result.config.bytes;

async function expectServed(net: Localnet, config: Cell) {
    expect(await bytesOf(net, 'getConfigAll')).toBe(toBase64(config));
    expect(await bytesOf(net, 'getConfigParam', { config_id: 25 })).toBe(toBase64(loadParams(config).get(25)));
    expect(toBase64(await getNetworkConfig(clientOf(net)))).toBe(toBase64(config));
}

/** Makes the wallet's first payment, and gives what forwarding it cost. */
async function forwardingPaid(net: Localnet) {
    expect((await call(net, 'sendBoc', { boc: wallet.payment(0, testAddress('payee')).boc })).status).toBe(200);
    const [{ description }] = await clientOf(net).getTransactions(wallet.address, { limit: 1 });
    return description.type === 'generic' && description.actionPhase.totalFwdFees;
}

describe('the default configuration', () => {
    test("has mainnet's parameters, version and size limits", () => {
        expect([...PARAMS.keys()].sort((a, b) => a - b).join(' ')).toBe(
            '-1000 -999 -90 -71 0 1 2 4 5 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 28 29 30 31 32 34 ' +
                '43 44 45 71 72 79',
        );
        expect(PARAMS.get(8).bits.toString()).toBe('C40000000F00000000000003EE');
        expect([30, 32, 34, 43, 44, 45, 71, 79].map((id) => PARAMS.get(id).bits.length)).toEqual([
            10, 169, 169, 401, 41, 9, 769, 785,
        ]);
        expect(PARAMS.get(43).beginParse().skip(368).loadMaybeUint(32)).toBe(3);
    });

    test("is read by @ton/ton's parsers", () => {
        const slices = () => loadConfigParamsAsSlice(toBase64(defaultConfig()));
        const { storagePrices, gasPrices, msgPrices, validatorSets, bridges } = parseFullConfig(slices());
        expect(storagePrices).toMatchObject([
            { utime_since: 0, bit_price_ps: 1n, cell_price_ps: 500n, mc_cell_price_ps: 500_000n },
            { utime_since: 1_777_500_000, bit_price_ps: 0n, cell_price_ps: 135n, mc_bit_price_ps: 1000n },
        ]);
        expect(gasPrices.workchain).toMatchObject({ flatGasPrice: 6667n, other: { gasPrice: 4_369_067n } });
        expect(msgPrices.workchain).toMatchObject({ lumpPrice: 66_667n, cellPrice: 436_906_667n });
        expect(validatorSets.currentValidators.list.size).toBe(validatorSets.currentValidators.total);
        expect(validatorSets.prevValidators.timeUntil).toBe(validatorSets.currentValidators.timeSince);
        expect(bridges.ethereum.oracles.size).toBe(1);

        const { suspended, precompiledContracts, tokenBridges } = parseFullerConfig(slices());
        expect(suspended.addresses).toHaveLength(1);
        expect(precompiledContracts).toMatchObject([{ gasUsed: 1000n }]);
        expect(tokenBridges.ethereum).toMatchObject({ jettonBridgePrices: { bridgeMintFee: toNano(1) } });
    });

    test('is served whole and charged by, until a program sets another', () =>
        withLocalnet({ fund: [wallet.address] }, async (net) => {
            await expectServed(net, defaultConfig());
            expect(await forwardingPaid(net)).toBe(66_667n);
            expect(await bytesOf(net, 'getConfigParam', { param: 43 })).toBe(toBase64(PARAMS.get(43)));
            expect(await bytesOf(net, 'getConfigParam', { param: '-999' })).toBe(toBase64(PARAMS.get(-999)));
            expect(await bytesOf(net, 'getConfigParam', { param: 0 })).toBe(toBase64(PARAMS.get(0)));
            expect(await bytesOf(net, 'getConfigParam', { param: 3 })).toBe('');

            const { blockchain } = net;
            const snapshot = blockchain.snapshot();
            const tripled = networkConfig('tripled');
            blockchain.setConfig(tripled);
            expect(await bytesOf(net, 'getConfigParam', { config_id: 21 })).toBe(toBase64(loadParams(tripled).get(21)));
            await blockchain.loadFrom(snapshot);
            await expectServed(net, defaultConfig());
            blockchain.setConfig(blockchain.config);
            expect(await bytesOf(net, 'getConfigAll')).toBe(toBase64(blockchain.config));
        }));
});

describe('another configuration', () => {
    test('is served and charged by, and a state file does not remember it', async () => {
        const stateFile = join(folder, 'dear.chain');
        await withLocalnet({ config: DEAR, stateFile, fund: [wallet.address] }, async (net) => {
            await expectServed(net, DEAR);
            expect(await forwardingPaid(net)).toBe(1_200_000n);
        });
        await withLocalnet({ stateFile }, (net) => expectServed(net, defaultConfig()));
        const { size } = fs.statSync(stateFile);
        await withLocalnet({ stateFile }, async () => expect(fs.statSync(stateFile).size).toBe(size));
    });

    test('is refused before a state file is made, if it is none', async () => {
        const stateFile = join(folder, 'never.chain');
        const start = (config) => withLocalnet({ config, stateFile }, async () => {});
        await expect(start(toBase64(DEAR))).rejects.toThrow('config: must be a Cell');
        await expect(start(PARAMS.get(8))).rejects.toThrow("config: is not a network's configuration");
        expect(fs.existsSync(stateFile)).toBe(false);
    });

    test('is refused beside a given chain, which serves its own under the local id', async () => {
        const blockchain = await createChain();
        await expect(withLocalnet({ blockchain, config: DEAR }, async () => {})).rejects.toThrow(
            'config: cannot be used with a given blockchain',
        );
        const served = buildConfig(loadParams(blockchain.config).set(19, beginCell().storeInt(-91, 32).endCell()));
        await withLocalnet({ blockchain }, (net) => expectServed(net, served));
    });
});

describe('a configuration file', () => {
    const file = join(folder, 'network.config');
    const boc = DEAR.toBoc();
    const answerWith = (cell: Cell) => ({ ok: true, result: { config: { bytes: toBase64(cell) } } });
    const answer = answerWith(DEAR);

    function read(content: string | Buffer) {
        fs.writeFileSync(file, content);
        return readConfigFile(file);
    }

    test.each([
        ['binary', boc],
        ['hex', `0x${boc.toString('hex').toUpperCase()}\n`],
        ['wrapped base64', boc.toString('base64').replace(/.{76}/g, '$&\r\n')],
        ['base64 in UTF-16', Buffer.from(`\uFEFF${boc.toString('base64url')}\r\n`, 'utf16le')],
        ["toncenter's answer", JSON.stringify(answer)],
        ['the answer in UTF-16', Buffer.from(`\uFEFF\r\n${JSON.stringify(answer, null, 4)}`, 'utf16le')],
        ["the answer's result", JSON.stringify(answer.result)],
        ['a JSON string', JSON.stringify(answer.result.config.bytes)],
    ])('may be %s', (_, content) => {
        expect(toBase64(read(content))).toBe(toBase64(DEAR));
    });

    test.each([
        [/is empty/, '\n'],
        [/must be a cell as a BoC/, '<html>502 Bad Gateway</html>'],
        [/cut short/, boc.subarray(0, 500)],
        [/JSON/, JSON.stringify(answer).slice(0, 500)],
        [/comment/, `// mainnet\n${JSON.stringify(answer)}`],
        [/error from toncenter, "Ratelimit exceed"/, '{"ok":false,"error":"Ratelimit exceed","code":429}'],
        [/error from toncenter, "Ratelimit exceed"/, '{"ok":false,"result":"Ratelimit exceed","code":429}'],
        [/list of liteservers/, '{"@type":"config.global","liteservers":[]}'],
        [/without the field result.config.bytes/, '{"ok":true,"result":{"balance":"1"}}'],
        [/not a network's configuration/, JSON.stringify(answerWith(PARAMS.get(21)))],
        [/not a network's configuration/, toBase64(beginCell().endCell())],
        [/parameter 21/, toBase64(buildConfig(new Map([...PARAMS].filter(([id]) => id !== 21))))],
    ])('is refused with its name, the cause and the fix: %s', (cause, content) => {
        expect(() => read(content)).toThrow(cause);
        expect(() => read(content)).toThrow(/network\.config: .*; save toncenter's answer to getConfigAll/);
    });
});
