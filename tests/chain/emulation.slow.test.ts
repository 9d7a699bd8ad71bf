import { compileFunc } from '@ton-community/func-js';
import { beginCell, Cell, Dictionary } from '@ton/core';
import { emulatorConfig } from '../../src/chain/emulator/config';
import { withLibraries } from '../../src/chain/emulator/library-table';
import { defaultConfig } from '../../src/localnet/default-config';
import { buildConfig, loadParams, loadTable } from '../../wrappers/common/network-config';
import { testAddress, testKeys, testSettings } from '../support/keys';
import { bits, rawCell } from '../support/raw-cells';
import { useSlowWorld } from '../support/slow-world';

const slow = useSlowWorld();
const { world, cli } = slow;
const QUICK = { lags: [0], requestsPerSecond: Infinity };
const target = testAddress('target');
const newcomer = testSettings('newcomer', 1, testKeys('newcomer', 1));

/** Today's configuration, with each parameter passed through `change`. */
function changed(change: (param: Cell, id: number) => Cell) {
    return buildConfig(new Map([...loadParams(defaultConfig())].map(([id, param]) => [id, change(param, id)])));
}
const only = (wanted: number, change) => changed((param, id) => (id === wanted ? change(param) : param));
const grown = (param: Cell) => beginCell().storeSlice(param.beginParse()).storeUint(0xabcd, 16).endCell();
const retagged = (param: Cell) =>
    beginCell().storeUint(0x7f, 8).storeSlice(grown(param).beginParse().skip(8)).endCell();
const libraryCell = (code: Cell) => beginCell().storeUint(2, 8).storeBuffer(code.hash()).endCell({ exotic: true });

function eachPeriod(change) {
    return (param: Cell) => {
        const periods = Dictionary.empty(Dictionary.Keys.BigUint(32), Dictionary.Values.BitString(296 + 16));
        loadTable(param.beginParse()).forEach(({ key, value }) => periods.set(key, change(value.asCell()).bits));
        return beginCell().storeDictDirect(periods).endCell();
    };
}

async function func(source: string) {
    const result = await compileFunc({ targets: ['a.fc'], sources: { 'a.fc': source } });
    return result.status === 'ok' ? Cell.fromBase64(result.codeBoc) : Promise.reject(new Error(result.message));
}

describe('a network that has moved on', () => {
    const PRICES = [20, 21, 24, 25];
    const NOISE = rawCell(bits(0x7b7b7b, 24), Cell.EMPTY);

    test.each([
        ['is as today', defaultConfig(), false],
        [
            'runs version 99 with new capabilities',
            only(8, () => rawCell(bits(0xc4, 8) + bits(99, 32) + '1'.repeat(64))),
            false,
        ],
        [
            'has a new field in every parameter',
            changed((param, id) => (id === 18 ? eachPeriod(grown) : grown)(param)),
            false,
        ],
        ['has a new form of its size limits', only(43, retagged), false],
        [
            'has new forms of all its prices',
            changed((param, id) =>
                id === 18 ? eachPeriod(retagged)(param) : PRICES.includes(id) ? retagged(param) : param,
            ),
            true,
        ],
        [
            'has nothing readable but its prices',
            changed((param, id) => ([18, ...PRICES].includes(id) ? param : NOISE)),
            false,
        ],
    ])('and %s costs what the emulation said', async (_, config, isGuessed) => {
        await slow.start('cpp', { ...QUICK, config, charged: defaultConfig() });
        const file = world.verifierFile(newcomer);
        const dry = await cli('register', file, '--dry-run', '--json');
        const { json, stderr } = await cli('register', file, '--json');
        expect([json.status, json.cost]).toEqual(['delivered', dry.json.cost]);
        expect(stderr.match(/in a form that this release does not know/g)).toEqual(
            isGuessed ? [expect.anything()] : null,
        );
    });

    test("is emulated with the chain's own limits", async () => {
        const twoCells = (param: Cell) => {
            const slice = param.beginParse();
            return beginCell().storeBits(slice.loadBits(40)).storeUint(2, 32).storeSlice(slice.skip(32)).endCell();
        };
        await slow.start('cpp', { ...QUICK, config: only(43, twoCells), charged: defaultConfig() });
        const app = world.wallet.address.toString();
        const { json } = await cli('send', world.requestFile(), '--from', app, '--dry-run', '--json');
        expect([json.status, json.exitCode]).toEqual(['refused', 40]);
    });

    test('shows a contract the parameters that the emulator itself does not read', async () => {
        const code = await func(`cell param(int id) asm "CONFIGOPTPARAM";
            () recv_internal() impure { throw_if(77, null?(param(-71))); }`);
        await slow.put(target, code);
        await slow.start('cpp', QUICK);
        expect((await cli('send', world.requestFile({ target }), '--dry-run', '--json')).json.status).toBe('delivered');
    });

    test('keeps the older of the two versions', () => {
        const versionOf = (config) =>
            loadParams(emulatorConfig(config).config).get(8).beginParse().skip(8).loadUint(32);
        const older = only(8, () => rawCell(bits(0xc4, 8) + bits(9, 32) + bits(0x2e, 64)));
        expect(
            [defaultConfig(), older].map((config) => [versionOf(config), emulatorConfig(config).isOlderThanChain]),
        ).toEqual([
            [12, true],
            [9, false],
        ]);
    });
});

describe('what the emulator cannot run', () => {
    const BLAME = /The emulator cannot run this message: .* the emulator's fault, not the message's.*--no-emulation/s;

    test('is blamed on it, and --no-emulation sends it and follows it', async () => {
        await slow.start('cpp', { ...QUICK, config: only(21, () => Cell.EMPTY), charged: defaultConfig() });
        expect((await cli('top-up', '1')).stderr).toMatch(BLAME);
        expect(slow.signed()).toEqual([]);
        const { json, stderr } = await cli('top-up', '1', '--no-emulation', '--json');
        expect([json.status, json.transactions.length]).toEqual(['delivered', 2]);
        expect(stderr).toContain('Not emulated');
    });

    test('includes an instruction of a later TVM, which is no fault of the target', async () => {
        await slow.put(target, rawCell(bits(0xf9ff, 16)));
        await slow.start('cpp', QUICK);
        expect((await cli('send', world.requestFile({ target }))).stderr).toMatch(BLAME);
    });

    test('includes a cell that is too deep for it', async () => {
        const payload = Array.from({ length: 490 }).reduce<Cell>((cell) => rawCell('', cell), Cell.EMPTY);
        await slow.start('cpp', QUICK);
        expect((await cli('send', world.requestFile({ payload }))).stderr).toMatch(BLAME);
    });

    test('still gets preflight and, on mainnet, confirmation', async () => {
        await slow.start('cpp', QUICK);
        expect((await cli('send', world.requestFile({ signers: [] }), '--no-emulation')).stderr).toMatch(
            /exit code 413/,
        );
        const { isTTY } = process.stdin;
        process.stdin.isTTY = false;
        const unconfirmed = await cli('top-up', '1', '--no-emulation', '--network', 'mainnet');
        process.stdin.isTTY = isTTY;
        expect([unconfirmed.stderr, slow.signed()]).toEqual([expect.stringContaining('--yes: is needed'), []]);
    });

    test('has no outcome in a dry run', async () => {
        await slow.start('cpp', QUICK);
        const { json } = await cli('top-up', '1', '--no-emulation', '--dry-run', '--json');
        expect([json.status, json.message.amount, slow.signed()]).toEqual(['prepared', '1000000000', []]);
    });
});

describe('a target whose code is a library cell', () => {
    async function publish() {
        const inner = await func('() recv_internal() impure { }');
        // A library that only jumps to another.
        const outer = rawCell('', libraryCell(inner));
        world.chain.libs = withLibraries(undefined, [inner, outer]);
        await slow.put(target, libraryCell(outer));
    }

    test('is emulated with its libraries, and gets the message', async () => {
        await publish();
        await slow.start('python');
        expect((await cli('send', world.requestFile({ target }), '--json')).json.status).toBe('delivered');
    });

    test("is the emulator's fault if the node has no way to give the library", async () => {
        await publish();
        const proxy = await world.proxyTo(await slow.start('cpp', QUICK));
        proxy.fault = ({ method }) => (method === 'getLibraries' ? 422 : undefined);
        const file = world.requestFile({ target });
        expect((await cli('send', file)).stderr).toMatch(/library cell that could not be fetched.*--no-emulation/s);
        expect((await cli('send', file, '--no-emulation', '--json')).json.status).toBe('delivered');
    });

    test("is the target's fault if the chain does not have the library", async () => {
        await slow.put(target, libraryCell(rawCell('1')));
        await slow.start('cpp', QUICK);
        const { json } = await cli('send', world.requestFile({ target }), '--json');
        expect([json.status, json.paid]).toEqual(['refunded', 'never']);
    });
});
