// Builds a contract of the user's own project as `blueprint build` does, with its configuration and its hooks.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { examine } from '../../compilers/examine/examine';
import type { Examination } from '../../compilers/examine/grade';
import { findInstalled } from '../../compilers/installed';
import { builtModule, SHORT_RUN_FLAGS } from '../../compilers/job-runner';
import { libraryOf } from '../../compilers/languages';
import { checkDistinct, decodeSource, parsePath } from '../model/files';
import { type Bundle, compilerName, filenamesOf } from '../model/manifest';
import { fieldsOf, statedCodeHash } from '../model/tact-package';
import type { BlueprintAnswer } from './blueprint-child';
import { compilationOf, findTools, rebuild } from './rebuild';

interface Built {
    bundle: Bundle;
    codeHash: Buffer;
}

/** `contract` chooses among those of a Tact project. */
export async function buildWithBlueprint(
    project: string,
    name: string,
    contract?: string,
): Promise<Built & Examination> {
    const blueprint = findInstalled(project, '@ton/blueprint');
    if (!blueprint) {
        throw new VerifierRegistryError(
            '@ton/blueprint is not installed here. Run this in the root of a Blueprint project',
        );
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
        throw new InvalidInputError(name, `Blueprint cannot build it: ${answer.error}`);
    }

    if (contract !== undefined && answer.bundle.compiler !== 'tact') {
        throw new InvalidInputError('--contract', `is only for Tact, and ${name} is in ${compilerName(answer.bundle)}`);
    }
    const { bundle, codeHash } =
        answer.bundle.compiler === 'tact'
            ? oneContract(answer.bundle, name, contract)
            : { bundle: answer.bundle, codeHash: Buffer.from(answer.codeHash, 'hex') };
    const tools = findTools(bundle, blueprint.folder);
    const built = { bundle: { ...withBundlePaths(project, bundle), npmVersion: tools.release }, codeHash };
    if (answer.fift === undefined) {
        const { findings, asm } = await rebuild(built.bundle, { project: blueprint.folder });
        return { ...built, findings, asm };
    }
    // Compiling again would take as long as all the rest.
    const { build, sources } = compilationOf(built.bundle);
    const emitted = { used: filenamesOf(sources), fift: [answer.fift] };
    return { ...built, ...examine(build, sources, emitted, libraryOf(build.language, tools)) };
}

/** Blueprint itself takes whichever comes first, which is often a child such as a jetton's wallet. */
function oneContract(bundle: Bundle, project: string, wanted?: string): Built {
    const names = bundle.files.map((file) => fieldsOf(file).name);
    const file = bundle.files[wanted === undefined && names.length === 1 ? 0 : names.indexOf(wanted ?? project)];
    if (!file) {
        throw new InvalidInputError('--contract', `must name one of the contracts in ${project}: ${names.join(', ')}`);
    }
    // The compiler has just written it.
    const codeHash = statedCodeHash(file) as Buffer;
    return { bundle: { ...bundle, targets: [file.filename], files: [file] }, codeHash };
}

/** Paths start at the project, or as far above it as its includes reach. */
function withBundlePaths(project: string, bundle: Bundle): Bundle {
    const from = (root: string, file: string) => path.relative(root, path.resolve(project, file)).split(path.sep);
    const steps = bundle.files.map(({ filename }) => from(project, filename).lastIndexOf('..') + 1);
    const root = path.resolve(project, '../'.repeat(Math.max(0, ...steps)));
    const inBundle = (file: string) => parsePath('a source', from(root, file).join('/'));

    const contents = new Map(bundle.files.map(({ filename, content }) => [inBundle(filename), content]));
    const files = [...contents].map(([filename, text]) => ({
        filename,
        content: decodeSource(filename, Buffer.from(text)),
    }));
    checkDistinct('the sources', filenamesOf(files));
    return { ...bundle, targets: bundle.targets.map(inBundle), files };
}
