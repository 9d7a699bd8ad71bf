import { Address, beginCell, Cell, type ContractProvider, type Slice } from '@ton/core';
import { parseCell, skipRest } from './cells';
import { checkCell } from './checks';
import { type DictionaryEntry, loadEntries } from './dictionary';
import { NotDeployedError } from './errors';

/**
 * A `TonClient`, a `TonClient4`, a Blueprint provider or the sandbox's `Blockchain`.
 *
 * @example const client: ChainClient = new TonClient({ endpoint });
 */
export interface ChainClient {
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
}

export interface Size {
    cells: number;
    bits: number;
}

export const CONFIG_CONTRACT = new Address(-1, Buffer.alloc(32, 0x55));
/** The networks have some dozens of parameters, and a few periods of rent. */
const MAX_TABLE_ENTRIES = 1024;
const Param = { rent: 18, masterchainGas: 20, basechainGas: 21, masterchainForwarding: 24, basechainForwarding: 25 };

/** The dictionary of the network's parameters. The sandbox has no config contract, and holds it itself. */
export async function getNetworkConfig(client: ChainClient): Promise<Cell> {
    if ('config' in client && client.config instanceof Cell) {
        return client.config;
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
    const params = parseCell(
        'network config',
        checkCell('config', config),
        (slice) => new Map(loadTable(slice).map(({ key, value }) => [Number(key), value.loadRef()])),
    );

    function read<T>(id: number, load: (slice: Slice) => T): T {
        return parseCell(`config parameter ${id}`, params.get(id) ?? Cell.EMPTY, (slice) => {
            if (!params.has(id)) {
                throw new Error('it is missing');
            }
            const value = load(slice);
            skipRest(slice);
            return value;
        });
    }

    const rent = read(Param.rent, (slice) => loadRentPrices(slice, now));
    return {
        basechain: {
            gas: read(Param.basechainGas, loadGasPrices),
            forwarding: read(Param.basechainForwarding, loadForwardingPrices),
            rent: rent.basechain,
        },
        masterchain: {
            gas: read(Param.masterchainGas, loadGasPrices),
            forwarding: read(Param.masterchainForwarding, loadForwardingPrices),
            rent: rent.masterchain,
        },
    };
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
    if (loadTag(slice, 0xd1, 0xdd, 0xde) === 0xd1) {
        const flat = { flatGas: slice.loadUintBig(64), flatFee: slice.loadUintBig(64) };
        return { ...loadGasPrices(slice), ...flat };
    }
    return { flatGas: 0n, flatFee: 0n, perGas: slice.loadUintBig(64) };
}

// msg_forward_prices#ea lump_price:uint64 bit_price:uint64 cell_price:uint64 ...
function loadForwardingPrices(slice: Slice): WorkchainPrices['forwarding'] {
    loadTag(slice, 0xea);
    return { lumpFee: slice.loadUintBig(64), ...loadSizePrices(slice) };
}

// _ (Hashmap 32 StoragePrices) = ConfigParam 18;
// _#cc utime_since:uint32 bit_price_ps:uint64 cell_price_ps:uint64 mc_bit_price_ps:uint64 mc_cell_price_ps:uint64
function loadRentPrices(slice: Slice, now: number): Record<keyof NetworkPrices, SizePrices> {
    const current = loadTable(slice)
        .map(({ value: period }) => {
            loadTag(period, 0xcc);
            const since = period.loadUint(32);
            return { since, basechain: loadSizePrices(period), masterchain: loadSizePrices(period) };
        })
        .findLast(({ since }) => since <= now);
    // Storage is free until the first period begins.
    const free = { perBit: 0n, perCell: 0n };
    return current ?? { basechain: free, masterchain: free };
}

/** Reads the rest of a slice as a `Hashmap 32`. */
function loadTable(slice: Slice): DictionaryEntry[] {
    const asHashmapE = beginCell().storeMaybeRef(slice.asCell()).asSlice();
    skipRest(slice);
    return loadEntries(asHashmapE, 32, MAX_TABLE_ENTRIES);
}

function loadSizePrices(slice: Slice): SizePrices {
    return { perBit: slice.loadUintBig(64), perCell: slice.loadUintBig(64) };
}

function loadTag(slice: Slice, ...known: number[]): number {
    const tag = slice.loadUint(8);
    if (!known.includes(tag)) {
        throw new Error(`the tag 0x${tag.toString(16)} is unknown`);
    }
    return tag;
}
