import { readFileSync } from 'node:fs';
import { costsOfEachWrite, inTon, MAX_VALIDATION_COST } from '../../bench/validation/costs';
import { Workload } from '../../bench/validation/workload';

// The columns of the 1,000th take minutes, so `npm run bench` checks those.
test('the first writes cost what docs/validation/costs.md says, and a validation under 0.1 TON', async () => {
    const costs = Object.entries(await costsOfEachWrite(await Workload.start()));
    const [table] = /^\| write +\| gas, 1st .*(\n\|.*)+/m.exec(readFileSync('docs/validation/costs.md', 'utf8'));
    const committed = table
        .split('\n')
        .slice(2)
        .map((row) => row.split(/ *\| */).slice(1, 4));
    expect(costs.map(([name, { gas, cost }]) => [name, gas.toLocaleString('en-US'), inTon(cost)])).toEqual(committed);
    for (const [, { cost }] of costs.filter(([name]) => name.startsWith('validate'))) {
        expect(cost).toBeLessThan(MAX_VALIDATION_COST);
    }
});
