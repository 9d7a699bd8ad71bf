import { toNano } from '@ton/core';
import { ratio, table } from '../table';
import { type Costs, Workload, type WriteCost } from './workload';

const VALIDATIONS = 1000;
const MAX_GROWTH = 0.1;
export const MAX_VALIDATION_COST = toNano('0.1');

export const inTon = (nanotons: bigint): string => (Number(nanotons) / 1e9).toFixed(5);

export async function costsOfEachWrite(workload: Workload): Promise<Costs> {
    return { ...(await workload.validations()), ...(await workload.otherWrites()) };
}

function checkTargets(name: string, first: WriteCost, last: WriteCost): void {
    const growths = [last.gas / first.gas, Number(last.cost) / Number(first.cost)];
    if (growths.some((growth) => Math.abs(growth - 1) > MAX_GROWTH)) {
        throw new Error(`"${name}" is not within ${MAX_GROWTH * 100}% of the first: ${growths.join(' and ')} times`);
    }
    if (name.startsWith('validate') && [first, last].some(({ cost }) => cost >= MAX_VALIDATION_COST)) {
        throw new Error(`"${name}" costs ${inTon(MAX_VALIDATION_COST)} TON or more`);
    }
}

export async function benchValidation(): Promise<string> {
    const workload = await Workload.start();
    const firsts = await costsOfEachWrite(workload);
    for (let written = 2; written < VALIDATIONS; written++) {
        await workload.validations();
    }
    const lasts = await costsOfEachWrite(workload);
    const burst = await workload.fullGuard();

    const rows = Object.entries(firsts).map(([name, first]) => {
        const last = lasts[name] as WriteCost;
        checkTargets(name, first, last);
        const growth = ratio(Number(last.cost), Number(first.cost));
        return [name, first.gas, inTon(first.cost), last.gas, inTon(last.cost), growth];
    });
    return [
        "Validation registry: gas, and total cost in TON at mainnet's prices",
        table(['write', 'gas, 1st', 'TON, 1st', 'gas, 1,000th', 'TON, 1,000th', 'ratio'], rows),
        `The validation that fills a replay guard: ${burst.gas.toLocaleString('en-US')} gas, ${inTon(burst.cost)} TON`,
    ].join('\n\n');
}
