// Builds a contract from files on disk, with a compiler of our choosing.
import { statSync } from 'node:fs';
import path from 'node:path';
import { adapterOf } from '../../compilers/languages';
import { PACKAGES } from '../../compilers/store/catalog';
import { provide } from '../../compilers/store/install';
import { readInputFile } from '../../input/files/read';
import { compileSources, rebuild, type RebuildOptions, withBuild } from '../compile/rebuild';
import { decodeSource } from '../model/files';
import { type Bundle, compilerName, filenamesOf, type SourceFile } from '../model/manifest';
import { type Built, oneContract } from './built';
import { withBundlePaths } from './paths';
import { isSourceFile, type Plan } from './plans';

/** It may also match in a comment. What the compiler does not read is dropped afterwards. */
const IMPORT = /(?:#include|\bimport)\s*"([^"\n]+)"/g;

/** Which of Tact's contracts to take, and how to build it. */
interface Choice extends Pick<Plan, 'name' | 'tactOptions'> {
    contract?: string;
    wanted?: Buffer;
}

export function importsOf(content: string): string[] {
    return [...content.matchAll(IMPORT)].map(([, name = '']) => name);
}

export async function buildPlan(
    project: string,
    plan: Plan,
    release: string,
    contract?: string,
    wanted?: Buffer,
): Promise<Built> {
    const { language: compiler, targets, importMappings } = plan;
    const files = filesOf(project, plan);
    const found = withBundlePaths(project, { compiler, version: '', targets, importMappings, files });
    return buildFiles(withBuild(found, release), { ...plan, contract, wanted }, { project });
}

export async function buildFiles(given: Bundle, choice: Choice, options: RebuildOptions): Promise<Built> {
    const { name, contract, wanted } = choice;
    const chosen =
        given.compiler === 'tact'
            ? oneContract(await packagesOf(given, choice, options), name, contract, wanted).bundle
            : given;
    const { codeHash, findings, asm, unused } = await rebuild(chosen, options);
    const bundle = { ...chosen, files: chosen.files.filter(({ filename }) => !unused.includes(filename)) };
    return { bundle, codeHash, findings, asm };
}

function filesOf(project: string, { language, targets, importMappings = {} }: Plan): SourceFile[] {
    const files = new Map<string, string>();
    const queue = new Set(targets.map((target) => path.resolve(project, target)));
    for (const file of queue) {
        const content = readInputFile(file, (bytes) => decodeSource('it', bytes));
        files.set(file, content);
        for (const name of importsOf(content)) {
            const [alias = '', ...rest] = name.split('/');
            const folder = importMappings[alias];
            const start =
                folder === undefined ? path.resolve(path.dirname(file), name) : path.resolve(project, folder, ...rest);
            const imported = [start, `${start}.${language}`].find((each) =>
                statSync(each, { throwIfNoEntry: false })?.isFile(),
            );
            // The compiler has its own library, and will name any other file that is missing.
            if (imported && isSourceFile(imported)) {
                queue.add(imported);
            }
        }
    }
    return [...files].map(([filename, content]) => ({ filename, content }));
}

/** The `.pkg` files that Tact itself would write, less what nothing reads. */
async function packagesOf(
    bundle: Bundle,
    { tactOptions: options }: Choice,
    { project = process.cwd(), compileMs: ms }: RebuildOptions,
): Promise<Bundle> {
    const {
        version: release,
        targets: [entrypoint = ''],
        files,
    } = bundle;
    await provide(project, PACKAGES.tact, release);
    const task = {
        build: { language: 'tact', release, entrypoint, options } as const,
        tools: adapterOf('tact').find(release, project),
    };
    const { results = [], used } = await compileSources(task, files, { name: compilerName(bundle), ms });
    const sources = Object.fromEntries(
        files
            .filter(({ filename }) => used.includes(filename))
            .map(({ filename, content }) => [filename, Buffer.from(content).toString('base64')]),
    );
    const compiler = {
        name: 'tact',
        version: release,
        parameters: JSON.stringify({ entrypoint, options: options ?? {} }),
    };
    const packages = results.map((result) => ({
        filename: `${result.name}.pkg`,
        content: JSON.stringify({ ...result, sources, compiler }),
    }));
    return { ...bundle, targets: filenamesOf(packages), files: packages };
}
