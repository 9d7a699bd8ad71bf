import { Cell } from '@ton/core';
import { loadConfig, updateConfig } from '@ton/sandbox';
import { slimConfig } from '@ton/sandbox/dist/config/slimConfig';

export const PRICE_LISTS = ['emulator', 'mainnet', 'tripled'] as const;
export type PriceList = (typeof PRICE_LISTS)[number];

// Basechain prices only. Mainnet's are those of June 2026: gas and forwarding at a sixth of the
// emulator's, and storage at 0 a bit and 135 a cell. Tripled is three times the emulator's.
const RULES = {
    emulator: { scale: (price: bigint) => price, bit: 1n, cell: 500n },
    mainnet: { scale: (price: bigint) => (price + 5n) / 6n, bit: 0n, cell: 135n },
    tripled: { scale: (price: bigint) => price * 3n, bit: 3n, cell: 1500n },
};

/** The emulator's network configuration, with the given prices. The slim one lacks only what makes it slow. */
export function networkConfig(prices: PriceList): Cell {
    const { scale, bit, cell } = RULES[prices];
    const { 18: storage, 21: gas, 25: forwarding } = loadConfig(slimConfig);
    const flat = gas.anon0 as { flat_gas_price: bigint; other: { gas_price: bigint } };
    Object.assign(flat, { flat_gas_price: scale(flat.flat_gas_price) });
    Object.assign(flat.other, { gas_price: scale(flat.other.gas_price) });
    const { lump_price, bit_price, _cell_price } = forwarding.anon0;
    Object.assign(forwarding.anon0, {
        lump_price: scale(lump_price),
        bit_price: scale(bit_price),
        _cell_price: scale(_cell_price),
    });
    for (const period of storage.anon0.values()) {
        Object.assign(period, { bit_price_ps: bit, _cell_price_ps: cell });
    }
    return updateConfig(Cell.fromBase64(slimConfig), storage, gas, forwarding);
}
