import { fromNano } from '@ton/core';
import { measure, type Measurement, yearlyRent } from '../tests/registry/worst-case/measure';
import { craftedCase, reachableCase } from '../tests/registry/worst-case/registries';
import { LITESERVER_GAS } from '../tests/support/model-test/emulator';
import { table } from './table';

// The gas cap of configuration parameter 21, and the defaults of parameter 43.
const TRANSACTION_GAS = 1_000_000;
const ACCOUNT_LIMITS = { cells: 65_536, bits: 65_536 * 1023, depth: 512 };
const MESSAGE_LIMITS = { cells: 8192, bits: 2 ** 21, depth: 512 };

export interface Figure {
    name: string;
    reached: number;
    crafted?: number;
    limit: number;
}

export interface WorstCaseReport {
    reached: Measurement;
    figures: Figure[];
    rent: { emulator: bigint; mainnet: bigint };
}

export async function measureWorstCase(): Promise<WorstCaseReport> {
    const reached = await measure(reachableCase());
    const crafted = await measure(craftedCase());
    const gas = (of: 'opGas' | 'getterGas', limit: number) =>
        Object.entries(reached[of]).map(([name, value]): Figure => {
            return {
                name: `${name}, gas`,
                reached: value,
                crafted: (crafted[of] as Record<string, number>)[name],
                limit,
            };
        });
    const size = (of: 'account' | 'message', limits: typeof ACCOUNT_LIMITS) =>
        (['cells', 'bits', 'depth'] as const).map((unit): Figure => {
            const deepest = unit === 'depth' ? crafted[of].depth : undefined;
            return { name: `${of}, ${unit}`, reached: reached[of][unit], crafted: deepest, limit: limits[unit] };
        });
    return {
        reached,
        figures: [
            ...gas('opGas', TRANSACTION_GAS),
            ...gas('getterGas', LITESERVER_GAS),
            ...size('account', ACCOUNT_LIMITS),
            ...size('message', MESSAGE_LIMITS),
        ],
        rent: {
            emulator: await yearlyRent(reached.full, 'emulator'),
            mainnet: await yearlyRent(reached.full, 'mainnet'),
        },
    };
}

export function worstCaseTables({ figures, rent }: WorstCaseReport): string {
    const margin = (used: number | undefined, limit: number) =>
        used === undefined ? undefined : `${(Math.floor(1000 - (1000 * used) / limit) / 10).toFixed(1)}%`;
    const margins = figures.map(({ name, reached, crafted, limit }) => {
        return [name, limit, reached, margin(reached, limit), crafted, margin(crafted, limit)];
    });
    const rents = Object.entries(rent).map(([prices, coins]) => [prices, Number(fromNano(coins)).toFixed(2)]);
    return [
        table(['worst case', 'limit', 'reached', 'margin', 'crafted', 'margin'], margins),
        table(['prices', 'rent a year, TON'], rents),
    ].join('\n\n');
}

export async function benchWorstCase(): Promise<string> {
    return `The registry's worst case against TON's limits\n\n${worstCaseTables(await measureWorstCase())}`;
}
