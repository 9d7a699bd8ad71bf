// Jest's global setup: compiles the product's contracts and tests/fixtures/*.fc once, with both compilers.
import { compileAll, scratchFolder, writeBuilds } from '../../tools/builds';
import { FUNC_VERSIONS } from '../../tools/func';

export default async function compileContracts() {
    // The coverage gate brings builds of its own.
    if (process.env.CONTRACT_BUILDS) {
        return;
    }
    const folder = scratchFolder('test');
    for (const version of FUNC_VERSIONS) {
        writeBuilds(folder, version, await compileAll(version));
    }
    process.env.CONTRACT_BUILDS = folder;
}
