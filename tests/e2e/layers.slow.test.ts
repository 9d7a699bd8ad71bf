import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../support/scratch';

jest.setTimeout(300_000);

const at = scratchFolder();
const run = (command: string, ...args: string[]) => execFileSync(command, args, { cwd: at(), encoding: 'utf8' });

function copyProject() {
    const configs = readdirSync('.').filter((name) => /^(package|tsconfig.*)\.json$|^eslint\./.test(name));
    for (const name of ['src', 'wrappers', 'contracts', 'tools', ...configs]) {
        cpSync(name, at(name), { recursive: true });
    }
    symlinkSync(path.resolve('node_modules'), at('node_modules'));
}

function refusedBy(rule: string, files: string[]) {
    return JSON.parse(run('sh', '-c', 'npx eslint --format json "$@" || true', 'sh', ...files))
        .filter(({ messages }) => messages.some(({ ruleId }) => ruleId === rule))
        .map(({ filePath }) => path.relative(at(), filePath))
        .sort();
}

test.each(['validation', 'source'])('without the %s registry, the rest builds and runs its demo', (system) => {
    copyProject();
    for (const folder of ['src', 'wrappers', 'wrappers/compiled', 'contracts']) {
        const names = readdirSync(at(folder)).filter((name) => name.toLowerCase().startsWith(system));
        names.forEach((name) => rmSync(at(`${folder}/${name}`), { recursive: true }));
    }
    for (const file of ['src/index.ts', 'src/server.ts', 'src/cli/main.ts'].map((name) => at(name))) {
        writeFileSync(file, readFileSync(file, 'utf8').replace(new RegExp(`^.*${system}.*\n`, 'gim'), ''));
    }
    run('npm', 'run', 'build');
    expect(run('npm', 'start')).toContain('0 verifiers are left');
    expect(run('node', 'dist/src/cli/main.js', '--help')).not.toContain(system);
});

test('the linter refuses an import that runs up, into a system, or to an entry point', () => {
    copyProject();
    const wrong = {
        'src/input/up.ts': '../chain/write/write',
        'src/registry/system.ts': '../validation/reader/reader',
        'src/registry/wrapper.ts': '../../wrappers/ValidationRegistry',
        'src/sources/sideways.ts': '../validation/reader/reader',
        'src/validation/entry.ts': '..',
        'wrappers/common/up.ts': '../registry/constants',
        'wrappers/registry/system.ts': '../validation/constants',
    };
    const files = { ...wrong, 'src/validation/down.ts': '../registry/quorum/request' };
    for (const [file, module] of Object.entries(files)) {
        writeFileSync(at(file), `export const load = (): Promise<unknown> => import('${module}');\n`);
    }
    expect(refusedBy('import-x/no-restricted-paths', Object.keys(files))).toEqual(Object.keys(wrong).sort());
});

test('the linter refuses a circle of imports, even one that closes through a type', () => {
    copyProject();
    const files = {
        'src/input/a.ts': "import type { C } from './c';\nexport const a: C = 1;",
        'src/input/b.ts': "export { a } from './a';",
        'src/input/c.ts': "export type C = number;\nexport const load = (): unknown => import('./b');",
        'src/input/outside.ts': "export { a } from './a';",
    };
    Object.entries(files).forEach(([file, text]) => writeFileSync(at(file), text));
    expect(refusedBy('local/no-import-circle', Object.keys(files))).toEqual(Object.keys(files).slice(0, 3));
});
