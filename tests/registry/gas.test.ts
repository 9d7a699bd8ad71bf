import { readFileSync } from 'node:fs';
import { gasTable } from '../../bench/registry-gas';
import { FULL_REGISTRY_ALLOWANCE, TARGETS } from '../../bench/registry-targets';
import { measureRegistry } from '../../bench/registry-workload';

let costs;
beforeAll(async () => {
    costs = await measureRegistry();
});

test.each(Object.keys(TARGETS))('%s is within its limit', (name) => {
    expect(costs[name].gas).toBeLessThanOrEqual(TARGETS[name].limit);
});

test('forwarding costs little more with 100 verifiers than with 20', () => {
    const extra = costs['forward 3/5, 100 verifiers'].gas - costs['forward 3/5'].gas;
    expect(extra).toBeLessThanOrEqual(FULL_REGISTRY_ALLOWANCE);
});

// The table in the docs is the snapshot, so the published figures cannot drift from the code.
test('gas and fees are those committed in docs/registry/gas.md', () => {
    const committed = /^\| case +\| +gas \| baseline.*(\n\|.*)+/m.exec(readFileSync('docs/registry/gas.md', 'utf8'))[0];
    expect(gasTable(costs)).toBe(committed);
});
