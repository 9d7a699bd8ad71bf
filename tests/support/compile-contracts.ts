// Jest's global setup: compiles the product's contracts and tests/fixtures/*.fc once, with both compilers.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { compileFunc, FUNC_VERSIONS, productContracts, ROOT } from '../../tools/func';

export default async function compileContracts() {
    // The mutation test brings builds of its own.
    if (process.env.CONTRACT_BUILDS) {
        return;
    }
    const contracts = productContracts();
    for (const file of readdirSync(path.join(ROOT, 'tests/fixtures')).filter((name) => name.endsWith('.fc'))) {
        contracts.set(path.basename(file, '.fc'), [`tests/fixtures/${file}`]);
    }
    // A folder of this run's own, so that two runs at once do not read each other's builds.
    const builds = path.join(ROOT, 'build', `test-${process.pid}`);
    for (const version of FUNC_VERSIONS) {
        mkdirSync(path.join(builds, version), { recursive: true });
        for (const [name, targets] of contracts) {
            writeFileSync(path.join(builds, version, `${name}.boc`), (await compileFunc(targets, version)).toBoc());
        }
    }
    process.env.CONTRACT_BUILDS = builds;
    process.on('exit', () => rmSync(builds, { recursive: true, force: true }));
}
