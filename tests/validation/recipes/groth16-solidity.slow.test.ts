import { keccak_256 } from '@noble/hashes/sha3';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { checkDeployment } from '../../../src/server';
import { compileVerifier, firstDifferentLine, isSameCode } from '../../../src/validation/recipes/child/solidity';
import { sha256 } from '../../support/keys';
import { DEPLOYMENT } from '../support/samples';
import { couldNotRun, instructionsWith, loopbackServers, refuted } from './world';

const { serve, publish } = loopbackServers();
const fixture = (name) => readFileSync(`tests/fixtures/ceremony/${name}`);
const RECIPE = {
    kind: 'groth16-solidity',
    circuit: 'circuit.r1cs',
    powersOfTau: 'tau.ptau',
    provingKey: 'key.zkey',
    source: 'Verifier.sol',
    snarkjs: '0.7.6',
    solc: '0.8.28',
    settings: { optimizer: { enabled: true, runs: 999 }, evmVersion: 'paris' },
} as const;

let built: { source: string; code: string };
beforeAll(() => {
    const args = ['tests/fixtures/ceremony/build-verifier.cjs', JSON.stringify(RECIPE.settings)];
    built = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
});

const evmNode = (code, chainId = '0x1') =>
    serve(async (request, response) => {
        const { method, params } = await json(request);
        const result = method === 'eth_chainId' ? chainId : `0x${params[0] === DEPLOYMENT.address ? code : ''}`;
        response.end(JSON.stringify({ jsonrpc: '2.0', id: 1, result }));
    });

/** Checks an honest deployment, but for what is given. */
async function check({ files = {}, code = built.code, record = {}, recipe = {}, ...options } = {}) {
    const artifacts = await publish({
        'circuit.r1cs': fixture('product.r1cs'),
        'tau.ptau': fixture('final.ptau'),
        'key.zkey': fixture('final.zkey'),
        'Verifier.sol': built.source,
        ...files,
    });
    const instructions = instructionsWith({ ...RECIPE, ...recipe });
    const profile = {
        ...DEPLOYMENT,
        codeHash: keccak_256(Buffer.from(code, 'hex')),
        artifacts,
        instructions,
        ...record,
    };
    return checkDeployment(profile, { chains: { 'eip155:1': await evmNode(code) }, allowPrivate: true, ...options });
}

const flipDigit = (hex, at) => hex.slice(0, at) + (hex.at(at) === '1' ? '2' : '1') + hex.slice(at).slice(1);

test('an honest deployment passes every step, even with its source saved on Windows and under another name', async () => {
    const steps = [];
    const files = { 'Verifier.sol': `\uFEFF${built.source.replaceAll('\n', '\r\n')}` };
    expect(await check({ files, onStep: (step) => steps.push(step) })).toEqual({
        outcome: 'success',
        comment: 'Every step of the groth16-solidity recipe passed.',
    });
    expect(steps.join(' ')).toBe('instructions code-hash tools artifacts proving-key contribution source compile');
});

describe('a failure', () => {
    test.each([
        ['is for another circuit', 'other-circuit.zkey', 'final.ptau', 'proving-key', 'does not belong'],
        ['has no phase 2 contribution', 'no-contribution.zkey', 'final.ptau', 'contribution', 'delta equals gamma'],
        ['has only a beacon', 'beacon-only.zkey', 'final.ptau', 'contribution', 'public beacon'],
        ['has no phase 1 contribution', 'no-phase-1.zkey', 'no-phase-1.ptau', 'contribution', 'beta equals gamma'],
    ])('the key %s', async (_, key, tau, step, comment) => {
        const files = { 'key.zkey': fixture(key), 'tau.ptau': fixture(tau) };
        expect(await check({ files })).toMatchObject(refuted(step, comment));
    });

    test('one constant is changed in the source', async () => {
        const lines = built.source.split('\n');
        const at = lines.findIndex((line) => line.includes('constant deltax1'));
        lines[at] = flipDigit(lines[at], -2);
        const result = await check({ files: { 'Verifier.sol': lines.join('\n') } });
        expect(result).toMatchObject(refuted('source', `line ${at + 1} of the source`));
    });

    test('other code is at the address, and the record has its hash', async () => {
        const result = await check({ code: flipDigit(built.code, 1000) });
        expect(result).toMatchObject(refuted('compile', 'is not the code at the address'));
    });

    test('the record has another code hash', async () => {
        const result = await check({ record: { codeHash: sha256('other') } });
        expect(result).toMatchObject(refuted('code-hash', `the record says ${sha256('other').toString('hex')}`));
    });
});

describe('could not run', () => {
    test('the endpoint is missing, of another chain, failing or hanging up, and its URL is never shown', async () => {
        const via = (origin) => check({ chains: { 'eip155:1': `${origin}/secret` } });
        const results = [
            await check({ chains: {} }),
            await via(await evmNode(built.code, '0xa')),
            await via(await serve(({ url }, response) => response.writeHead(503).end(url))),
            await via(await serve(({ socket }) => socket.destroy())),
        ];
        const reasons = ['no JSON-RPC endpoint', 'serves eip155:10,', 'HTTP 503', 'could not be reached'];
        expect(results).toEqual(reasons.map((reason) => couldNotRun('code-hash', reason)));
        expect(JSON.stringify(results)).not.toContain('secret');
    });

    test('the node has no code at the address', async () => {
        expect(await check({ code: '' })).toEqual(couldNotRun('code-hash', 'no code at the address'));
    });

    test('a release is not installed', async () => {
        expect(await check({ recipe: { solc: '0.8.20' } })).toEqual(
            couldNotRun('tools', 'npm install --save-dev --save-exact solc-0.8.20@npm:solc@0.8.20'),
        );
    });

    test('snarkjs cannot read a file', async () => {
        const result = await check({ files: { 'circuit.r1cs': 'not a circuit' } });
        expect(result).toEqual(couldNotRun('proving-key', 'Invalid File format'));
    });
});

describe('what the comparisons overlook', () => {
    test.each([
        ['  a;\t\r\n\r\n// b\r\nc;\r\n\r\n', null],
        ['a;\n// b c;', 2],
        ['a;\n// b\rd;\nc;', 2],
        ['a;\n// b\u2028\nc;', 2],
        ['a;\n// b', 3],
        ['a;\n// b\nc;\n\nd;', 5],
        ['', 1],
    ])('in the source %j, the first different line is %s', (source, line) => {
        expect(firstDifferentLine(source, 'a;\n// b\nc;')).toBe(line);
    });

    test('in code, the 32 bytes of the metadata hash and no other', () => {
        const { code } = built;
        const overlooked = [...code].flatMap((_, at) => (isSameCode(code, flipDigit(code, at)) ? at : []));
        const start = code.lastIndexOf(`${Buffer.from('ipfs').toString('hex')}58221220`) + 16;
        expect(overlooked).toEqual(Array.from({ length: 64 }, (_, offset) => start + offset));
        expect(isSameCode(code, `${code}00`)).toBe(false);
        expect([isSameCode('6001', '6001'), isSameCode('6001', '6002')]).toEqual([true, false]);
    });

    test("solc's refusal of its input refutes, and a fault of its own does not", () => {
        const solc = (type) => ({ compile: () => JSON.stringify({ errors: [{ severity: 'error', type }] }) });
        expect(() => compileVerifier(solc('ParserError'), RECIPE, '')).toThrow('does not compile');
        expect(() => compileVerifier(solc('Exception'), RECIPE, '')).toThrow('solc stopped');
    });
});
