// Builds a contract of the user's own project as `blueprint build` does, with its configuration and its hooks.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { examine } from '../../compilers/examine/examine';
import { findInstalled } from '../../compilers/installed';
import { builtModule, SHORT_RUN_FLAGS } from '../../compilers/job-runner';
import { libraryOf } from '../../compilers/languages';
import { FUNC_DRIVER, PACKAGES, type Tool } from '../../compilers/store/catalog';
import { compilerName, filenamesOf } from '../model/manifest';
import type { BlueprintAnswer } from './blueprint-child';
import { compilationOf, findTools, rebuild, withBuild } from '../compile/rebuild';
import { type Built, oneContract } from './built';
import { withBundlePaths } from './paths';

export function blueprintContracts(project: string): string[] {
    const files = ['compilables', 'wrappers']
        .map((folder) => path.join(project, folder))
        .flatMap((folder) => (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : []));
    return [
        ...new Set(files.flatMap((file) => /^(.*)\.compile\.ts$/.exec(file.replaceAll(path.sep, '/'))?.[1] ?? [])),
    ].sort();
}

/** `contract` chooses among those of a Tact project. */
export async function buildWithBlueprint(
    project: string,
    name: string,
    contract?: string,
    wanted?: Buffer,
): Promise<Built> {
    const blueprint = findInstalled(project, '@ton/blueprint');
    if (!blueprint) {
        throw new VerifierRegistryError("@ton/blueprint is not installed here. Install the project's packages first");
    }
    // A process of its own keeps ts-node, and what the project prints, out of this one.
    const child = fork(builtModule(__dirname, 'blueprint-child'), [blueprint.folder, name], {
        cwd: project,
        execArgv: SHORT_RUN_FLAGS,
        stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    const ended = once(child, 'close').then(([code]) => [{ error: `its process ended with exit code ${code}` }]);
    const [answer] = (await Promise.race([once(child, 'message'), ended])) as [BlueprintAnswer];
    child.kill();
    if ('error' in answer) {
        throw new VerifierRegistryError(
            `Blueprint cannot build ${name}:\n${stripVTControlCharacters(answer.error).trim()}`,
        );
    }

    if (contract !== undefined && answer.bundle.compiler !== 'tact') {
        throw new InvalidInputError('--contract', `is only for Tact, and ${name} is in ${compilerName(answer.bundle)}`);
    }
    const { bundle, codeHash } =
        answer.bundle.compiler === 'tact'
            ? oneContract(answer.bundle, name, contract, wanted)
            : { bundle: answer.bundle, codeHash: Buffer.from(answer.codeHash, 'hex') };
    // A build's own word for its version may be another than its package's.
    const driver = findInstalled(blueprint.folder, FUNC_DRIVER.name)?.folder;
    const from = (bundle.compiler === 'func' && driver) || blueprint.folder;
    const release = findInstalled(from, PACKAGES[bundle.compiler as Tool])?.version ?? bundle.version;
    const built = { bundle: withBuild(withBundlePaths(project, bundle), release), codeHash };
    if (answer.fift === undefined) {
        const { findings, asm } = await rebuild(built.bundle, { project: blueprint.folder });
        return { ...built, findings, asm };
    }
    // Compiling again would take as long as all the rest.
    const { build, sources } = compilationOf(built.bundle);
    const emitted = { used: filenamesOf(sources), fift: [answer.fift] };
    return {
        ...built,
        ...examine(build, sources, emitted, libraryOf(build.language, findTools(built.bundle, blueprint.folder))),
    };
}
