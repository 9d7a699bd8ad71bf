import { beginCell, Cell } from '@ton/core';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { func } from '../../../src/compilers/func';
import { checkDeployment } from '../../../src/server';
import { findCircuitTools } from '../../../src/validation/recipes/circuit-tools';
import { compileFunc } from '../../../tools/func';
import { contractCode } from '../../support/code';
import { sha256 } from '../../support/keys';
import { scratchFolder } from '../../support/scratch';
import {
    couldNotRun,
    FUNC_RECIPE,
    FUNC_SOURCES,
    funcProfile,
    instructionsWith,
    loopbackServers,
    refuted,
} from './world';

const { serve, publish } = loopbackServers();
const at = scratchFolder();
const OTHER_CODE = beginCell().storeUint(1, 8).endCell();

let code: Cell;
beforeAll(async () => {
    code = await compileFunc(FUNC_RECIPE.targets, '0.2.0', (name) => FUNC_SOURCES[name]);
});

const nodeWith = (getState) => ({ 'tvm:local': { provider: () => ({ getState }) } });
const libraryOf = (cell) => beginCell().storeUint(2, 8).storeBuffer(cell.hash()).endCell({ exotic: true });

async function check({ deployed = code, files = {}, recipe = {}, record = {}, ...options } = {}) {
    const profile = { ...funcProfile(deployed, await publish({ ...FUNC_SOURCES, ...files }), recipe), ...record };
    const chains = nodeWith(async () => ({ state: { type: 'active', code: deployed.toBoc() } }));
    return checkDeployment(profile, { chains, allowPrivate: true, ...options });
}

function install(name, manifest, source = '') {
    const folder = at(`node_modules/${name}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ name, ...manifest }));
    writeFileSync(path.join(folder, 'index.js'), source);
}

describe('the func recipe', () => {
    test('follows a library cell to the code that it stands for', async () => {
        expect(await check({ deployed: libraryOf(code) })).toMatchObject({ outcome: 'success' });
    });

    test("refutes a library cell of other code, and takes that code's hash for the record's", async () => {
        const result = await check({ deployed: libraryOf(OTHER_CODE), record: { codeHash: OTHER_CODE.hash() } });
        expect(result).toMatchObject(refuted('compile', `the address runs ${OTHER_CODE.hash().toString('hex')}`));
    });

    test('gives the compiler no file but the artifacts', async () => {
        writeFileSync(at('answer.fc'), FUNC_SOURCES['lib/answer.fc']);
        const main = FUNC_SOURCES['src/main.fc'].replace('../lib', `${'../'.repeat(20)}${at().slice(1)}`);
        expect(await check({ files: { 'src/main.fc': main } })).toEqual(couldNotRun('compile', 'answer.fc'));
    });

    test('neither passes nor refutes sources that give the code and may not show what it does', async () => {
        const answer = `() commit() impure asm "NOP"; () unused() impure inline { commit(); }\n${FUNC_SOURCES['lib/answer.fc']}`;
        const files = { 'lib/answer.fc': answer };
        const deployed = await compileFunc(
            FUNC_RECIPE.targets,
            '0.2.0',
            (name) => ({ ...FUNC_SOURCES, ...files })[name],
        );
        expect(await check({ files, deployed })).toEqual(
            couldNotRun('compile', 'lib/answer.fc:1: commit is a standard name'),
        );
    });

    test('never refutes by another build of the stated release', async () => {
        const result = await check({ deployed: OTHER_CODE, recipe: { func: '0.4.6' } });
        expect(result).toEqual(couldNotRun('compile', 'func-js-bin-0.4.6@npm:@ton-community/func-js-bin@0.4.6'));
    });

    test('refutes a record with another code hash', async () => {
        expect(await check({ record: { codeHash: sha256('other') } })).toMatchObject(
            refuted('code-hash', 'has the hash'),
        );
    });
});

describe.each([
    ['tolk', '1.4.2', {}],
    ['tact', '1.6.13', { contract: 'Tally' }],
])('the %s recipe', (kind, release, more) => {
    const [entrypoint, library] = [`@app/examples/tally.${kind}`, `@app/lib/receiver.${kind}`];
    const files = Object.fromEntries(
        [entrypoint, library].map((name) => [name, readFileSync(name.replace('@app', 'contracts'), 'utf8')]),
    );
    const checkWith = (deployed: Cell, changes = {}) => {
        const instructions = instructionsWith(
            { kind, [kind]: release, entrypoint, includes: [library], ...more, ...changes },
            2,
        );
        return check({ deployed, files, record: { instructions } });
    };

    test('passes its own code, and refutes the listing of other code', async () => {
        expect(await checkWith(contractCode(`Tally.${kind}`))).toEqual({
            outcome: 'success',
            comment: `Every step of the ${kind} recipe passed. Not checked: the verification key, and what the code does with it.`,
        });
        expect(await checkWith(OTHER_CODE)).toMatchObject(refuted('compile', 'the address runs'));
    });

    test('could not run without an import, or without its release', async () => {
        expect(await checkWith(OTHER_CODE, { includes: [] })).toEqual(couldNotRun('compile', 'list every file'));
        expect(await checkWith(OTHER_CODE, { [kind]: '1.0.0' })).toEqual(couldNotRun('tools', '-1.0.0@npm:@t'));
    });
});

test('a Tact listing need not state the options that `tact FILE` sets unasked', async () => {
    const files = { 'a.tact': 'contract A { receive() { } external("go") { acceptMessage(); } }' };
    const recipe = { kind: 'tact', tact: '1.6.13', entrypoint: 'a.tact', contract: 'A' };
    writeFileSync(at('a.tact'), files['a.tact']);
    execFileSync(process.execPath, [path.resolve('node_modules/@tact-lang/compiler/bin/tact.js'), 'a.tact'], {
        cwd: at(),
    });
    const [deployed] = Cell.fromBoc(readFileSync(at(readdirSync(at()).find((name) => name.endsWith('.code.boc')))));
    expect(await check({ deployed, files, record: { instructions: instructionsWith(recipe, 2) } })).toMatchObject({
        outcome: 'success',
    });
});

describe('could not run', () => {
    test.each([
        ['instructions', 'no recipe', { record: { instructions: '{"version":1,"steps":["By hand."]}' } }],
        ['instructions', 'newer release', { record: { instructions: '{"version":4}' } }],
        ['instructions', 'recipe.targets[0]', { recipe: { targets: ['../main.fc'] } }],
        ['instructions', 'b.fc, which the record does not list', { recipe: { includes: ['b.fc'] } }],
        ['code-hash', 'none was given for ton:-239', { record: { chain: 'ton:-239' } }],
        ['code-hash', 'not one on TON', { record: { address: '0xa1' } }],
        ['code-hash', 'node is down', { chains: nodeWith(() => Promise.reject(new Error('node is down'))) }],
        ['code-hash', 'no code', { chains: nodeWith(async () => ({ state: { type: 'uninit' } })) }],
        ['artifacts', '127.0.0.1, which is not a public address', { allowPrivate: undefined }],
    ])('at %s: %s', async (step, reason, changes) => {
        expect(await check(changes)).toEqual(couldNotRun(step, reason));
    });

    test('an artifact is listed twice, has another hash, or never arrives', async () => {
        const [main, answer] = await publish(FUNC_SOURCES);
        const withAnswer = (...listed) => ({ record: { artifacts: [main, ...listed] } });
        expect(await check(withAnswer(answer, answer))).toEqual(couldNotRun('instructions', 'lists twice'));
        expect(await check(withAnswer({ ...answer, sha256: sha256('other') }))).toEqual(
            couldNotRun('artifacts', 'lib/answer.fc: the server sent a file with SHA-256'),
        );
        const stalling = await serve((_, response) => response.write('int'));
        expect(await check({ ...withAnswer({ ...answer, url: stalling }), limits: { downloadMs: 200 } })).toEqual(
            couldNotRun('artifacts', 'took more than 0.2 s'),
        );
    });

    test('the artifacts together are over the size limit', async () => {
        const files = { 'src/main.fc': Buffer.alloc(600_000), 'lib/answer.fc': Buffer.alloc(600_000) };
        expect(await check({ files, limits: { downloadMiB: 1 } })).toEqual(couldNotRun('artifacts', 'size limit'));
    });

    test('wrong options are an error, not a result', async () => {
        await expect(check({ limits: { memoryMiB: 0 } })).rejects.toThrow('limits.memoryMiB');
        await expect(check({ chains: { 'eip155:1': 'ws://127.0.0.1' } })).rejects.toThrow('chains.eip155:1');
    });
});

describe('the tools', () => {
    test('are found from a folder below the project, under an alias, and only if they are that package', () => {
        const find = () => findCircuitTools({ snarkjs: '0.7.5', solc: '0.8.20' }, at('deep/er'));
        expect(find).toThrow(/npm install --save-dev --save-exact snarkjs@0.7.5 solc@0.8.20$/);
        install('snarkjs', { version: '0.7.5' });
        install('solc', { version: '0.8.28' });
        install('solc-0.8.20', { version: '0.8.20' });
        expect(find).toThrow(/--save-exact solc-0.8.20@npm:solc@0.8.20$/);
        install('solc-0.8.20', { name: 'solc', version: '0.8.20' });
        expect(path.basename(find().solc)).toBe('solc-0.8.20');

        expect(() => func.find('0.4.4', at())).toThrow(
            '--save-exact @ton-community/func-js func-js-bin-0.4.4@npm:@ton-community/func-js-bin@0.4.4',
        );
    });
});

describe('the child process', () => {
    /** Runs `body` in place of the compiler, and makes sure that neither its process nor its folder is left. */
    async function runInChild(body, options = {}) {
        const seen = 'JSON.stringify({ pid: process.pid, folder: process.cwd(), env: process.env })';
        const source = `require('fs').writeFileSync(${JSON.stringify(at('seen'))}, ${seen}); ${body}`;
        install('@ton-community/func-js', { version: '0.11.0' }, source);
        install('@ton-community/func-js-bin', { version: '0.2.0' });
        const result = await check({ project: at(), ...options });
        const { pid, folder, env } = JSON.parse(readFileSync(at('seen'), 'utf8'));
        expect(existsSync(folder)).toBe(false);
        expect(() => process.kill(pid, 0)).toThrow('ESRCH');
        return { result, env };
    }
    const BLOCK = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);';

    test("has none of its parent's environment, and its crash is no failure", async () => {
        const { result, env } = await runInChild('process.exit(0)');
        expect(Object.keys(env).filter((name) => name in process.env && !name.startsWith('__CF'))).toEqual([]);
        expect(result).toEqual(couldNotRun('compile', 'no result (exit code 0)'));
    });

    test('is ended when WebAssembly memory passes the cap, though it never yields', async () => {
        const fill = 'new Uint8Array(new WebAssembly.Memory({ initial: 200 * 16 }).buffer).fill(1);';
        const { result } = await runInChild(fill + BLOCK, { limits: { memoryMiB: 150 } });
        expect(result).toEqual(couldNotRun('compile', 'more than 150 MiB'));
    });

    test('is ended by the signal, though it never yields', async () => {
        const controller = new AbortController();
        const timer = setInterval(
            () => existsSync(at('seen')) && readFileSync(at('seen')).length && controller.abort(),
            20,
        );
        const { result } = await runInChild(BLOCK, { signal: controller.signal }).finally(() => clearInterval(timer));
        expect(result).toEqual(couldNotRun('compile', 'aborted'));
    });

    test('is ended at the time cap', async () => {
        expect(await check({ limits: { runMs: 1 } })).toMatchObject({ reason: 'the tools took more than 0.001 s' });
    });
});

test("Tact's debug output names a source by its path in the project, wherever the check runs", async () => {
    const source = 'contract C { receive() { dump(1); } }';
    const script = `const { run, Logger } = require('@tact-lang/compiler'), files = { 'src/c.tact': btoa(process.argv[1]) };
        const projects = [{ name: 'c', path: 'src/c.tact', output: 'out', options: { debug: true } }];
        process.chdir('/');
        run({ config: { projects }, files, logger: new Logger(0) }).then(() => console.log(files['out/c_C.code.boc']));`;
    const deployed = Cell.fromBase64(execFileSync(process.execPath, ['-e', script, source], { encoding: 'utf8' }));
    const recipe = { kind: 'tact', tact: '1.6.13', entrypoint: 'src/c.tact', contract: 'C', options: { debug: true } };
    const record = { instructions: instructionsWith(recipe, 2) };
    expect(await check({ deployed, files: { 'src/c.tact': source }, record })).toMatchObject({ outcome: 'success' });
});
