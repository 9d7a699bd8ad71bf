// Jest's global setup: compiles the product's contracts and tests/fixtures/*.fc with both compilers.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, renameSync } from 'node:fs';
import path from 'node:path';
import { compileAll, scratchFolder, testedContracts, writeBuilds } from '../../tools/builds';
import { FUNC_VERSIONS, readSource, ROOT } from '../../tools/func';

/** Of all that the builds depend on: the sources, which are entry files, and the compilers' versions. */
function fingerprint() {
    const sources = ['contracts', 'tests/fixtures'].flatMap((folder) =>
        readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' })
            .filter((file) => /\.(fc|tolk|tact)$/.test(file))
            .map((file) => [file, readSource(`${folder}/${file}`)]),
    );
    const inputs = [sources, [...testedContracts()], readSource('package-lock.json')];
    return createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 16);
}

export default async function compileContracts() {
    // The coverage gate brings builds of its own.
    if (process.env.CONTRACT_BUILDS) {
        return;
    }
    const folder = path.join(ROOT, 'build', `contracts-${fingerprint()}`);
    if (!existsSync(folder)) {
        const draft = scratchFolder('test');
        for (const version of FUNC_VERSIONS) {
            writeBuilds(draft, version, await compileAll(version));
        }
        // Another run may have got there meanwhile.
        if (!existsSync(folder)) {
            renameSync(draft, folder);
        }
    }
    process.env.CONTRACT_BUILDS = folder;
}
