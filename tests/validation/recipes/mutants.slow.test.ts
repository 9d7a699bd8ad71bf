// Seeded changes to sound verifiers. None that could let a false proof pass may end as the sound one does.
import { bls12_381 } from '@noble/curves/bls12-381';
import { keccak_256 } from '@noble/hashes/sha3';
import { beginCell } from '@ton/core';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { checkDeployment } from '../../../src/server';
import { compileFunc } from '../../../tools/func';
import { DEPLOYMENT } from '../support/samples';
import { funcProfile, instructionsWith, loopbackServers } from './world';

const shapes = globalThis.requireOutside(path.resolve('tests/fixtures/verifiers/shapes.cjs'));
const { serve, publish } = loopbackServers();
const SEED = process.env.MUTANT_SEED ?? '1';
const KEY = shapes.keyFrom(SEED);
const OTHER = `0x${'b2'.repeat(20)}`;
/** Which of the three inputs a change falls on. */
const pick = (change: string) => Number(shapes.numberFrom(SEED, change) % 3n);
const [CODE, LISTING, NEITHER] = [{ against: 'code' }, { against: 'listing' }, { outcome: 'could-not-run' }];

function edited(source: string, from: string | RegExp, to: string) {
    expect(source.replace(from, to)).not.toBe(source);
    return source.replace(from, to);
}

async function checkOnEvm(source: string, front?: string) {
    const code = shapes.compile(source);
    const codes = front
        ? { [DEPLOYMENT.address]: shapes.compile(front), [OTHER]: code }
        : { [DEPLOYMENT.address]: code };
    const node = await serve(async (request, response) => {
        const { method, params } = (await json(request)) as never;
        const results = { eth_chainId: '0x1', eth_getCode: `0x${codes[params[0]] ?? ''}`, eth_getStorageAt: OTHER };
        response.end(JSON.stringify({ result: results[method] }));
    });
    const instructions = instructionsWith(
        { kind: 'groth16-key', verificationKey: 'vk', implementation: front && OTHER },
        2,
    );
    const profile = {
        ...DEPLOYMENT,
        codeHash: keccak_256(Buffer.from(code, 'hex')),
        instructions,
        artifacts: await publish({ vk: JSON.stringify(KEY) }),
    };
    return checkDeployment(profile, { chains: { 'eip155:1': node }, allowPrivate: true });
}

const swapped = (first: string, second: string) => ({ ...KEY, [first]: KEY[second], [second]: KEY[first] });
const withInputsSwapped = (at: number) => ({ ...KEY, IC: KEY.IC.with(at, KEY.IC[at + 1]).with(at + 1, KEY.IC[at]) });

describe.each([
    {
        shape: 'snarkjs',
        answering:
            'function verifyProof(uint[2] calldata, uint[2][2] calldata, uint[2] calldata, uint[3] calldata) external pure returns (bool) { return true; }',
        changes: [
            ['ignores the pairing', 'mstore(0, isValid)', 'mstore(0, or(isValid, 1))', CODE],
            ['inverts the pairing', 'mstore(0, isValid)', 'mstore(0, iszero(isValid))', CODE],
            ["ignores the pairing's error", 'and(success, mload(_pPairing))', 'mload(_pPairing)', CODE],
            ["takes the pairing's success for its answer", 'and(success, mload(_pPairing))', 'success', CODE],
            ['returns early', 'let pMem :=', 'mstore(0, 1) return(0, 0x20) let pMem :=', CODE],
            ['skips a range check', `checkField(calldataload(add(_pubSignals, ${32 * pick('range')})))`, '', CODE],
            ['drops an input', new RegExp(`g1_mulAccC\\(_pVk, IC${1 + pick('drop')}x.*`), '', NEITHER],
            ['drops the constant point', /mstore\(_pVk, IC0x\)\s+mstore\(add\(_pVk, 32\), IC0y\)/, '', NEITHER],
            ['drops a pair', '_pPairing, 768,', '_pPairing, 576,', NEITHER],
            [
                'says true, and more, to a false proof',
                /mstore\(0, isValid\)\s+return\(0, 0x20\)/,
                'mstore(0, 1) return(0, sub(0x40, mul(isValid, 0x20)))',
                CODE,
            ],
            [
                'says yes to calls of the usual length',
                'mstore(0, isValid)',
                'mstore(0, or(isValid, lt(calldatasize(), 400)))',
                CODE,
            ],
            ['drops every pair', '_pPairing, 768,', '_pPairing, 0,', CODE],
            ['cuts an input short', /(calldataload\(add\(pubSignals, 32\)\))/, 'and($1, shr(128, not(0)))', NEITHER],
        ],
        harmless: [/sub\(gas\(\), 2000\)/g, 'gas()'],
    },
    {
        shape: 'gnark',
        answering: 'function verifyProof(uint256[8] calldata, uint256[3] calldata) external pure { }',
        changes: [
            ['ignores the pairing', 'require(abi.decode(run(8, pairs), (bool)))', 'run(8, pairs)', CODE],
            ['inverts the pairing', 'require(abi.decode(run(8', 'require(!abi.decode(run(8', CODE],
            ['returns early', 'bytes memory sum', 'if (input[0] != 0) return; bytes memory sum', CODE],
            ['skips a range check', `require(input[${pick('range 2')}] < ${shapes.R});`, '', CODE],
            [
                'checks a range by the wrong field',
                `input[${pick('field')}] < ${shapes.R}`,
                `input[${pick('field')}] < ${shapes.Q}`,
                CODE,
            ],
            [
                'returns a zero in place of a revert',
                'require(abi.decode(run(8, pairs), (bool)));',
                'if (!abi.decode(run(8, pairs), (bool))) assembly { mstore(0, 0) return(0, 32) }',
                NEITHER,
            ],
            ['drops an input', new RegExp(`sum = run.*input\\[${pick('drop 2')}\\].*;`), '', NEITHER],
            ['drops the constant point', shapes.g1(KEY.IC[0]), '0, 0', NEITHER],
            ['takes one input for another', 'input[1])', 'input[0])', NEITHER],
            ['has gamma for delta', shapes.negated(KEY.vk_delta_2), shapes.negated(KEY.vk_gamma_2), CODE],
            [
                'has another delta',
                shapes.negated(KEY.vk_delta_2),
                shapes.negated(shapes.keyFrom('thief').vk_delta_2),
                LISTING,
            ],
            ['loses a minus sign', shapes.negated(KEY.vk_gamma_2), shapes.g2(KEY.vk_gamma_2), NEITHER],
        ],
        harmless: ['verifyProof', 'checkIt'],
    },
])("$shape's shape", ({ shape, answering, changes, harmless }) => {
    const sound = shapes[shape](KEY);

    test('passes as it is, after a harmless edit, and behind a proxy', async () => {
        const comment =
            'Every step of the groth16-key recipe passed. Not checked: the rest of the code, and how the key was made.';
        expect(await checkOnEvm(sound)).toEqual({ outcome: 'success', comment });
        expect(await checkOnEvm(edited(sound, ...(harmless as [string, string])))).toEqual({
            outcome: 'success',
            comment,
        });
        expect(await checkOnEvm(sound, shapes.proxy())).toMatchObject({ outcome: 'success' });
    });

    test.each(changes)('that %s does not pass', async (_, from, to, expected) => {
        expect(await checkOnEvm(edited(sound, from as string, to as string))).toMatchObject(expected as object);
    });

    test.each([
        ['gamma and delta', swapped('vk_gamma_2', 'vk_delta_2')],
        ['two points of the sum', withInputsSwapped(pick(shape))],
    ])('with %s swapped does not pass', async (_, key) => {
        expect(await checkOnEvm(shapes[shape](key))).toMatchObject(NEITHER);
    });

    test('behind a proxy that answers for itself does not pass', async () => {
        expect(await checkOnEvm(sound, shapes.proxy(answering))).toMatchObject(CODE);
    });
});

test.each([
    [
        'another argument before its inputs',
        'event Ok(); function submit(uint256[8] calldata p, uint256, uint256[3] calldata i) external { this.verifyProof(p, i); emit Ok(); }',
    ],
    [
        'a helper that logs the answer',
        'event Was(bool); function report(uint256[8] calldata p, uint256[3] calldata i) external returns (bool) { try this.verifyProof(p, i) { emit Was(true); } catch { emit Was(false); } return true; }',
    ],
])('a sound verifier with %s passes', async (_, member) => {
    expect(await checkOnEvm(shapes.gnark(KEY).replace('function', `${member} function`))).toMatchObject({
        comment: expect.stringContaining('Not checked: the rest'),
    });
});

test('a sound verifier that takes only addresses passes', async () => {
    expect(await checkOnEvm(edited(shapes.gnark(KEY), String(shapes.R), '2 ** 160'))).toMatchObject({
        outcome: 'success',
    });
});

describe('a verifier on TON', () => {
    const { G1, G2, fields } = bls12_381;
    const point = (group, name) => group.Point.BASE.multiply(shapes.numberFrom(SEED, name));
    const POINTS = Object.fromEntries([
        ...['alpha', 'p0', 'p1', 'p2'].map((name) => [name, point(G1, name)]),
        ...['beta', 'gamma', 'delta'].map((name) => [name, point(G2, name)]),
    ]);
    const sourceOf = (points) =>
        Object.entries<never>(points)
            .map(([name, each]) => `const slice ${name} = "${(each as typeof G1.Point.BASE).toHex(true)}"s;\n`)
            .join('') +
        `slice plus(slice a, slice b) asm "x{F93010} @addop";
        slice minus(slice a) asm "x{F93012} @addop";
        slice times(slice a, int n) asm "x{F93013} @addop";
        int pairs(slice a, slice b, slice c, slice d, slice e, slice f, slice g, slice h) asm "4 PUSHINT" "x{F93030} @addop";
        slice stored() asm "c4 PUSH" "CTOS";
        () recv_internal() { }
        int verify(slice a, slice b, slice c, int x, int y) method_id {
            throw_unless(70, (x >= 0) & (x < ${fields.Fr.ORDER}));
            throw_unless(71, (y >= 0) & (y < ${fields.Fr.ORDER}));
            return pairs(minus(a), b, alpha, beta, plus(plus(p0, times(p1, x)), times(p2, y)), gamma, c, delta);
        }`;
    const SOUND = sourceOf(POINTS);
    const AROUND = 'the code around the get method verify, and how the key was made.';

    async function checkOnTon(source: string, { points = POINTS, data = beginCell().endCell(), recipe = {} } = {}) {
        const written = (each) =>
            Object.values<object>(each.toAffine()).map((part) =>
                typeof part === 'object' ? Object.values(part).map(String) : String(part),
            );
        const { alpha, beta, gamma, delta, p0, p1, p2 } = Object.fromEntries(
            Object.entries(points).map(([name, each]) => [name, written(each)]),
        );
        const vk = JSON.stringify({
            vk_alpha_1: alpha,
            vk_beta_2: beta,
            vk_gamma_2: gamma,
            vk_delta_2: delta,
            IC: [p0, p1, p2],
        });
        const code = await compileFunc(['v.fc'], '0.2.0', () => source);
        const instructions = instructionsWith(
            { kind: 'func', func: '0.2.0', targets: ['v.fc'], verificationKey: 'vk', ...recipe },
            3,
        );
        const state = { type: 'active', code: code.toBoc(), data: data.toBoc() };
        const chains = { 'tvm:local': { provider: () => ({ getState: async () => ({ state }) }) } } as never;
        return checkDeployment(
            { ...funcProfile(code, await publish({ 'v.fc': source, vk })), instructions },
            { chains, allowPrivate: true },
        );
    }

    test('passes, and says if its key is in its data or it could not be run', async () => {
        expect(await checkOnTon(SOUND)).toEqual({
            outcome: 'success',
            comment: `Every step of the func recipe passed. Not checked: ${AROUND}`,
        });
        const data = beginCell()
            .storeBuffer(Buffer.from(POINTS.delta.toHex(true), 'hex'))
            .endCell();
        expect(await checkOnTon(edited(SOUND, 'c, delta)', 'c, stored())'), { data })).toMatchObject({
            comment: expect.stringContaining('the key in its data, which can be changed'),
        });
        expect(await checkOnTon(edited(SOUND, 'int verify', 'int other'))).toMatchObject({
            comment: expect.stringContaining('could not be run'),
        });
    });

    test.each([
        ['ignores the pairing', 'c, delta);', 'c, delta) | -1;', CODE],
        ['inverts the pairing', 'return pairs', 'return ~ pairs', CODE],
        ['returns early', 'throw_unless(70', 'if (x) { return true; } throw_unless(70', CODE],
        ['skips a range check', new RegExp(`throw_unless\\(7${pick('ton') % 2}.*`), '', CODE],
        ['takes a negative input', '(y >= 0) &', '', CODE],
        ['drops an input', 'times(p2, y)', 'times(p2, 0)', NEITHER],
        ['drops the constant point', 'plus(p0, times(p1, x))', 'times(p1, x)', NEITHER],
        ['swaps gamma and delta', 'gamma, c, delta', 'delta, c, gamma', NEITHER],
        ['swaps its inputs', 'int x, int y', 'int y, int x', NEITHER],
    ])('that %s does not pass', async (_, from, to, expected) => {
        expect(await checkOnTon(edited(SOUND, from, to))).toMatchObject(expected);
    });

    test('is not saved by a recipe that names another get method', async () => {
        const recipe = { entry: 'other' };
        expect(await checkOnTon(SOUND, { recipe })).toMatchObject(NEITHER);
        expect(await checkOnTon(edited(SOUND, 'c, delta);', 'c, delta) | -1;'), { recipe })).toMatchObject(CODE);
    });

    test.each([
        ['delta', 'gamma'],
        ['beta', 'gamma'],
        ['delta', 'beta'],
    ])('whose %s equals its %s is refuted by a forgery, and sound code is not by such a key', async (first, second) => {
        const points = { ...POINTS, [first]: POINTS[second] };
        expect(await checkOnTon(sourceOf(points), { points })).toMatchObject({
            ...CODE,
            comment: expect.stringContaining(`${first} equals ${second}`),
        });
        expect(await checkOnTon(SOUND, { points })).toMatchObject(LISTING);
    });
});
