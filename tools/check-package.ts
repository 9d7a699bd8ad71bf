// Installs the package in empty folders as users do, from a tarball and from a git URL, and uses it there.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { readSource, ROOT } from './func';

const scratch = mkdtempSync(path.join(tmpdir(), 'verifier-registry-package-'));

function run(cwd: string, command: string, ...args: string[]): string {
    try {
        return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
    } catch (error) {
        const { stdout, stderr } = error as { stdout: string; stderr: string };
        throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
    }
}

function checkInstall(label: string, source: string): void {
    const project = path.join(scratch, label);
    mkdirSync(project);
    writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
    run(project, 'npm', 'install', '--prefer-offline', source, '@types/node@20');

    // The emulator asks for a compiler as its peer. Nothing that users run may need it.
    for (const compiler of ['func-js', 'func-js-bin']) {
        rmSync(path.join(project, 'node_modules', '@ton-community', compiler), { recursive: true, force: true });
    }

    // One program, compiled as CommonJS and as an ES module, against the installed types.
    const consumer = path.join(ROOT, 'tests', 'fixtures', 'package-consumer.ts');
    cpSync(consumer, path.join(project, 'consumer.cts'));
    cpSync(consumer, path.join(project, 'consumer.mts'));
    const tsc = path.join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
    const options = ['--strict', '--module', 'node16', '--target', 'es2022', '--skipLibCheck'];
    run(project, 'node', tsc, ...options, 'consumer.cts', 'consumer.mts');
    run(project, 'node', 'consumer.cjs');
    run(project, 'node', 'consumer.mjs');

    const listModules = "require('ton-verifier-registry'); Object.keys(require.cache).join('\\n')";
    const heavy = /.*(sandbox|blueprint|func-js).*/.exec(run(project, 'node', '--print', listModules));
    if (heavy) {
        throw new Error(`Importing the package's root loads ${heavy[0]}`);
    }

    if (!run(project, 'npx', '--no', 'verifier-registry', 'demo').includes('0 verifiers are left')) {
        throw new Error('The demo did not reach its end');
    }
    console.log(`Installed from ${label}: require, import, types and the demo work.`);
}

/** Builds the manual's receiver in each language with Blueprint, against the installed library. */
function checkReceivers(project: string): void {
    const page = readSource('docs/registry/receivers.md');
    const languages = {
        func: { file: 'contracts/keeper.fc', entry: (file: string) => ({ targets: [file] }) },
        tolk: { file: 'contracts/keeper.tolk', entry: (file: string) => ({ entrypoint: file }) },
        tact: { file: 'contracts/keeper.tact', entry: (file: string) => ({ target: file }) },
    };
    mkdirSync(path.join(project, 'wrappers'));
    cpSync(path.join(ROOT, 'contracts/lib/stdlib.fc'), path.join(project, 'contracts/imports/stdlib.fc'));
    writeFileSync(path.join(project, 'tsconfig.json'), '{ "compilerOptions": { "module": "commonjs" } }');
    for (const [lang, { file, entry }] of Object.entries(languages)) {
        const [, sample = ''] = new RegExp(`^\`\`\`${lang}\\n(.*?)^\`\`\``, 'ms').exec(page) ?? [];
        writeFileSync(path.join(project, file), sample);
        const config = JSON.stringify({ lang, ...entry(file) });
        writeFileSync(path.join(project, `wrappers/${lang}.compile.ts`), `export const compile = ${config};`);
        run(project, 'node', path.join(ROOT, 'node_modules/.bin/blueprint'), 'build', lang);
        if (!existsSync(path.join(project, `build/${lang}.compiled.json`))) {
            throw new Error(`Blueprint did not build the ${lang} receiver`);
        }
    }
    console.log('Blueprint builds a receiver in FunC, Tolk and Tact against it.');
}

try {
    run(ROOT, 'npm', 'pack', '--pack-destination', scratch);
    const tarball = path.join(scratch, readdirSync(scratch)[0] ?? '');
    run(ROOT, 'npx', 'publint', '--strict', tarball);
    run(ROOT, 'npx', 'attw', '--profile', 'node16', tarball);
    checkInstall('tarball', tarball);
    checkReceivers(path.join(scratch, 'tarball'));
    // This one is the last commit, not the working tree.
    checkInstall('git', `git+${pathToFileURL(ROOT).href}`);
} finally {
    rmSync(scratch, { recursive: true, force: true });
}
