import { TARGETS } from './registry-targets';
import { type Cost, measureRegistry } from './registry-workload';
import { ratio, table } from './table';

export function gasTable(costs: Record<string, Cost>): string {
    return table(
        ['case', 'gas', 'baseline', 'ratio', 'fee', 'baseline', 'ratio', 'limit', 'x floor'],
        Object.entries(costs).map(([name, { gas, fee }]) => {
            const { baseline, limit, floor } = TARGETS[name] ?? {};
            const [baseGas, baseFee] = [baseline?.gas, baseline?.fee];
            return [
                name,
                gas,
                baseGas,
                ratio(gas, baseGas),
                fee,
                baseFee,
                ratio(fee, baseFee),
                limit,
                ratio(gas, floor),
            ];
        }),
    );
}

export async function benchRegistryGas(): Promise<string> {
    return `Registry gas, and fees in nanotons at the emulator's prices\n\n${gasTable(await measureRegistry())}`;
}
