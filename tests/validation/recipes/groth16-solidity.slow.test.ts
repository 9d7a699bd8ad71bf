// Small verifiers of our own, in the shapes in which real projects publish theirs.
import { keccak_256 } from '@noble/hashes/sha3';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { checkDeployment } from '../../../src/server';
import { ceremonyOf, HERMEZ_HASHES } from '../../../src/validation/recipes/child/known-ceremonies';
import { isSameCode } from '../../../src/validation/recipes/evm/bytecode';
import { BASE_FIELD } from '../../../src/validation/recipes/evm/key';
import { parseKeys } from '../../../src/validation/recipes/evm/key-file';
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
const PASSED = 'Every step of the groth16-solidity recipe passed.';
const OTHER = `0x${'b2'.repeat(20)}`;

let projects, key, unsafeKey, built;
beforeAll(() => {
    const args = ['tests/fixtures/ceremony/build-projects.cjs', JSON.stringify(RECIPE.settings)];
    ({ projects, key, unsafeKey } = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })));
    built = projects.plain;
});

/** `other` is the code at `OTHER`, which is also what every storage slot holds. */
const evmNode = (code, chainId = '0x1', other = '') =>
    serve(async (request, response) => {
        const { method, params } = await json(request);
        const results = {
            eth_chainId: chainId,
            eth_getCode: `0x${{ [DEPLOYMENT.address]: code, [OTHER]: other }[params[0]] ?? ''}`,
            eth_getStorageAt: `0x${OTHER.slice(2).padStart(64, '0')}`,
        };
        response.end(JSON.stringify({ jsonrpc: '2.0', id: 1, result: results[method] }));
    });

/** Checks an honest deployment of a project, but for what is given. */
async function check({
    project = built,
    files = {},
    code = project.code,
    other = '',
    record = {},
    recipe = {},
    base = RECIPE as object,
    ...options
} = {}) {
    const artifacts = await publish({
        'circuit.r1cs': fixture('product.r1cs'),
        'tau.ptau': fixture('final.ptau'),
        'key.zkey': fixture('final.zkey'),
        'Verifier.sol': project.source,
        ...project.others,
        ...files,
    });
    const instructions = instructionsWith({ ...base, ...recipe }, 2);
    const profile = {
        ...DEPLOYMENT,
        codeHash: keccak_256(Buffer.from(code, 'hex')),
        artifacts,
        instructions,
        ...record,
    };
    return checkDeployment(profile, {
        chains: { 'eip155:1': await evmNode(code, '0x1', other) },
        allowPrivate: true,
        ...options,
    });
}

const checkKey = (stated, { recipe = {}, ...rest } = {}) =>
    check({
        base: { kind: 'groth16-key', verificationKey: 'vk' },
        files: { vk: Buffer.isBuffer(stated) ? stated : JSON.stringify(stated) },
        recipe,
        ...rest,
    });

const flipDigit = (hex, at) => hex.slice(0, at) + (hex.at(at) === '1' ? '2' : '1') + hex.slice(at).slice(1);

describe('a success', () => {
    test('of a version 1 recipe, with the source saved on Windows, is a verifier that takes a real proof and no other', async () => {
        const steps = [];
        const files = { 'Verifier.sol': `\uFEFF${built.source.replaceAll('\n', '\r\n')}` };
        const record = { instructions: instructionsWith(RECIPE) };
        expect(await check({ files, record, onStep: (step) => steps.push(step) })).toEqual({
            outcome: 'success',
            comment: PASSED,
        });
        expect(steps.join(' ')).toBe(
            'instructions code-hash flaws tools artifacts proving-key contribution source compile',
        );
        expect(built.accepts).toEqual([true, false, false]);
    });

    test('renamed, pinned and formatted', async () => {
        expect(await check({ project: projects.edited })).toEqual({ outcome: 'success', comment: PASSED });
    });

    test("with optimizer details, in solc's standard JSON", async () => {
        const { code, input } = projects.detailed;
        const recipe = { source: 'input.json', settings: undefined };
        expect(await check({ code, recipe, files: { 'input.json': JSON.stringify({ input }) } })).toMatchObject({
            comment: PASSED,
        });
    });

    test('inherited by a contract with immutables, which is named as not checked', async () => {
        const recipe = { includes: ['@zk/Verifier.sol'], contract: 'Wrapper' };
        const comment = `${PASSED} Not checked: the code of Wrapper around the generated verifier; the values of its immutables.`;
        expect(await check({ project: projects.inherited, recipe })).toEqual({ outcome: 'success', comment });
        expect(projects.inherited.accepts).toEqual([true, false, false]);
    });
});

describe('a proxy', () => {
    // It passes its call to the address in slot 0, and gives the first word of the answer.
    const upgradeable = '365f5f3760205f365f5f545af45060205ff3';

    test('that is a clone stands for its implementation', async () => {
        const code = `363d3d373d3d3d363d73${OTHER.slice(2)}5af43d82803e903d91602b57fd5bf3`;
        expect(await checkKey(key, { code, other: built.code })).toMatchObject({ outcome: 'success' });
    });

    test("that can be upgraded does not keep its implementation's flaw under its own hash", async () => {
        const proxy = { code: upgradeable, other: projects.aliasing.code, recipe: { implementation: OTHER } };
        expect(await checkKey(key, proxy)).toMatchObject(refuted('flaws', `implementation ${OTHER}`));
        const record = { codeHash: keccak_256(Buffer.from(proxy.other, 'hex')) };
        expect(await checkKey(key, { ...proxy, record })).toMatchObject(refuted('flaws', 'takes x', 'code'));
    });

    test('that can be upgraded is not accused, and passes once its implementation is named', async () => {
        const proxy = { code: upgradeable, other: built.code };
        expect(await check(proxy)).toEqual(couldNotRun('code-hash', `implementation is now ${OTHER}`));
        expect(await check({ ...proxy, record: { codeHash: sha256('an earlier one') } })).toMatchObject(
            refuted('code-hash', 'the record says'),
        );
        const { comment } = (await check({ ...proxy, recipe: { implementation: OTHER } })) as { comment: string };
        expect(comment).toBe(`${PASSED} Not checked: the proxy, which led to ${OTHER} and can be changed.`);
    });
});

describe('a failure against the code', () => {
    test.each([
        ['no-contribution', 'delta equals gamma', { artifacts: [] }],
        ['beta-is-gamma', 'beta equals gamma', { instructions: 'By hand.' }],
        [
            'no-contribution',
            'delta equals gamma',
            { instructions: instructionsWith({ kind: 'func', func: '0.4.6', targets: ['Verifier.sol'] }) },
        ],
        ['aliasing', 'takes x \\+ r', {}],
    ])('is found in %s from the code alone', async (name, finding, record) => {
        expect(await check({ project: projects[name], record, allowPrivate: false })).toMatchObject(
            refuted('flaws', finding, 'code'),
        );
    });

    test('is found by the recipe in a key with no phase 1, whose verifier cannot even be run', async () => {
        const files = { 'key.zkey': fixture('no-phase-1.zkey'), 'tau.ptau': fixture('no-phase-1.ptau') };
        expect(await check({ project: projects['no-phase-1'], files })).toMatchObject(
            refuted('contribution', 'beta equals gamma', 'code'),
        );
    });

    test('of that kind is real: the old template takes a proof for another input', () => {
        expect(projects.aliasing.accepts).toEqual([true, false, true]);
    });

    test.each([
        [2, 'beacon-only', 'final'],
        [1, 'beacon-phase-1', 'beacon-phase-1'],
    ])('is phase %d with only beacons', async (phase, name, tau) => {
        const files = { 'key.zkey': fixture(`${name}.zkey`), 'tau.ptau': fixture(`${tau}.ptau`) };
        expect(await check({ project: projects[name], files })).toMatchObject(
            refuted('contribution', `every phase ${phase}`, 'code'),
        );
    });
});

describe('a failure against the listing, beside good code', () => {
    test.each([
        ['is for another circuit', 'other-circuit.zkey', 'proving-key', 'does not belong'],
        ['has no phase 2 contribution', 'no-contribution.zkey', 'contribution', 'delta equals gamma'],
        ['has only a beacon', 'beacon-only.zkey', 'contribution', 'public beacon'],
    ])('the key %s', async (_, file, step, comment) => {
        expect(await check({ files: { 'key.zkey': fixture(file) } })).toMatchObject(refuted(step, comment));
    });

    test('the code has another key', async () => {
        expect(await check({ project: projects['other-circuit'] })).toMatchObject(refuted('source', 'another key'));
    });

    test('one constant is changed in the source', async () => {
        const source = built.source.replace(/constant deltax1 = \d+/, (line) => flipDigit(line, -1 + line.length));
        expect(await check({ files: { 'Verifier.sol': source } })).toMatchObject(refuted('compile', 'other constants'));
    });

    test('the record has another code hash', async () => {
        const result = await check({ record: { codeHash: sha256('other') } });
        expect(result).toMatchObject(refuted('code-hash', `the record says ${sha256('other').toString('hex')}`));
    });
});

describe('no accusation, and what to change', () => {
    test.each([
        ['other settings', () => ({ code: projects.detailed.code }), 'compile', 'state the exact settings'],
        ['an import that is not listed', () => ({ project: projects.inherited }), 'compile', 'every import is listed'],
        ['another template', () => ({ project: projects.otherTemplate }), 'source', 'groth16-key'],
        [
            'a verifyProof that is overridden',
            () => ({ project: projects.overridden, recipe: { includes: ['@zk/Verifier.sol'] } }),
            'source',
            'unchanged',
        ],
        [
            'a modifier of verifyProof that is overridden',
            () => ({ project: projects.gated, recipe: { includes: ['@zk/Verifier.sol'] } }),
            'source',
            'unchanged',
        ],
        [
            'a created contract that was built under another path',
            () => ({ project: projects.creating }),
            'compile',
            'its own path',
        ],
        ['a harmless edit of the template', () => ({ project: projects.lessGas }), 'source', 'groth16-key'],
        [
            "a template that multiplies the constant's point",
            () => ({ project: projects.byOne }),
            'source',
            'groth16-key',
        ],
    ])('%s', async (_, changes, step, advice) => {
        expect(await check(changes())).toEqual(couldNotRun(step, advice));
    });

    test('powers of tau whose list of contributions was edited to show a beacon', async () => {
        const [honest, beacon] = [fixture('final.ptau'), fixture('beacon-phase-1.ptau')].map(sectionsOf);
        const files = { 'tau.ptau': joinSections(fixture('final.ptau'), new Map([...honest, [7, beacon.get(7)]])) };
        expect(await check({ files })).toEqual(couldNotRun('contribution', 'does not accept that list'));
    });

    test('a circuit with no private wire in a constraint gives one answer', async () => {
        const sections = sectionsOf(fixture('product.r1cs'));
        [0, 1, 2].forEach((term) => sections.get(2).writeUInt32LE(1, term * 40 + 4));
        const files = { 'circuit.r1cs': joinSections(fixture('product.r1cs'), sections) };
        expect(await check({ files })).toEqual(couldNotRun('proving-key', 'answers at random'));
    });
});

test('a key from a release that hashed the circuit in another way is accepted', async () => {
    const script = `const { zKey } = require('snarkjs'), [first, last] = [{ type: 'mem' }, { type: 'mem' }];
        zKey.newZKey('tests/fixtures/ceremony/product.r1cs', 'tests/fixtures/ceremony/final.ptau', first)
            .then(() => { first.data[first.data.length - 5] ^= 1; return zKey.contribute(first, last, 'test', 'test'); })
            .then(() => process.stdout.write(last.data, () => process.exit()));`;
    const files = { 'key.zkey': execFileSync(process.execPath, ['-e', script]) };
    // It is a new key, so the check goes on to find that the deployed code has another.
    expect(await check({ files })).toMatchObject(refuted('source', 'another key'));
});

describe('the key-only recipe', () => {
    const comment =
        'Every step of the groth16-key recipe passed. Not checked: the rest of the code, and how the key was made.';
    const notRun = expect.stringContaining('since it could not be run');
    const g2 = ([[A0, A1], y]) => ({ X: { A0, A1 }, Y: { A0: y[0], A1: y[1] } });
    const asGnarkJson = () => ({
        G1: { Alpha: { X: key.vk_alpha_1[0], Y: key.vk_alpha_1[1] }, K: key.IC.map(([X, Y]) => ({ X, Y })) },
        G2: { Beta: g2(key.vk_beta_2), Gamma: g2(key.vk_gamma_2), Delta: g2(key.vk_delta_2) },
    });
    function asGnarkBinary(isCompressed: boolean) {
        const point = ([x, y]) => {
            const [xs, ys] = [x, y].map((part) => [part].flat().reverse().map(BigInt));
            const words = isCompressed
                ? [xs[0] | ((ys[0] > BASE_FIELD / 2n ? 3n : 2n) << 254n), ...xs.slice(1)]
                : [...xs, ...ys];
            return words.map((each) => each.toString(16).padStart(64, '0')).join('');
        };
        const { vk_alpha_1: alpha, vk_beta_2: beta, vk_gamma_2: gamma, vk_delta_2: delta, IC } = key;
        return Buffer.from(
            `${[alpha, alpha, beta, gamma, alpha, delta].map(point).join('')}00000002${IC.map(point).join('')}00000000`,
            'hex',
        );
    }

    test.each([
        ['another template', 'otherTemplate', () => key],
        ["gnark's, with its JSON", 'gnark', asGnarkJson],
        ["gnark's, with its compressed file", 'gnark', () => asGnarkBinary(true)],
    ])('passes %s', async (_, name, stated) => {
        expect(await checkKey(stated(), { project: projects[name] })).toEqual({ outcome: 'success', comment });
    });

    test("reads gnark's raw file and a key saved by PowerShell alike, and the shape that it passed works", () => {
        const expected = parseKeys(Buffer.from(JSON.stringify(key)));
        expect(
            [asGnarkBinary(false), Buffer.from(`\ufeff${JSON.stringify(key, null, 1)}`, 'utf16le')].map(parseKeys),
        ).toEqual([expected, expected]);
        expect(projects.gnark.accepts).toEqual([true, false, false]);
    });

    test('looks into a library only if the code is linked to it', async () => {
        const linked = { code: `73${OTHER.slice(2)}00`, other: projects.table.code };
        expect(await checkKey(key, linked)).toEqual(couldNotRun('key', 'name it in libraries'));
        expect(await checkKey(key, { ...linked, recipe: { libraries: [OTHER] } })).toMatchObject({ comment: notRun });
        expect(await checkKey(key, { ...linked, code: '00', recipe: { libraries: [OTHER] } })).toEqual(
            couldNotRun('key', 'not linked'),
        );
    });

    test('neither accuses nor passes code that holds the key and uses another, and does not pass a key that is cut short', async () => {
        const code = projects['beacon-only'].code + projects.table.code;
        expect(await checkKey([key, key], { code })).toEqual(couldNotRun('key', 'only seen to verify with others'));
        expect(await checkKey({ ...key, IC: key.IC.slice(0, 1) })).toEqual(couldNotRun('key', 'list the whole key'));
    });

    test('refutes only the listing, and takes no numbers that are not points', async () => {
        expect(await checkKey(unsafeKey)).toMatchObject(refuted('key', 'in the listed key'));
        expect(await checkKey(key, { project: projects['beacon-only'] })).toMatchObject(refuted('key', 'another key'));
        expect(await checkKey({ ...key, vk_alpha_1: ['96', '128', '1'] })).toEqual(
            couldNotRun('key', 'cannot be read'),
        );
    });
});

describe('could not run', () => {
    test('the endpoint is missing, of another chain, failing or hanging up, and its URL is never shown', async () => {
        const via = (origin) => check({ chains: { 'eip155:1': `${origin}/secret` } });
        const results = [
            await check({ chains: {} }),
            await via(await evmNode(built.code, '0xa')),
            await via(await serve(({ url }, response) => response.writeHead(503, { 'retry-after': '0' }).end(url))),
            await via(await serve(({ socket }) => socket.destroy())),
        ];
        const reasons = ['no JSON-RPC endpoint', 'serves eip155:10,', 'HTTP 503', 'could not be reached'];
        expect(results).toEqual(reasons.map((reason) => couldNotRun('code-hash', reason)));
        expect(JSON.stringify(results)).not.toContain('secret');
    });

    test("the endpoint's own words are given, without its login", async () => {
        const logins = [];
        const origin = await serve(({ headers }, response) => {
            const error = { message: 'hunter2 has no credit at /v3/secret' };
            response
                .writeHead(logins.push(headers.authorization) === 1 ? 429 : 200, { 'retry-after': '0' })
                .end(JSON.stringify({ error }));
        });
        const result = await check({ chains: { 'eip155:1': `${origin.replace('//', '//me:hunter2@')}/v3/secret` } });
        expect(result).toEqual(couldNotRun('code-hash', ': … has no credit at /v3/…'));
        expect(logins).toEqual(Array(2).fill(`Basic ${btoa('me:hunter2')}`));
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

test('powers of tau are named only by the hash of a known ceremony', async () => {
    const hash = createHash('blake2b512').update(fixture('final.ptau')).digest('hex').slice(0, 64);
    const file = 'tests/fixtures/ceremony/final.ptau';
    expect([await ceremonyOf(file), await ceremonyOf(file, ['', hash])]).toEqual([
        undefined,
        expect.stringContaining('2^9'),
    ]);
    const listed = readFileSync('node_modules/snarkjs/README.md', 'utf8').matchAll(/^\| +\d+ .*\| (\w{64})\w{64} /gm);
    expect(HERMEZ_HASHES).toEqual([...listed].map(([, start]) => start));
});

test('a comparison of code overlooks the 32 bytes of the metadata hash, and no other', () => {
    const { code } = built;
    const overlooked = [...code].flatMap((_, at) => (isSameCode(code, flipDigit(code, at)) ? at : []));
    const start = code.lastIndexOf(`${Buffer.from('ipfs').toString('hex')}58221220`) + 16;
    expect(overlooked).toEqual(Array.from({ length: 64 }, (_, offset) => start + offset));
    expect(isSameCode(code, `${code}00`)).toBe(false);
    expect([isSameCode('6001', '6001'), isSameCode('6001', '6002')]).toEqual([true, false]);
});

function sectionsOf(file: Buffer) {
    const sections = new Map<number, Buffer>();
    for (let at = 12; at < file.length; at += 12 + file.readUInt32LE(at + 4)) {
        sections.set(file.readUInt32LE(at), file.subarray(at + 12, at + 12 + file.readUInt32LE(at + 4)));
    }
    return sections;
}

function joinSections(original: Buffer, sections: Map<number, Buffer>) {
    const framed = [...sections].flatMap(([id, bytes]) => [
        Buffer.from(Uint32Array.of(id, bytes.length, 0).buffer),
        bytes,
    ]);
    return Buffer.concat([original.subarray(0, 12), ...framed]);
}
