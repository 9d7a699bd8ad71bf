import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { runWrites } from '../../src/chain/write/pipeline';
import { sleep } from '../../src/input/sleep';
import { rebuild } from '../../src/sources/compile/rebuild';
import { publishSources } from '../../src/sources/operations/publish';
import { cli, failure } from '../support/cli';
import { sha256 } from '../support/keys';
import { scratchFolder } from '../support/scratch';
import { funcBundle, throwing, useStage } from './support/stage';
import { uploadForm } from './support/upload';

const { VerifierClient } = globalThis.requireOutside('@ton/blueprint/dist/verify/VerifierClient');
const world = useStage();
const at = scratchFolder();
const get = async (path: string) => {
    const response = await fetch(world.stage.url + path);
    return { status: response.status, text: await response.text(), headers: Object.fromEntries(response.headers) };
};
const sources = (...args: string[]) =>
    cli(['sources', ...args], {
        no_proxy: '127.0.0.1',
        VERIFIER_NETWORK: 'local',
        VERIFIER_ENDPOINT: world.stage.localnet.url,
        VERIFIER_REGISTRY: world.stage.verifierRegistry.toString(),
        SOURCES_STORE: at('store'),
    });

const HOSTILE = ';; </div><script>alert(1)</script> \u200b\u0007\n';
// Each target needs the one before it, so no other order compiles.
const ORDERED = funcBundle(
    {
        'a.fc': `${HOSTILE}int a() { return 1; }`,
        'lib/b #1.fc': 'int b() { return a(); }',
        'main.fc': '() recv_internal() impure { throw(b()); }',
    },
    ['a.fc', 'lib/b #1.fc', 'main.fc'],
);
let hash: string;

test('an upload is published once, however often it is sent', async () => {
    const { codeHash } = await rebuild(ORDERED);
    hash = codeHash.toString('hex');
    const blueprint = new VerifierClient(world.stage.url, 'demo');
    expect((await blueprint.status(hash)).status).toBe('unverified');
    const before = await world.balance();

    const answers = await Promise.all([1, 2].map(() => world.upload(ORDERED, codeHash)));
    expect(answers.map((each) => each.verification_result).sort()).toEqual(['already_verified', 'match']);
    expect(answers[0]).toMatchObject({
        compiled_code_hash: hash,
        source_bundle_hash: expect.stringMatching(/^ipfs:\/\/Qm/),
    });
    expect(Number(before - (await world.balance())) / 1e9).toBeCloseTo(0.016, 2);
    expect((await blueprint.status(hash)).status).toBe('verified');
});

test('the pages show who vouches, and each file as text', async () => {
    const { text } = await get(`/search?q=0x${hash.toUpperCase()}`);
    expect(text).toMatch(/Sources verified.*acme.*3 files.*throw/s);
    const links = [...text.matchAll(/href="([^"]+)#file"/g)].map(([, path]) => path);
    const [first, second] = await Promise.all(links.map(get));
    expect(first.text).toContain('&#60;script&#62;alert(1)&#60;/script&#62; \\u200b\\u0007');
    expect([first.text.includes('<script'), second.status, second.text.includes('b #1.fc</bdi></h2>')]).toEqual([
        false,
        200,
        true,
    ]);

    const statuses = [`/${hash}/acme/none.fc`, `/${hash}/other`, '/search?q=hello', `/0:${hash}`, `/${'0'.repeat(64)}`];
    expect(await Promise.all(statuses.map(async (path) => (await get(path)).status))).toEqual([
        404, 404, 400, 404, 200,
    ]);
});

test('the gateway serves stored files as plain text, and nothing else', async () => {
    const { url } = JSON.parse((await get(`/api/v1/sources/${hash}`)).text).vouchers[0];
    const { text, headers } = await get(url.replace('ipfs://', '/ipfs/'));
    expect(JSON.parse(text).compilerSettings.commandLine).toBe('-SPA a.fc lib/b #1.fc main.fc');
    expect(headers).toMatchObject({ 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' });
    expect((await get('/ipfs/..%2Fjournal')).status).toBe(404);
});

test('every released route is still there', async () => {
    const { url } = JSON.parse((await get(`/api/v1/sources/${hash}`)).text).vouchers[0];
    const values = { hash, verifier: 'acme', path: 'a.fc', id: url.slice('ipfs://'.length) };
    const routes = [...readFileSync('tests/release/public-surface.txt', 'utf8').matchAll(/^sources (\w+) (.+)/gm)];
    expect(routes.length).toBeGreaterThan(0);
    for (const [route, method, pattern] of routes) {
        const path = pattern.replace(/\{(\w+)\}/g, (_, name) => values[name]);
        const { status } = await fetch(world.stage.url + path, { method });
        expect([route, status]).toEqual([route, method === 'GET' ? 200 : 401]);
    }
});

test('`get` writes the files to a new folder only, and `check` needs a gateway for them', async () => {
    const gateway = ['--gateway', world.stage.url];
    expect((await sources('get', hash, at('out'), ...gateway)).code).toBe(0);
    expect(readFileSync(at('out/a.fc'), 'utf8')).toBe(ORDERED.files[0].content);
    expect(readdirSync(at('out'))).toEqual(['a.fc', 'lib', 'main.fc', 'manifest.json']);
    expect(await sources('get', hash, at('out'), ...gateway)).toMatchObject(failure('is not empty'));
    expect(await sources('get', '0'.repeat(64))).toMatchObject(failure('Nobody'));

    expect(await sources('check', hash, ...gateway)).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('match'),
    });
    expect(await sources('check', hash)).toMatchObject({
        code: 1,
        stdout: expect.stringContaining('no gateway was named'),
    });
});

test('`check` catches a verifier that vouches for other sources, and its page is not green', async () => {
    const liar = await world.ownVerifier('liar');
    const codeHash = Buffer.from(hash, 'hex');
    await runWrites(world.stage.session, async (perform) => {
        for (const [code, replace] of [
            [8, false],
            [9, true],
        ] as const) {
            await perform(publishSources(liar, { bundle: throwing(code), codeHash, replace }));
        }
    });

    const { code, json } = await sources('check', hash, '--gateway', world.stage.url, '--json');
    const outcomes = Object.fromEntries(json.checks.map(({ name, outcome }) => [name, outcome]));
    expect([code, outcomes]).toEqual([2, { acme: 'match', liar: 'mismatch' }]);
    expect(await sources('get', hash)).toMatchObject(failure('to choose among'));
    expect((await get(`/${hash}/liar`)).text).toMatch(/verdict bad.*Sources do not match.*anyone can be one.*>9</s);
});

describe('nothing is paid', () => {
    let before;
    beforeEach(async () => void (before = await world.balance()));
    afterEach(async () => expect(await world.balance()).toBe(before));
    const OTHER = sha256('other');

    test('for a mismatch, which gives both hashes', async () => {
        expect(await world.upload(throwing(1), OTHER)).toMatchObject({
            verification_result: 'mismatch',
            code_hash: OTHER.toString('hex'),
            compiled_code_hash: (await rebuild(throwing(1))).codeHash.toString('hex'),
        });
    });

    test.each([
        [
            'a path outside the bundle',
            () => world.upload(funcBundle({ '../main.fc': '' }), OTHER),
            400,
            'outside the bundle',
        ],
        [
            'a file over 1 MiB',
            () => world.upload(funcBundle({ 'main.fc': ' '.repeat(2 ** 20 + 1) }), OTHER),
            400,
            'main.fc: is over 1 MiB',
        ],
        [
            'an upload over 16 MiB',
            () => world.upload(funcBundle({ 'main.fc': ' '.repeat(17 << 20) }), OTHER),
            413,
            'The body is over',
        ],
        [
            'sources that do not compile',
            () => world.upload(funcBundle({ 'main.fc': 'oops \u001b[2J' }), OTHER),
            422,
            /do not compile.*\\u001b/s,
        ],
        [
            'a file that is never read',
            () => world.upload(funcBundle({ 'main.fc': '() main() { }', 'b.fc': '' })),
            422,
            'never reads b.fc',
        ],
        [
            'an address with other code',
            () => world.upload(throwing(1), OTHER, String(world.stage.verifierRegistry)),
            400,
            'runs ae2a36d8',
        ],
        ['a body that is no form', () => sleep(250).then(() => world.post('{}')), 400, 'multipart/form-data'],
        ['a wrong key', () => world.post(uploadForm(throwing(1), OTHER), 'guess'), 401, 'BLUEPRINT_VERIFY_API_KEY'],
    ])('for %s', async (_, send, status, problem) => {
        expect(await send()).toEqual({ status, error: expect.stringMatching(problem) });
    });

    test('for a ticket: Blueprint is told to use a key', async () => {
        await expect(new VerifierClient(world.stage.url).takeTicket(hash)).rejects.toThrow('needs a key');
    });

    test('past the rate or a full queue, where Blueprint tries again', async () => {
        const retryable = (text) => ({ error: `verification_retryable: ${text}` });
        const burst = await Promise.all(Array.from({ length: 8 }, () => world.post('')));
        expect(burst).toContainEqual({ status: 429, ...retryable('Too many uploads') });

        const stalled = [];
        while (stalled.length < 16) {
            await sleep(210);
            const headers = { 'x-verifier-key': 'demo', 'content-length': 9 };
            stalled.push(
                request(`${world.stage.url}/api/v1/verify`, { method: 'POST', headers }).on('error', () => {}),
            );
            stalled.at(-1).write('x');
        }
        await sleep(210);
        expect(await world.post('')).toEqual({ status: 503, ...retryable('The queue is full') });
        stalled.forEach((each) => each.destroy());
    });
});

test('one dead backend is not missed, and two give an error that names them', async () => {
    await world.stage.cosigners[0].close();
    expect(await world.upload(throwing(2))).toMatchObject({ verification_result: 'match' });
    await world.stage.cosigners[1].close();
    const before = await world.balance();
    expect(await world.upload(throwing(3))).toEqual({
        status: 502,
        error: expect.stringMatching(/Only 1 of the 2.*backend 1: could not be reached.*backend 2: could not/s),
    });
    expect(await world.balance()).toBe(before);
});
