// Compiles a bundle in the capped child process.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import type { Build, TactResult, Tools } from '../../compilers/adapter';
import type { Compiled, CompileTask } from '../../compilers/child/compile';
import { type Job, messageOf } from '../../compilers/child/job';
import type { Examination } from '../../compilers/examine/grade';
import { COMPILE_JOB, inJobFolder, runJob } from '../../compilers/job-runner';
import { adapterOf } from '../../compilers/languages';
import { MIB, withDeadline } from '../../compilers/limits';
import { parseRelease, parseTactOptions } from '../../compilers/settings';
import { isBuildOf, PACKAGES } from '../../compilers/store/catalog';
import { offeredReleases, provide } from '../../compilers/store/install';
import { toHex } from '../../input/bytes';
import { printable } from '../../input/printable';
import { standsFor } from '../model/code-hash';
import { type Bundle, compilerName, filenamesOf, type SourceFile } from '../model/manifest';
import { parseTactPackage } from '../model/tact-package';
import { misstatedIn } from './tact-results';

export interface RebuildOptions {
    /** The folder from which compilers are resolved. The working directory if left out. */
    project?: string;
    /** For one compilation. A minute if left out. */
    compileMs?: number;
}

export interface Rebuilt extends Examination {
    codeHash: Buffer;
    /** The code, in base64. */
    boc: string;
    /** The files that the compiler never read. */
    unused: string[];
    /** Each contract in a Tact package's sources, and the fields of the package that are not what those give. */
    results: TactResult[];
    misstated: string[];
    /** The npm release that compiled it. */
    npmVersion: string;
}

interface Compilation {
    build: Build;
    sources: SourceFile[];
    /** The first target, which for Tact is the package. */
    target: SourceFile;
}

export const DEFAULT_COMPILE_MS = 60_000;
const MEMORY_BYTES = 2048 * MIB;
const MAX_COMPILER_MESSAGE = 2000;

/** A client may state only a version, so each of its builds is tried. If none gives the code, it is the first result. */
export async function rebuildAs(
    wanted: Buffer,
    bundle: Bundle,
    options: RebuildOptions = {},
    outer?: AbortSignal,
): Promise<Rebuilt> {
    const { project = process.cwd() } = options;
    const { version, npmVersion: exact } = bundle;
    const all = offeredReleases(project, PACKAGES[languageOf(bundle)]);
    const builds =
        exact !== undefined && (all.includes(exact) || !isBuildOf(version, exact))
            ? []
            : all.filter((each) => isBuildOf(version, each));
    const attempts: Promise<Rebuilt>[] = [];
    for (const npmVersion of builds.length > 0 ? builds : [exact]) {
        const attempt = rebuild({ ...bundle, npmVersion }, options, outer);
        attempts.push(attempt);
        if (
            await attempt.then(
                ({ codeHash }) => standsFor(wanted, codeHash),
                () => outer?.aborted,
            )
        ) {
            return attempt;
        }
    }
    return Promise.any(attempts).catch(() => attempts[0] as Promise<Rebuilt>);
}

/** Earlier releases take a build only for the version that its name starts with. */
export function withBuild(bundle: Bundle, npmVersion: string): Bundle {
    return { ...bundle, npmVersion, version: bundle.compiler === 'func' ? npmVersion.replace(/-.*/, '') : npmVersion };
}

export async function rebuild(bundle: Bundle, options: RebuildOptions = {}, outer?: AbortSignal): Promise<Rebuilt> {
    const compilation = compilationOf(bundle);
    const { build } = compilation;
    const rebuilt = await compile(bundle, compilation, options, outer);
    // A Tact project with no options gives other code than one with empty options, and both packages say {}.
    if (build.language === 'tact' && rebuilt.misstated.includes('code') && JSON.stringify(build.options) === '{}') {
        const bare = await compile(bundle, { ...compilation, build: { ...build, options: undefined } }, options, outer);
        return bare.misstated.includes('code') ? rebuilt : bare;
    }
    return rebuilt;
}

/** Throws what the compiler says against the sources. `name` is the compiler's. */
export async function compileSources(
    task: CompileTask,
    sources: SourceFile[],
    { name, ms = DEFAULT_COMPILE_MS, outer }: { name: string; ms?: number; outer?: AbortSignal },
): Promise<Exclude<Compiled, { error: string }>> {
    const compiled = await inJobFolder((folder) => {
        // By number, so that no name from a stranger reaches the file system.
        const files: Job['files'] = sources.map(({ filename }, index) => [filename, path.join(folder, `${index}`)]);
        files.forEach(([, file], index) => writeFileSync(file, sources[index]?.content ?? ''));
        const job = { module: COMPILE_JOB, task, files, memoryBytes: MEMORY_BYTES };
        const problem = `it took more than ${ms / 1000} s, and was stopped`;
        return withDeadline({ ms, problem, outer }, (signal) => runJob<Compiled>(job, { folder, signal }));
    }).catch((error: unknown) => {
        throw new VerifierRegistryError(`${name} gave no result: ${messageOf(error)}`);
    });
    if ('error' in compiled) {
        const lines = compiled.error.trim().slice(0, MAX_COMPILER_MESSAGE).split('\n');
        throw new VerifierRegistryError(
            [`The sources do not compile with ${name}:`, ...lines.map((line) => printable(line))].join('\n'),
        );
    }
    return compiled;
}

async function compile(
    bundle: Bundle,
    { build, sources, target }: Compilation,
    { project = process.cwd(), compileMs: ms }: RebuildOptions,
    outer?: AbortSignal,
): Promise<Rebuilt> {
    await provide(project, PACKAGES[build.language], bundle.npmVersion ?? bundle.version);
    const tools = findTools(bundle, project);
    const compiled = await compileSources({ build, tools }, sources, { name: compilerName(bundle), ms, outer });
    const unused = filenamesOf(sources).filter((filename) => !compiled.used.includes(filename));
    const { hash, boc, asm, results = [] } = compiled;
    const codeHash = Buffer.from(hash, 'hex');
    const misstated = build.language === 'tact' ? misstatedIn(target, tools.release, codeHash, results) : [];
    const inPackage = misstated.map((field) => ({
        file: target.filename,
        line: 1,
        reason: `The package's sources do not give its ${field}. Build it again`,
    }));
    const findings = [...inPackage, ...compiled.findings];
    return { codeHash, boc, findings, asm, unused, results, misstated, npmVersion: tools.release };
}

/** Both hashes and the likely cause, or `null` if the sources give the wanted code. */
export function mismatchOf(bundle: Bundle, { codeHash, npmVersion }: Rebuilt, wanted: Buffer): string | null {
    if (standsFor(wanted, codeHash)) {
        return null;
    }
    const stated = bundle.npmVersion ?? npmVersion;
    const cause =
        npmVersion === stated
            ? `a file or an option has changed, or that code was built by another compiler than ${npmVersion}`
            : `the compiler's build, which is ${npmVersion} here, and ${stated} is stated`;
    return `The sources compile to ${toHex(codeHash)}, not to ${toHex(wanted)}. The likely cause: ${cause}`;
}

/** What no grade excuses: a part of the bundle that has nothing to do with the code. */
export function decoyIn({ unused, misstated }: Rebuilt): string | null {
    if (misstated.length > 0) {
        return `The package's sources do not give its ${misstated.join(', ')}`;
    }
    return unused.length > 0 ? `The compiler never reads ${unused.join(', ')}` : null;
}

/** The exact build if it is installed, and else any of the stated version. */
export function findTools(bundle: Bundle, project: string): Tools {
    const adapter = adapterOf(languageOf(bundle));
    const version = parseRelease("the compiler's version", bundle.version);
    const exact = parseRelease("the compiler's npm build", bundle.npmVersion ?? version);
    if (!isBuildOf(version, exact)) {
        throw new InvalidInputError("the compiler's npm build", `is ${exact}, which is no build of ${version}`);
    }
    const failures = [];
    for (const release of new Set([exact, version])) {
        try {
            return adapter.find(release, project);
        } catch (error) {
            failures.push(messageOf(error));
        }
    }
    throw new VerifierRegistryError(`${compilerName(bundle)} is not installed; ${failures[0]}`);
}

function languageOf({ compiler }: Bundle): Build['language'] {
    if (compiler !== 'func' && compiler !== 'tolk' && compiler !== 'tact') {
        throw new InvalidInputError('compiler', `is "${compiler}", and only func, tolk and tact can be compiled`);
    }
    return compiler;
}

export function compilationOf(bundle: Bundle): Compilation {
    const { version: release, targets, optimizationLevel, files } = bundle;
    const language = languageOf(bundle);
    const target = files.find(({ filename }) => filename === targets[0]);
    if (!target || (language !== 'func' && targets.length > 1)) {
        const needs = { func: 'a file to compile', tolk: 'one entry file', tact: 'one .pkg file' };
        throw new InvalidInputError('sources', `must have ${needs[language]}`);
    }
    if (language === 'tact') {
        const { files: sources, options: given, ...tact } = parseTactPackage(target);
        const { masterchain, ...known } = given;
        // That option changes the code before Tact 1.6, which refuses it.
        const older = masterchain === true && /^1\.[0-5]\./.test(release) && { masterchain };
        const options = { ...parseTactOptions(`${target.filename}, options`, known), ...older };
        return { build: { language, release, ...tact, options }, sources, target };
    }
    const inputs =
        language === 'func'
            ? { language, targets }
            : { language, entrypoint: target.filename, importMappings: bundle.importMappings };
    return { build: { ...inputs, release, optimizationLevel }, sources: files, target };
}
