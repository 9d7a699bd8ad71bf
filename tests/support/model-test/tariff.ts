import { Address, Cell } from '@ton/core';
import { loadConfig } from '@ton/sandbox';
import { calcCellSize } from '@ton/sandbox/dist/metric/collectMetric';
import { networkConfig, PriceList } from '../prices';

/** What the network charges a basechain contract. */
export interface Tariff {
    gasFee(gas: number): bigint;
    /** At most the fee for sending `body`, which is less if its first cell fits in the header. */
    sendingFee(to: Address, body?: Cell): bigint;
}

/** Prices are in 65,536ths of a nanoton. */
const roundUp = (price: bigint) => (price + 0xffffn) >> 16n;

const tariffs: Partial<Record<PriceList, Tariff>> = {};

export function tariffOf(prices: PriceList): Tariff {
    return (tariffs[prices] ??= readTariff(networkConfig(prices)));
}

function readTariff(config: Cell): Tariff {
    const { 21: gasPrices, 24: masterchain, 25: basechain } = loadConfig(config);
    const flat = gasPrices.anon0 as { flat_gas_limit: bigint; flat_gas_price: bigint; other: { gas_price: bigint } };
    return {
        gasFee(gas) {
            const metered = BigInt(Math.max(0, gas - Number(flat.flat_gas_limit)));
            return flat.flat_gas_price + roundUp(metered * flat.other.gas_price);
        },
        sendingFee(to, body) {
            const { lump_price, bit_price, _cell_price } = (to.workChain === -1 ? masterchain : basechain).anon0;
            const { cells, bits } = body ? calcCellSize(body) : { cells: 0, bits: 0 };
            return lump_price + roundUp(BigInt(bits) * bit_price + BigInt(cells) * _cell_price);
        },
    };
}
