// Against the real anvil: proxies of each kind, keys in each place, and the command that drafts a listing.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { checkDeployment } from '../../../src/server';
import { codeHashOf } from '../../../src/validation/recipes/evm/node';
import { ask } from '../../../src/validation/recipes/evm/rpc';
import { scratchFolder } from '../../support/scratch';
import { DEPLOYMENT } from '../support/samples';
import { couldNotRun, instructionsWith, loopbackServers, refuted } from './world';

const shapes = jest.requireActual('../../fixtures/verifiers/shapes.cjs');
const { publish } = loopbackServers();
const at = scratchFolder();
const KEY = shapes.keyFrom('anvil');
const word = (value) => `0x${BigInt(value).toString(16).padStart(64, '0')}`;
const passing = (open: string) => ({ outcome: 'success', comment: expect.stringContaining(open) });

let anvil, url: string, sound: string;
let accounts = 0;
const codeAt = async (address) => ((await ask(url, 'eth_getCode', [address, 'latest'])) as string).slice(2);
const setSlot = (address, slot, value) => ask(url, 'anvil_setStorageAt', [address, word(slot), word(value)]);

async function put(source: string, ...slots) {
    const address = `0x${'aa'.repeat(18)}${String(accounts++).padStart(4, '0')}`;
    await ask(url, 'anvil_setCode', [address, `0x${source.includes('contract') ? shapes.compile(source) : source}`]);
    await Promise.all(slots.map((value, slot) => setSlot(address, slot, value)));
    return address;
}

async function check(
    address: string,
    { key = KEY, hashOf = address, deployedAt = 1, ...recipe }: Record<string, unknown> = {},
) {
    const instructions = instructionsWith({ kind: 'groth16-key', verificationKey: 'vk', ...recipe }, 3);
    const codeHash = Buffer.from(codeHashOf(await codeAt(hashOf)), 'hex');
    const profile = {
        ...DEPLOYMENT,
        address,
        codeHash,
        deployedAt,
        instructions,
        artifacts: await publish({ vk: JSON.stringify(key) }),
    };
    return checkDeployment(profile as never, { chains: { 'eip155:1': url }, allowPrivate: true });
}

beforeAll(async () => {
    anvil = spawn('anvil', ['--host', '127.0.0.1', '--port', '0', '--chain-id', '1'], { detached: true });
    let printed = '';
    anvil.stdout.on('data', (text) => (printed += text));
    while (!(url = /Listening on (\S+)\n/.exec(printed)?.[1])) {
        await once(anvil.stdout, 'data');
    }
    url = `http://${url}`;
    sound = await put(shapes.snarkjs(KEY));
});
// npm's anvil is a script that starts the program.
afterAll(() => process.kill(-anvil.pid, 'SIGKILL'));

test.each([
    ['EIP-1167', '363d3d373d3d3d363d73@5af43d82803e903d91602b57fd5bf3'],
    ['ERC-7511', '365f5f375f5f365f73@5af43d5f5f3e5f3d91602a57fd5bf3'],
    ['Solady', '3d3d3d3d363d3d37363d73@5af43d3d93803e602a57fd5bf3'],
    ["Solady's with PUSH0", '5f5f365f5f37365f73@5af43d5f5f3e6029573d5ffd5b3d5ff3'],
])('a clone by %s passes under either hash', async (_, code) => {
    const clone = await put(code.replace('@', sound.slice(2)));
    const expected = passing('The address is a clone. Not checked: the rest of the code');
    expect([await check(clone), await check(clone, { hashOf: sound })]).toEqual([expected, expected]);
});

test.each([
    ['a proxy', async () => [await put(shapes.proxy(), sound)]],
    [
        'a beacon proxy',
        async () => {
            const beacon = await put('pragma solidity ^0.8.0; contract V { address public implementation; }', sound);
            return [await put(shapes.proxy('', 'Beacon(slot).implementation()'), beacon), beacon];
        },
    ],
    ['an EIP-7702 account', async () => [await put(`ef0100${sound.slice(2)}`), null]],
])('%s passes under either hash, and fails once it has moved on', async (_, deploy) => {
    const [address, holder = address] = await deploy();
    expect(await check(address)).toEqual(couldNotRun('code-hash', `implementation is now ${sound}`));
    for (const hashOf of [address, sound]) {
        expect(await check(address, { implementation: sound, hashOf })).toEqual(
            passing(`the proxy, which led to ${sound}`),
        );
    }
    const next = await put(shapes.gnark(KEY));
    await (holder ? setSlot(holder, 0, next) : ask(url, 'anvil_setCode', [address, `0xef0100${next.slice(2)}`]));
    expect(await check(address, { implementation: sound, hashOf: sound })).toMatchObject(
        refuted('code-hash', `leads to ${next}`),
    );
});

test('code that is gone is a failure only once the node is well past its deployment', async () => {
    const gone = await put('');
    expect(await check(gone, { hashOf: sound })).toMatchObject(refuted('code-hash', 'no code'));
    expect(await check(gone, { hashOf: sound, deployedAt: Math.floor(Date.now() / 1000) })).toEqual(
        couldNotRun('code-hash', 'may be behind'),
    );
});

test.each(['inBytes', 'inList'])('a proof %s is run', async (shape) => {
    expect(await check(await put(shapes[shape](KEY)))).toEqual(passing('Not checked: the rest of the code'));
});

test('a named entry must be the one that verifies', async () => {
    const address = await put(
        shapes
            .gnark(KEY)
            .replace('function', 'function used(uint256) external pure returns (bool) { return true; } function'),
    );
    expect(await check(address, { entry: 'verifyProof(uint256[8],uint256[3])' })).toMatchObject({ outcome: 'success' });
    expect(await check(address, { entry: 'used(uint256)' })).toEqual(couldNotRun('key', 'does not follow the pairing'));
    expect(await check(address, { entry: 'absent(uint256)' })).toEqual(couldNotRun('key', 'could not be run'));
});

test("one key among many says so, and Semaphore's file has them all", async () => {
    const keys = ['1', '2', '3']
        .map((seed) => shapes.keyFrom(seed))
        .map(({ vk_delta_2, IC }) => ({ ...KEY, vk_delta_2, IC }));
    const address = await put(shapes.choosing(keys));
    const file = { ...KEY, vk_delta_2: keys.map((each) => each.vk_delta_2), IC: keys.map((each) => each.IC) };
    expect(await check(address, { key: keys[2] })).toEqual(
        passing('Not checked: 2 other keys with which it also verifies'),
    );
    expect(await check(address, { key: file })).toEqual(passing('Not checked: which key its caller chooses; the rest'));
});

test('a key in storage is said to be changeable, and a change fails the listing', async () => {
    const address = await put(shapes.stored(KEY), ...KEY.vk_alpha_1.slice(0, 2));
    expect(await check(address)).toEqual(passing('from storage, where a key can be changed'));
    await Promise.all([0, 1].map((slot) => setSlot(address, slot, KEY.IC[0][slot])));
    expect(await check(address)).toMatchObject(refuted('key', 'another key'));
});

test('a key that callers pass is read by keyFrom, which cannot accuse the code', async () => {
    const address = await put(shapes.keyed());
    const from = async (key) => ({ address: await put(shapes.store(key)), data: '0x12345678' });
    expect(await check(address)).toEqual(couldNotRun('key', 'give keyFrom'));
    expect(await check(address, { keyFrom: await from(KEY) })).toEqual(passing('that callers pass this key'));
    expect(await check(address, { keyFrom: await from({ ...KEY, vk_delta_2: KEY.vk_gamma_2 }) })).toMatchObject(
        refuted('flaws', 'delta equals gamma'),
    );
});

test("gnark's commitment key must be used, and its pairing heeded", async () => {
    const { vk_beta_2: G, vk_gamma_2: GSigmaNeg } = shapes.keyFrom('pedersen');
    const g1 = ([X, Y]) => ({ X, Y });
    const g2 = ([x, y]) => ({ X: { A0: x[0], A1: x[1] }, Y: { A0: y[0], A1: y[1] } });
    const key = {
        G1: { Alpha: g1(KEY.vk_alpha_1), K: KEY.IC.map(g1) },
        G2: { Beta: g2(KEY.vk_beta_2), Gamma: g2(KEY.vk_gamma_2), Delta: g2(KEY.vk_delta_2) },
        CommitmentKeys: [{ G: g2(G), GSigmaNeg: g2(GSigmaNeg) }],
    };
    const source = shapes.committing(KEY, [G, GSigmaNeg]);
    expect(await check(await put(source), { key })).toEqual(passing('how the commitment is hashed'));
    expect(await check(sound, { key })).toEqual(couldNotRun('key', 'commitment key'));
    expect(await check(await put(source.replace('require(abi.decode(run(8', '(abi.decode(run(8')), { key })).toEqual(
        couldNotRun('key', 'does not follow'),
    );
});

describe('validation draft', () => {
    const run = (...args) =>
        promisify(execFile)(process.execPath, args, { cwd: at(), env: { EVM_RPC_URL: url, HOME: at() } }).catch(
            (error) => error,
        );
    const cli = (...args) => run(path.resolve('dist/src/cli/main.js'), 'validation', ...args);
    const snarkjs = (line: string) => run(path.resolve('node_modules/snarkjs/build/cli.cjs'), ...line.split(' '));
    const listed = () => JSON.parse(readFileSync(at('project.json'), 'utf8')).proofVerifiers[0].deployments;
    const FILES = ['product.circom', 'product.r1cs', 'final.ptau', 'final.zkey'];
    const draft = (address, ...rest) =>
        cli('draft', 'project.json', address, '--url', 'https://files.example/v1', '--name', 'Product', ...rest);
    beforeEach(() => {
        symlinkSync(path.resolve('node_modules'), at('node_modules'));
        FILES.forEach((name) => copyFileSync(`tests/fixtures/ceremony/${name}`, at(name)));
        writeFileSync(at('project.json'), JSON.stringify({ id: 'product', title: 'Product' }));
    });

    test('picks a recipe from the source on, rehearses it, and writes what `check` then passes', async () => {
        await snarkjs('zkey export solidityverifier final.zkey V.sol');
        const address = await put(readFileSync(at('V.sol'), 'utf8'));
        expect((await draft(address, ...FILES, 'V.sol')).stdout).toMatch(
            /^Success. Every step of the groth16-solidity recipe passed.\n.*URLs were not tried/,
        );
        expect(listed()).toMatchObject([
            {
                chain: 'eip155:1',
                address,
                instructions: { version: 3, recipe: { circom: { main: 'product.circom' } } },
            },
        ]);
        const mirrors = [...FILES, 'V.sol'].flatMap((name) => ['--artifact', `${name}=${name}`]);
        expect((await cli('check', '--file', 'project.json', ...mirrors)).stdout).toContain('Success');

        const before = listed();
        copyFileSync('tests/fixtures/ceremony/other.circom', at('product.circom'));
        expect(await draft(address, ...FILES, 'V.sol')).toMatchObject({
            code: 2,
            stdout: expect.stringContaining('Step circuit failed'),
        });
        expect(listed()).toEqual(before);
        expect((await cli('check', '--file', 'project.json', ...mirrors)).stdout).toContain(
            'product.circom has the SHA-256',
        );
    });

    test('gives circom no file but the artifacts', async () => {
        await snarkjs('zkey export solidityverifier final.zkey V.sol');
        const address = await put(readFileSync(at('V.sol'), 'utf8'));
        const outside = path.resolve('tests/fixtures/ceremony/product.circom');
        for (const included of [outside, `${'../'.repeat(20)}${outside.slice(1)}`]) {
            writeFileSync(at('product.circom'), `pragma circom 2.0.0;\ninclude "${included}";`);
            expect((await draft(address, ...FILES, 'V.sol')).stdout).toMatch(
                /Could not run the step circuit.*It said: error/,
            );
        }
    });

    test.each(['plonk', 'fflonk'])('rebuilds and runs a %s verifier, and refutes a changed one', async (scheme) => {
        await snarkjs('powersoftau new bn128 7 0.ptau');
        await snarkjs('powersoftau contribute 0.ptau 1.ptau -e=test');
        await snarkjs('powersoftau prepare phase2 1.ptau final.ptau');
        await snarkjs(`${scheme} setup product.r1cs final.ptau made.zkey`);
        await snarkjs('zkey export solidityverifier made.zkey V.sol');
        const source = readFileSync(at('V.sol'), 'utf8');
        const drafted = async (text: string) =>
            (await draft(await put(text), 'product.r1cs', 'final.ptau', 'V.sol')).stdout;
        expect(await drafted(source)).toContain(
            `Every step of the ${scheme}-solidity recipe passed. Not checked: that inputs are below r, which it leaves to its caller.`,
        );
        expect(await drafted(source.replace('mstore(0, isValid)', 'mstore(0, or(isValid, 1))'))).toMatch(
            /accepts a made-up proof. This refutes the code/,
        );
    });
});

test('a proxy to a clone is not accused for naming the clone, and a false implementation passes on no route', async () => {
    const clone = await put(`363d3d373d3d3d363d73${sound.slice(2)}5af43d82803e903d91602b57fd5bf3`);
    const proxy = await put(shapes.proxy(), clone);
    expect(await check(proxy, { implementation: clone, hashOf: clone })).toEqual(couldNotRun('code-hash', sound));
    expect(await check(proxy, { implementation: sound, hashOf: clone })).toMatchObject({ outcome: 'success' });
    expect(await check(clone, { implementation: proxy })).toEqual(couldNotRun('code-hash', sound));
});

test('a keyFrom that gives nothing hides no flaw', async () => {
    const address = await put(shapes.gnark({ ...KEY, vk_delta_2: KEY.vk_gamma_2 }));
    expect(await check(address, { keyFrom: { address, data: '0x12345678' } })).toMatchObject(
        refuted('flaws', 'delta equals gamma', 'code'),
    );
});
