import { Address, beginCell, Cell, Dictionary, toNano } from '@ton/core';
import { NotDeployedError } from '../../src';
import { buildConfig, knownForm, loadParams } from '../../wrappers/common/network-config';
import {
    forwardingFee,
    gasFee,
    getNetworkConfig,
    parsePrices,
    pricesAt,
    rentFee,
    sizeOf,
} from '../../wrappers/common/prices';
import { codeAndData } from '../../wrappers/common/provider';
import { START_TIME, YEAR } from '../support/chain';
import { testAddress } from '../support/keys';
import { networkConfig, PRICE_LISTS } from '../support/prices';
import { bits, rawCell } from '../support/raw-cells';
import { deployRegistry } from '../support/registry';
import { invalid, malformed } from './helpers';

const CONFIG = networkConfig('emulator');

/** The emulator's configuration with one parameter replaced, or taken out. */
function withParam(id: number, value?: Cell) {
    const params = Dictionary.loadDirect(Dictionary.Keys.Int(32), Dictionary.Values.Cell(), CONFIG);
    params.delete(id);
    return beginCell()
        .storeDictDirect(value ? params.set(id, value) : params)
        .endCell();
}

test.each(PRICE_LISTS)('gas, forwarding and rent are what the emulator charges at %s prices', async (list) => {
    const { chain, address, register } = await deployRegistry({ prices: list });
    const prices = parsePrices(await getNetworkConfig(chain), chain.now);
    const { used } = (await chain.getContract(address)).account.account.storageStats;
    chain.now += YEAR;
    const admin = testAddress('admin', -1);
    const { outcome } = await register('acme', 1, 1, { from: admin, value: toNano(1001) });
    const { computePhase, actionPhase } = outcome.transaction.description;

    const here = pricesAt(prices, address);
    expect(gasFee(here, outcome.gas)).toBe(computePhase.gasFees);
    expect(rentFee(here, { cells: Number(used.cells), bits: Number(used.bits) }, YEAR)).toBe(outcome.rent);
    const reply = sizeOf([outcome.out[0].body]);
    expect(forwardingFee(pricesAt(prices, address, admin), reply)).toBe(actionPhase.totalFwdFees);
});

test("the masterchain's gas and rent prices are its own", () => {
    const { masterchain } = parsePrices(CONFIG, START_TIME);
    expect(gasFee(masterchain, 1000)).toBe(10_000_000n);
    expect(rentFee(masterchain, { cells: 1, bits: 1 }, 2 ** 16)).toBe(501_000n);
});

test('gas up to the flat limit costs the flat fee', () => {
    const { basechain } = parsePrices(CONFIG, START_TIME);
    expect([1, 100, 101].map((gas) => gasFee(basechain, gas))).toEqual([40_000n, 40_000n, 40_400n]);
});

test('gas prices without a flat part are read, and a fraction of a nanoton rounds up', () => {
    const { basechain } = parsePrices(withParam(21, rawCell(bits(0xdd, 8) + bits(1, 64).repeat(6))), START_TIME);
    expect([0, 1, 65_536, 65_537].map((gas) => gasFee(basechain, gas))).toEqual([0n, 1n, 1n, 2n]);
});

test('rent is that of the last period to have begun', () => {
    const periods = Dictionary.empty(Dictionary.Keys.Uint(32), Dictionary.Values.BitString(296));
    [100, 200].forEach((since, index) =>
        periods.set(index, rawCell(bits(0xcc, 8) + bits(since, 32) + bits(since, 64).repeat(4)).bits),
    );
    const config = withParam(18, beginCell().storeDictDirect(periods).endCell());
    const perCell = (now: number) => parsePrices(config, now).basechain.rent.perCell;
    expect([99, 100, 199, 200].map(perCell)).toEqual([0n, 100n, 100n, 200n]);
});

describe('a price in a new form', () => {
    const { basechain } = parsePrices(CONFIG, START_TIME);
    const bitsOf = (id: number) => loadParams(CONFIG).get(id).beginParse();
    const retagged = (id: number, inserted = '') =>
        beginCell()
            .storeBits(rawCell(bits(0x7f, 8) + inserted).bits)
            .storeSlice(bitsOf(id).skip(8))
            .storeUint(5, 8)
            .endCell();

    test.each([21, 25])('is read for its old fields, with a warning (parameter %d)', (id) => {
        expect(parsePrices(withParam(id, retagged(id)), START_TIME)).toMatchObject({
            basechain,
            warnings: [expect.stringContaining(`does not know (parameter ${id})`)],
        });
    });

    test.each([24, 25])('is refused if that reading is absurd (parameter %d)', (id) => {
        const config = withParam(id, retagged(id, bits(9, 8)));
        expect(() => parsePrices(config, START_TIME)).toThrow(malformed(/cannot be read. Upgrade/));
    });

    test('is no guess if it only gained a field', () => {
        const grown = beginCell().storeSlice(bitsOf(21)).storeUint(5, 8).storeRef(Cell.EMPTY).endCell();
        expect(parsePrices(withParam(21, grown), START_TIME)).toMatchObject({ basechain, warnings: [] });
    });
});

test('the version and the size limits are cut down to what TVM 12 knows', () => {
    const params = loadParams(
        buildConfig(
            new Map([
                [-1, Cell.EMPTY],
                [8, rawCell(bits(0xc4, 8) + bits(0, 99))],
                [43, rawCell(bits(3, 8) + bits(0, 457))],
            ]),
        ),
    );
    const read = (id) => knownForm(params, id);
    expect([...params.keys()]).toEqual([8, 43, -1]);
    expect([8, 43].map((id) => [read(id).cell.bits.length, read(id).isGuessed])).toEqual([
        [104, false],
        [368, true],
    ]);
});

test('an active account that lacks code or data has the empty cell for it', () => {
    const state = { type: 'active', code: rawCell('1').toBoc(), data: null } as const;
    expect([codeAndData({ state }), codeAndData({ state: { type: 'uninit' } })]).toEqual([
        { code: rawCell('1'), data: Cell.EMPTY },
        null,
    ]);
});

test('a cell that occurs twice is measured once', () => {
    const leaf = rawCell('101');
    expect(sizeOf([rawCell('1', leaf, rawCell('101')), leaf])).toEqual({ cells: 2, bits: 4 });
});

test.each([
    ['no cell', {}, invalid('config')],
    ['no dictionary', Cell.EMPTY, malformed(/cut short/)],
    ['short of a parameter', withParam(25), malformed(/parameter 25: it is missing/)],
    ['of an unknown form', withParam(20, rawCell(bits(0xab, 8))), malformed(/parameter 20: the tag 0xab/)],
])('a configuration that is %s is refused', (_, config, error) => {
    expect(() => parsePrices(config, START_TIME)).toThrow(error);
});

describe('a client without a config cell', () => {
    const clientWith = (state) => ({
        config: { network: 'testnet' },
        provider: (address: Address) => ({
            getState: async () => ({ state: address.toRawString() === `-1:${'5'.repeat(64)}` && state }),
        }),
    });

    test("gets it from the config contract's data", async () => {
        const data = rawCell(bits(0, 289), CONFIG).toBoc();
        expect(await getNetworkConfig(clientWith({ type: 'active', data }))).toEqual(CONFIG);
    });

    test.each([{ type: 'uninit' }, { type: 'active', data: null }])('gets an error from the account %j', (state) =>
        expect(getNetworkConfig(clientWith(state))).rejects.toThrow(NotDeployedError),
    );
});
