// Projects as people lay them out. Each is built by the real Blueprint, and then compiled as a backend does.
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { buildWithBlueprint } from '../../src/sources/projects/blueprint';
import { decoyIn, rebuild } from '../../src/sources/compile/rebuild';
import { readable } from '../../src/sources/reader/bundle';
import { scratchFolder, writeFiles } from '../support/scratch';
import { PARENT_AND_CHILD } from './support/tact';

const at = scratchFolder();
const compiling = (settings: string) => ({ 'wrappers/Minter.compile.ts': `export const compile = { ${settings} };` });

async function build(files: Record<string, string>, contract?: string) {
    const tsconfig = '{ "compilerOptions": { "module": "commonjs", "target": "es2022" } }';
    writeFiles(at('app'), { 'tsconfig.json': tsconfig, ...files });
    symlinkSync(path.resolve('node_modules'), at('node_modules'));
    const { bundle, codeHash, findings } = await buildWithBlueprint(at('app'), 'Minter', contract);
    const rebuilt = await rebuild(bundle);
    expect([rebuilt.codeHash, decoyIn(rebuilt), rebuilt.findings]).toEqual([codeHash, null, findings]);
    return { ...readable(bundle), findings };
}

test('a hook sees the variables of .env', async () => {
    const hook = "() => require('fs').writeFileSync('main.fc', `() main() impure { throw(${process.env.CODE}); }`)";
    const { files } = await build({ '.env': 'CODE=77', ...compiling(`targets: ['main.fc'], preCompileHook: ${hook}`) });
    expect(files[0].content).toContain('throw(77)');
});

test('an include may lie above the project, and a line may end in two carriage returns', async () => {
    const { entrypoint, files } = await build({
        ...compiling("targets: ['main.fc']"),
        'main.fc': '#include "../common/one.fc";\n() main() impure { throw(one()); }',
        '../common/one.fc': ';; one\r\r\nint one() { return 1; }',
    });
    expect([entrypoint, files.map(({ filename }) => filename).sort()]).toEqual([
        'app/main.fc',
        ['app/main.fc', 'common/one.fc'],
    ]);
});

test('a publisher has the findings that a backend would have', async () => {
    const source = '\n() commit() impure asm "ACCEPT"; () main() impure { commit(); }';
    const { findings } = await build({ ...compiling("targets: ['main.fc']"), 'main.fc': source });
    expect(findings).toEqual([{ file: 'main.fc', line: 2, reason: expect.stringContaining('standard name') }]);
});

test("Tolk's entry file may be named without its extension", async () => {
    const project = { ...compiling("lang: 'tolk', entrypoint: 'main'"), 'main.tolk': 'fun onInternalMessage() {}' };
    expect((await build(project)).entrypoint).toBe('main.tolk');
});

describe('a Tact project with several contracts', () => {
    const project = (source = PARENT_AND_CHILD) => ({
        ...compiling("lang: 'tact', target: require('path').resolve('main.tact')"),
        'main.tact': source,
    });

    test.each([
        [undefined, 'Minter'],
        ['Wallet', 'Wallet'],
    ])('and --contract %s gives %s', async (flag, contract) => {
        expect(await build(project(), flag)).toMatchObject({ contract, entrypoint: 'main.tact' });
    });

    test('and none with its name needs --contract', async () => {
        await expect(build(project(PARENT_AND_CHILD.replace('Minter', 'Master')))).rejects.toThrow(
            '--contract: must name one of the contracts in Minter: Master, Wallet',
        );
    });
});

test('--contract is refused for FunC', async () => {
    const project = { ...compiling("targets: ['main.fc']"), 'main.fc': '() main() { }' };
    await expect(build(project, 'Wallet')).rejects.toThrow('is only for Tact');
});
