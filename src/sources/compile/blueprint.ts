// Builds a contract of the user's own project as `blueprint build` does, with its configuration and its hooks.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { findInstalled } from '../../compilers/installed';
import { builtModule, SHORT_RUN_FLAGS } from '../../compilers/job-runner';
import { checkDistinct, decodeSource, parsePath } from '../model/files';
import { type Bundle, filenamesOf } from '../model/manifest';
import type { BlueprintAnswer } from './blueprint-child';
import { findTools } from './rebuild';

export async function buildWithBlueprint(project: string, name: string): Promise<{ bundle: Bundle; codeHash: Buffer }> {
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

    const inProject = (file: string) =>
        parsePath('a source', path.relative(project, path.resolve(project, file)).replaceAll(path.sep, '/'));
    const contents = new Map(answer.bundle.files.map(({ filename, content }) => [inProject(filename), content]));
    const files = [...contents].map(([filename, text]) => ({
        filename,
        content: decodeSource(filename, Buffer.from(text)),
    }));
    checkDistinct('the sources', filenamesOf(files));
    const bundle = { ...answer.bundle, targets: answer.bundle.targets.map(inProject), files };
    const npmVersion = findTools(bundle, blueprint.folder).release;
    return { bundle: { ...bundle, npmVersion }, codeHash: Buffer.from(answer.codeHash, 'hex') };
}
