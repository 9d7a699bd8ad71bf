// Projects that need no Blueprint, or have an old one, and builds that do not go by their own names.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { decoyIn, rebuild, rebuildAs } from '../../src/sources/compile/rebuild';
import { formatManifest, parseManifest } from '../../src/sources/model/manifest';
import { buildProject } from '../../src/sources/projects/project';
import { readable } from '../../src/sources/reader/bundle';
import { scratchFolder, writeFiles } from '../support/scratch';
import { throwing } from './support/stage';
import { PARENT_AND_CHILD } from './support/tact';

const at = scratchFolder();
const OWN_BUILD = JSON.parse(readFileSync('node_modules/@ton-community/func-js-bin/package.json', 'utf8')).version;

function install(...names: string[]) {
    for (const name of names) {
        mkdirSync(path.dirname(at(`node_modules/${name}`)), { recursive: true });
        symlinkSync(path.resolve('node_modules', name), at(`node_modules/${name}`));
    }
}

/** FunC 0.2.0, under another release's name. */
function installAs(release: string) {
    const folder = at(`node_modules/func-js-bin-${release}`);
    cpSync('node_modules/func-js-bin-0.2.0', folder, { recursive: true });
    writeFiles(folder, {
        'package.json': readFileSync(`${folder}/package.json`, 'utf8').replace('"0.2.0"', `"${release}"`),
    });
}

/** What is built must compile again from its manifest alone, as on a backend. */
async function build(files: Record<string, string>, names: string[], wish = {}) {
    writeFiles(at(), files);
    const { bundle, codeHash } = await buildProject(at(), { names, ...wish }, () => {});
    const manifest = parseManifest(
        formatManifest(bundle, { codeHash, verificationDate: 0, knownContractAddress: null }),
    );
    const rebuilt = await rebuild({ ...manifest, files: bundle.files }, { project: at() });
    expect([rebuilt.codeHash, decoyIn(rebuilt)]).toEqual([codeHash, null]);
    const { files: read, contract } = readable(bundle);
    return { ...bundle, codeHash, contract, names: read.map(({ filename }) => filename).sort() };
}

describe('plain FunC files', () => {
    // As under pnpm, only func-js can see its own build.
    beforeEach(() => install('@ton-community/func-js', 'func-js-bin-0.2.0'));
    const FILES = {
        'lib/one.fc': 'int one() { return 1; }',
        'old.fc': 'not FunC',
        'src/two.fc': 'const two = 2;',
        'src/main.fc': ';; #include "../old.fc";\n#include "two.fc";\n() main() impure { throw(one() + two); }',
    };

    test('are compiled in order, with what they include and nothing else', async () => {
        expect(await build(FILES, ['lib/one.fc', './src/main.fc'])).toMatchObject({
            targets: ['lib/one.fc', 'src/main.fc'],
            names: ['lib/one.fc', 'src/main.fc', 'src/two.fc'],
            npmVersion: OWN_BUILD,
        });
    });

    test("give the compiler's error as it prints it", async () => {
        await expect(build({ 'a.fc': '() main() {\n  throw(nothing);\n}' }, ['a.fc'])).rejects.toThrow(
            /a\.fc:2:\d+: error: .*\n +throw\(nothing\);/,
        );
    });

    test('are tried with each build for a deployed hash, and a miss says what was tried', async () => {
        const source = { 'a.fc': '#pragma version =0.2.0;\n() main() impure { throw(70); }' };
        await expect(build(source, ['a.fc'])).rejects.toThrow('does not satisfy');
        const { codeHash } = await build(source, ['a.fc'], { release: '0.2.0' });
        expect((await build(source, ['a.fc'], { wanted: codeHash })).npmVersion).toBe('0.2.0');
        await expect(build({ 'a.fc': '() main() { }' }, ['a.fc'], { wanted: codeHash })).rejects.toThrow(
            /nothing here.*\n {2}a with 0.4.6\S* gives.*\n {2}a with 0.2.0 gives/,
        );
    });
});

test.each(['0.4.4-newops', '0.4.5-tvmbeta.3'])('where only 0.4.4 is stated, the build %s is tried', async (release) => {
    install('@ton-community/func-js');
    installAs(release);
    const { codeHash } = await rebuild({ ...throwing(70), version: '0.2.0' });
    expect(await rebuildAs(codeHash, { ...throwing(70), version: '0.4.4' }, { project: at() })).toMatchObject({
        codeHash,
        npmVersion: release,
    });
});

test("a tact.config.json gives the options, and an address finds the project's contract", async () => {
    install('@tact-lang/compiler');
    const projects = [{ name: 'Minter', path: './src/main.tact', output: 'out', options: { debug: true } }];
    const files = {
        'tact.config.json': JSON.stringify({ projects }),
        'src/main.tact': 'import "./all";',
        'src/all.tact': PARENT_AND_CHILD,
    };
    const wallet = await build(files, ['Minter'], { contract: 'Wallet' });
    expect(wallet).toMatchObject({ contract: 'Wallet', names: ['src/all.tact', 'src/main.tact'] });
    expect(JSON.parse(JSON.parse(wallet.files[0].content).compiler.parameters).options).toEqual({ debug: true });
    expect((await build(files, [], { wanted: wallet.codeHash })).contract).toBe('Wallet');
});

describe('an Acton.toml', () => {
    beforeEach(() => install('@ton/tolk-js'));
    const project = (mapping: string) => ({
        'Acton.toml': `[contracts.Gate]\nsrc = "contracts/Gate.tolk"\n[import-mappings]\n${mapping}\ntests = "tests"`,
        'contracts/Gate.tolk':
            'import "@gen/Codes.code"\nimport "@stdlib/gas-payments"\nfun onInternalMessage() { throw CLOSED; }',
        'out/Codes.code.tolk': 'const CLOSED = 70',
    });

    test('gives its import mappings, and the files keep their paths', async () => {
        expect(await build(project('gen = "./out/"'), ['Gate'])).toMatchObject({
            importMappings: { '@gen': 'out' },
            names: ['contracts/Gate.tolk', 'out/Codes.code.tolk'],
        });
    });

    test('cannot move the standard library, and names its contracts', async () => {
        await expect(build(project('gen = "out"\nstdlib = "out"'), ['Gate'])).rejects.toThrow(
            'not that of the standard library',
        );
        await expect(build(project(''), ['Gat'])).rejects.toThrow("the project's contracts are: Gate");
    });
});

test('a Blueprint from before Tolk, which exports only `doCompile`, builds with its own FunC', async () => {
    install('@ton-community/func-js', '@ton/core', 'ts-node', 'typescript');
    const files = {
        'node_modules/@ton/blueprint/package.json': '{ "name": "@ton/blueprint", "version": "0.15.0" }',
        'node_modules/@ton/blueprint/dist/compile/compile.js': `exports.doCompile = async () => {
            const targets = ['a.fc'], sources = (name) => require('fs').readFileSync(name, 'utf8');
            const { codeBoc, snapshot } = await require('@ton-community/func-js').compileFunc({ targets, sources });
            return { lang: 'func', code: require('@ton/core').Cell.fromBase64(codeBoc), targets, snapshot, version: '0.4.4' }; };`,
        'tsconfig.json': '{ "compilerOptions": { "module": "commonjs" } }',
        'wrappers/Gate.compile.ts': 'export const compile = {};',
        'a.fc': '() main() { }',
    };
    expect(await build(files, ['Gate'])).toMatchObject({ version: '0.4.6', npmVersion: OWN_BUILD });
});

describe('a project that is not installed', () => {
    const FILES = { 'a.tolk': 'fun onInternalMessage() { throw 1 }' };
    const pinning = (pin: string) => ({
        ...FILES,
        'package.json': JSON.stringify({ devDependencies: { '@ton/tolk-js': pin } }),
    });
    beforeEach(() => {
        mkdirSync(at('node_modules'), { recursive: true });
        symlinkSync(path.resolve('node_modules/@ton/tolk-js'), at('node_modules/tolk-js-1.4.2'));
    });

    test.each([
        ['1.2.0', 'Tolk 1.2.0 is not installed'],
        ['^1.2.0', "Install the project's packages first"],
    ])('and asks for Tolk %s is not built with another', async (pin, problem) => {
        await expect(build(pinning(pin), ['a.tolk'])).rejects.toThrow(problem);
        expect(await build({}, ['a.tolk'], { release: '1.4.2' })).toMatchObject({ npmVersion: '1.4.2' });
    });

    test('is told to generate a source that is missing', async () => {
        await expect(build({ 'a.tolk': 'import "gen/b"' }, ['a.tolk'])).rejects.toThrow(
            'own build generates that file',
        );
    });
});
