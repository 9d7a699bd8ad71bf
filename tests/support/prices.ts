import { Cell } from '@ton/core';
import { configWithPrices, MAINNET_PRICES } from '../../src/localnet/config';

export const PRICE_LISTS = ['emulator', 'mainnet', 'tripled'] as const;
export type PriceList = (typeof PRICE_LISTS)[number];

const RULES = {
    emulator: { scale: (price: bigint) => price, bit: 1n, cell: 500n },
    mainnet: MAINNET_PRICES,
    tripled: { scale: (price: bigint) => price * 3n, bit: 3n, cell: 1500n },
};

/** The emulator's network configuration, with the given basechain prices. */
export function networkConfig(prices: PriceList): Cell {
    return configWithPrices(RULES[prices]);
}
