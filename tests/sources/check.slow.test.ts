// The manifests follow those that ton-community/contract-verifier-backend has written over the years.
import { contentId } from '../../src/sources';
import { checkVoucher } from '../../src/sources/compile/check';
import { rebuild } from '../../src/sources/compile/rebuild';
import { sha256 } from '../support/keys';
import { scratchFolder, writeFiles } from '../support/scratch';
import { funcBundle } from './support/stage';
import { PARENT_AND_CHILD, tactPackages } from './support/tact';

const at = scratchFolder();

async function check(compiler: string, compilerSettings: object, files: object[], codeHash: Buffer, project = '.') {
    const stored = {};
    const store = (text: string) => {
        const id = contentId(Buffer.from(text));
        stored[id] = Buffer.from(text);
        return `ipfs://${id}`;
    };
    const sources = files.map(({ content, ...fields }: { content: string }) => ({ ...fields, url: store(content) }));
    const url = store(JSON.stringify({ compiler, compilerSettings, hash: codeHash.toString('base64'), sources }));
    const { outcome, detail, findings } = await checkVoucher(async (id) => stored[id], { url, codeHash }, { project });
    return [`${outcome}: ${detail}`, ...findings.map(({ reason }) => reason)].join(' ');
}

describe('FunC', () => {
    // The functions are numbered in the order of the files, so each order gives other code.
    const SOURCES = {
        'a.fc': 'int a() { return 3; }',
        'b.fc': 'int b() { return 4; }',
        'main.fc': '() main() impure { throw(a() + b()); }',
    };
    const checkWith = async (listed: string[], commandLine: string, codeHash?: Buffer) =>
        check(
            'func',
            { funcVersion: '0.4.6', commandLine },
            listed.map((filename) => ({ filename, content: SOURCES[filename], includeInCommand: true })),
            codeHash ?? (await rebuild(funcBundle(SOURCES, ['a.fc', 'b.fc', 'main.fc']))).codeHash,
        );

    test.each([
        ['its command line', ['main.fc', 'b.fc', 'a.fc'], 'func -o output.fif -SPA ./a.fc b.fc main.fc'],
        ['its list', ['a.fc', 'b.fc', 'main.fc'], '-SPA b.fc a.fc main.fc'],
        ['its list, with no files in its command line', ['a.fc', 'b.fc', 'main.fc'], '-SPA'],
    ])('is compiled in the order of %s', async (_, listed, commandLine) => {
        expect(await checkWith(listed, commandLine)).toBe('match: FunC 0.4.6 gives this code.');
    });

    test('that gives the code in neither order is a mismatch', async () => {
        expect(await checkWith(['main.fc', 'b.fc', 'a.fc'], '-SPA a.fc b.fc main.fc', sha256('x'))).toMatch(
            /^mismatch/,
        );
    });
});

test('Tolk with no file marked as the entry is compiled from the one that nothing imports', async () => {
    const files = [
        { filename: 'lib/errors.tolk', content: 'const ERROR = 7' },
        { filename: 'main.tolk', content: 'import "lib/errors"\nfun onInternalMessage() { throw ERROR }' },
    ];
    const { codeHash } = await rebuild({ compiler: 'tolk', version: '1.4.2', targets: ['main.tolk'], files });
    expect(await check('tolk', { tolkVersion: '1.4.2' }, files, codeHash)).toMatch(/^match/);
});

describe('Tact', () => {
    let packages;
    beforeAll(async () => void (packages = await tactPackages(PARENT_AND_CHILD, {})));
    const listed = (json) => ({ filename: `output/verifier_${json.name}.pkg`, content: JSON.stringify(json) });

    test.each(['Minter', 'Wallet'])('with a package for each contract is checked by that of %s', async (name) => {
        const files = [packages.Minter.json, packages.Wallet.json].map(listed);
        expect(await check('tact', { tactVersion: '1.6.13' }, files, packages[name].codeHash)).toBe(
            `match: Tact 1.6.13 (contract ${name}) gives this code.`,
        );
    });

    test('from a project with no options matches, though its package says that they were empty', async () => {
        const { json, codeHash } = (await tactPackages(PARENT_AND_CHILD)).Wallet;
        expect([json.compiler, codeHash.equals(packages.Wallet.codeHash)]).toEqual([
            packages.Wallet.json.compiler,
            false,
        ]);
        expect(await check('tact', { tactVersion: '1.6.13' }, [listed(json)], codeHash)).toMatch(/^match.*code\.$/);
    });

    test('whose package states what its sources do not give has findings', async () => {
        const { json, codeHash } = packages.Wallet;
        const { code, abi, init } = packages.Minter.json;
        const forged = { ...json, code, abi, init, compiler: { ...json.compiler, version: '9.9.9' } };
        expect(await check('tact', { tactVersion: '1.6.13' }, [listed(forged)], codeHash)).toMatch(
            /^match.*The package's sources do not give its code.*its abi.*its init.*its compiler.version/,
        );
    });

    test('1.4.0, which has no Logger and gives a boolean, is told of `masterchain`, and its error has no stack', async () => {
        const run = ({ config, logger }) => (
            logger.error(new Error(JSON.stringify(config.projects[0].options)).stack),
            false
        );
        writeFiles(at('node_modules/@tact-lang/compiler'), {
            'package.json': '{ "name": "@tact-lang/compiler", "version": "1.4.0" }',
            'index.js': `exports.run = ${run};`,
        });
        const { json, codeHash } = packages.Wallet;
        const parameters = '{ "entrypoint": "main.tact", "options": { "masterchain": true } }';
        const old = listed({ ...json, compiler: { parameters } });
        expect(await check('tact', { tactVersion: '1.4.0' }, [old], codeHash, at())).toBe(
            'could-not-run: The sources do not compile with Tact 1.4.0:\nError: {"masterchain":true}',
        );
    });
});
