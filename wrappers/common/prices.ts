import { Address, Cell, type ContractProvider, type Slice } from '@ton/core';
import { parseCell, skipRest } from './cells';
import { checkCell, isCell } from './checks';
import { MalformedCellError, NotDeployedError } from './errors';
import { knownForm, loadParams, loadTable, Param } from './network-config';

/**
 * A `TonClient`, a `TonClient4`, a Blueprint provider or the sandbox's `Blockchain`.
 *
 * @example const client: ChainClient = new TonClient({ endpoint });
 */
export interface ChainClient {
    /** Reads and writes the account at `address`. */
    provider(address: Address): ContractProvider;
}

/** `flatFee` and `lumpFee` are nanotons. Each `per…` price is in 65,536ths of a nanoton, and rent is a second. */
export interface WorkchainPrices {
    gas: { flatGas: bigint; flatFee: bigint; perGas: bigint };
    forwarding: { lumpFee: bigint } & SizePrices;
    rent: SizePrices;
}

interface SizePrices {
    perBit: bigint;
    perCell: bigint;
}

export interface NetworkPrices {
    basechain: WorkchainPrices;
    masterchain: WorkchainPrices;
    /** Sentences to show: a price was in a form that this release does not know. */
    warnings: string[];
}

export interface Size {
    cells: number;
    bits: number;
}

export const CONFIG_CONTRACT = new Address(-1, Buffer.alloc(32, 0x55));

/** A guess is taken for a misreading if this much gas and a message of this size would cost more than the ceiling. */
const SAMPLE = { gas: 10_000, size: { cells: 10, bits: 5000 } };
/** In nanotons: about 50 and 10 times what the sample costs on mainnet in 2026. */
const CEILING = { basechain: 50_000_000n, masterchain: 2_000_000_000n };
/** Or if its gas would cost less than a nanoton a unit, about a 70th of the basechain's price in 2026. */
const GAS_FLOOR = 10_000n;

/** The dictionary of the network's parameters. The sandbox has no config contract, and holds it itself. */
export async function getNetworkConfig(client: ChainClient): Promise<Cell> {
    if ('config' in client && isCell(client.config)) {
        return checkCell('config', client.config);
    }
    const { state } = await client.provider(CONFIG_CONTRACT).getState();
    if (state.type !== 'active' || !state.data) {
        throw new NotDeployedError(`The prices are unknown: no config contract is at ${CONFIG_CONTRACT.toRawString()}`);
    }
    return parseCell('config contract', Cell.fromBoc(state.data)[0] as Cell, (slice) => {
        const config = slice.loadRef();
        skipRest(slice);
        return config;
    });
}

/** The prices in force at the Unix time `now`. */
export function parsePrices(config: Cell, now: number): NetworkPrices {
    const params = loadParams(config);
    const guessed: number[] = [];

    function read(id: number): Slice {
        const { cell, isGuessed } = knownForm(params, id);
        if (isGuessed) {
            guessed.push(id);
        }
        return cell.beginParse();
    }

    const rent = loadRentPrices(read(Param.rent), now);
    const basechain = {
        gas: loadGasPrices(read(Param.basechainGas)),
        forwarding: loadForwardingPrices(read(Param.basechainForwarding)),
        rent: rent.basechain,
    };
    const masterchain = {
        gas: loadGasPrices(read(Param.masterchainGas)),
        forwarding: loadForwardingPrices(read(Param.masterchainForwarding)),
        rent: rent.masterchain,
    };
    if (guessed.length === 0) {
        return { basechain, masterchain, warnings: [] };
    }
    const news = `The network gives its prices in a form that this release does not know (parameter ${guessed.join(', ')})`;
    const isTooCheap = [basechain, masterchain].some((prices) => gasFee(prices, SAMPLE.gas) < GAS_FLOOR);
    if (isTooCheap || sampleFee(basechain) > CEILING.basechain || sampleFee(masterchain) > CEILING.masterchain) {
        throw new MalformedCellError(`${news}, and they cannot be read. Upgrade ton-verifier-registry`);
    }
    return { basechain, masterchain, warnings: [`${news}. The fees assume that it only adds fields.`] };
}

function sampleFee(prices: WorkchainPrices): bigint {
    return gasFee(prices, SAMPLE.gas) + forwardingFee(prices, SAMPLE.size);
}

/** The prices for an account, or for a message between two: the masterchain's if either end is there. */
export function pricesAt(prices: NetworkPrices, ...accounts: Address[]): WorkchainPrices {
    return accounts.some(({ workChain }) => workChain === -1) ? prices.masterchain : prices.basechain;
}

export function gasFee({ gas: { flatGas, flatFee, perGas } }: WorkchainPrices, gas: number): bigint {
    return flatFee + (gas > flatGas ? toNanotons((BigInt(gas) - flatGas) * perGas) : 0n);
}

/** `size` is that of the cells under the message's root cell, which the lump fee pays for. */
export function forwardingFee({ forwarding }: WorkchainPrices, size: Size): bigint {
    return forwarding.lumpFee + toNanotons(priceOf(size, forwarding));
}

export function rentFee({ rent }: WorkchainPrices, size: Size, seconds: number): bigint {
    return toNanotons(priceOf(size, rent) * BigInt(seconds));
}

/** Measures trees of cells as the network does: a cell that occurs twice counts once. */
export function sizeOf(roots: readonly Cell[]): Size {
    const seen = new Set<string>();
    const pending = [...roots];
    let bits = 0;
    for (const cell of pending) {
        const hash = cell.hash().toString('hex');
        if (!seen.has(hash)) {
            seen.add(hash);
            bits += cell.bits.length;
            pending.push(...cell.refs);
        }
    }
    return { cells: seen.size, bits };
}

/** What an account pays rent for, near enough: one more cell holds its balance, and refers to these two. */
export function accountSize(code: Cell, data: Cell): Size {
    const { cells, bits } = sizeOf([code, data]);
    return { cells: cells + 1, bits: bits + 120 };
}

function priceOf({ cells, bits }: Size, { perCell, perBit }: SizePrices): bigint {
    return BigInt(cells) * perCell + BigInt(bits) * perBit;
}

/** The network rounds up. */
function toNanotons(fractions: bigint): bigint {
    return (fractions + 0xffffn) >> 16n;
}

// gas_flat_pfx#d1 flat_gas_limit:uint64 flat_gas_price:uint64 other:GasLimitsPrices
// gas_prices#dd gas_price:uint64 ... | gas_prices_ext#de gas_price:uint64 ...
function loadGasPrices(slice: Slice): WorkchainPrices['gas'] {
    if (slice.loadUint(8) === 0xd1) {
        const flat = { flatGas: slice.loadUintBig(64), flatFee: slice.loadUintBig(64) };
        return { ...loadGasPrices(slice), ...flat };
    }
    return { flatGas: 0n, flatFee: 0n, perGas: slice.loadUintBig(64) };
}

// msg_forward_prices#ea lump_price:uint64 bit_price:uint64 cell_price:uint64 ...
function loadForwardingPrices(slice: Slice): WorkchainPrices['forwarding'] {
    return { lumpFee: slice.skip(8).loadUintBig(64), ...loadSizePrices(slice) };
}

// _ (Hashmap 32 StoragePrices) = ConfigParam 18;
// _#cc utime_since:uint32 bit_price_ps:uint64 cell_price_ps:uint64 mc_bit_price_ps:uint64 mc_cell_price_ps:uint64
function loadRentPrices(slice: Slice, now: number): Record<'basechain' | 'masterchain', SizePrices> {
    const current = loadTable(slice)
        .map(({ value: period }) => {
            const since = period.skip(8).loadUint(32);
            return { since, basechain: loadSizePrices(period), masterchain: loadSizePrices(period) };
        })
        .findLast(({ since }) => since <= now);
    // Storage is free until the first period begins.
    const free = { perBit: 0n, perCell: 0n };
    return current ?? { basechain: free, masterchain: free };
}

function loadSizePrices(slice: Slice): SizePrices {
    return { perBit: slice.loadUintBig(64), perCell: slice.loadUintBig(64) };
}
