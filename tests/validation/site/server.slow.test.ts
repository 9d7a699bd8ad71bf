// One file, since loading the modules and reading the scene cost more than the tests.
import { Validator } from '@cfworker/json-schema';
import type { ValidationServer } from '../../../src/server';
import { ValidationRegistry } from '../../../src/validation';
import { sha256, testAddress } from '../../support/keys';
import { createScene, evm, friendly, hex, HOSTILE, pagesOf } from './scene';

const scene = createScene();
const { chain, projects, validators, deployments } = scene;
const UNSAFE = /[^\P{Cc}\n]|\p{Cf}/u;
let server: ValidationServer;
let document;

beforeAll(async () => {
    server = await scene.start();
    await server.loaded;
    document = await (await fetch(`${server.url}/api/v1/openapi.json`)).json();
});

afterAll(() => server.close());

/** The document leaves room for later fields. Today's replies must have none that it does not name. */
const closed = (schema: object) =>
    JSON.parse(JSON.stringify(schema), (_, part) =>
        part?.properties ? { ...part, additionalProperties: false } : part,
    );

const templateOf = (path: string) =>
    Object.keys(document.paths).find((each) => new RegExp(`^${each.replace(/{\w+}/g, '[^/]+')}(\\?|$)`).test(path));

/** Every reply that any test gets from the API is held to the OpenAPI document. */
async function api(path: string, { url } = server) {
    const response = await fetch(`${url}/api/v1${path}`);
    const { status, headers } = response;
    const type = headers.get('content-type').split(';')[0];
    const text = await response.text();
    const body = type === 'application/json' ? JSON.parse(text) : text;
    const { schema } = document.paths[templateOf(path)].get.responses[status].content[type];
    const { errors } = new Validator(closed({ ...schema, components: document.components }), '2020-12').validate(body);
    expect(errors).toEqual([]);
    expect(text).not.toMatch(UNSAFE);
    expect(headers.get('access-control-allow-origin')).toBe('*');
    return { status, headers, body };
}

const json = async (path: string, from = server) => (await api(path, from)).body;
const badge = async (query: string, from = server) =>
    /<title>proof verifier: (.*)<\/title>/.exec(await json(`/badge.svg?${query}`, from))[1];
const at = (name: string) => `chain=eip155:1&address=${evm(name)}`;

async function page(path: string, { url } = server) {
    const response = await fetch(url + path);
    const source = await response.text();
    const textOf = (markup: string) =>
        markup
            .replace(/<[^>]*>/g, '')
            .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
            .replace(/\s+/g, ' ')
            .trim();
    const first = (tag: string) => textOf(new RegExp(`<${tag}>.*?</${tag}>`, 's').exec(source)?.[0] ?? '');
    const { status, headers } = response;
    return { status, headers, source, text: textOf(source), heading: first('h1'), command: first('pre') };
}

const search = (text: string, from = server) => page(`/search?q=${encodeURIComponent(text)}`, from);

describe('the API', () => {
    test('answers on each path of its document, with each parameter and each kind of entry', async () => {
        const { validated } = deployments;
        const paths = [
            '/status',
            '/openapi.json',
            `/lookup?${at('validated')}&from=0&limit=1&trust=none`,
            `/lookup?codeHash=${sha256(evm('validated')).toString('hex')}`,
            `/badge.svg?${at('validated')}`,
            '/projects',
            `/projects/${hex(projects.hostile.key)}`,
            `/deployments?project=${hex(projects.hostile.key)}`,
            `/deployments/${hex(validated)}`,
            `/deployments/${hex(validated)}/listings`,
            '/validators',
            `/validators/${hex(validators.acme.key)}`,
            `/history/root/${hex(0n)}`,
            `/history/project/${hex(projects.hostile.key)}`,
            `/history/deployment/${hex(validated)}`,
            `/history/validator/${hex(validators.alice.key)}`,
        ];
        const kinds = new Set();
        for (const path of paths) {
            const { status, body } = await api(path);
            expect([path, status, body.items?.length !== 0]).toEqual([path, 200, true]);
            body.items?.forEach(({ change }) => change && kinds.add(change.kind));
        }
        expect(new Set(paths.map(templateOf))).toEqual(new Set(Object.keys(document.paths)));
        expect(kinds).toEqual(
            new Set(document.components.schemas.Change.oneOf.map((each) => each.properties.kind.enum[0])),
        );
    });

    test('keeps the description of a field out of the schema that it refers to', () => {
        const { Time, Status, Freshness, Project } = document.components.schemas;
        expect([Time.description, Status.description, Project.type]).toEqual(['Unix time.', undefined, 'object']);
        expect(JSON.stringify(Freshness.properties.asOf)).toContain('When the last whole read');
    });

    test('gives on-chain text as it was written, and marks the owner’s result', async () => {
        expect((await json(`/projects/${hex(projects.hostile.key)}`)).profile.title).toBe(HOSTILE);
        expect(await json(`/deployments/${hex(deployments.validated)}`)).toMatchObject({
            status: 'validated',
            verdict: { successes: 2, basis: 'trusted' },
            results: {
                items: [{ byOwner: true }, { name: 'Acme', author: { verifierId: hex(7n) } }, { name: 'Alice' }],
            },
            bounties: [{ reward: '5000000000', funder: friendly('funder') }, {}],
        });
    });

    test.each([
        ['/projects', 3],
        ['/validators', 5],
        ['/deployments', 10],
        [`/history/root/${hex(0n)}`, 8],
    ])('pages through %s', async (path, length) => {
        const items = [];
        for (let from = 0; from !== null;) {
            const reply = await json(`${path}?limit=2&from=${from}`);
            items.push(...reply.items);
            from = reply.next;
        }
        expect(items).toHaveLength(length);
        expect(items).toEqual((await json(path)).items);
    });

    test('finds each contract at an address, or the one on a chain', async () => {
        const found = async (query: string) =>
            (await json(`/lookup?${query}`)).items.map((each) => [each.chain, each.status]);
        const ethereum = ['eip155:1', 'validated'];
        expect(await found(`address=${evm('contested')}`)).toEqual([ethereum, ['eip155:8453', 'not yet validated']]);
        expect(await found(`chain=EIP155:1&address=${evm('contested').toUpperCase()}`)).toEqual([ethereum]);
        expect(await found(at('nothing'))).toEqual([]);
    });

    test('takes the names of records that the command line takes', async () => {
        const { key, address } = await json(`/validators/${hex(validators.alice.key)}`);
        for (const name of [address, `0x${key.toUpperCase()}`, friendly('Alice'), testAddress('Alice').toRawString()]) {
            expect((await json(`/validators/${encodeURIComponent(name)}`)).key).toBe(key);
        }
    });

    test('lets a request replace the trusted validators, and says that it did', async () => {
        const path = `/deployments/${hex(deployments.contested)}`;
        const trust = (keys: bigint[], chosenBy: string) => ({ trust: { keys: keys.map(hex), chosenBy } });
        expect(await json(`${path}?trust=none`)).toMatchObject({ status: 'disputed', meta: trust([], 'request') });
        expect(await json(`${path}?trust=${friendly('Stranger')}`)).toMatchObject({
            status: 'failed',
            meta: trust([validators.stranger.key], 'request'),
        });
        expect(await json(path)).toMatchObject({
            status: 'validated',
            contract: { uncountedFailures: 1 },
            meta: trust([validators.alice.key], 'server'),
        });
    });

    test.each([
        ['/projects?limit=501', 400, 'limit: must be a whole number from 1 to 500'],
        ['/projects?from=1e1', 400, 'from: must be a whole number'],
        ['/projects?trusted=none', 400, 'trusted: is not a parameter'],
        ['/projects?limit=1&limit=2', 400, 'limit: is given more than once'],
        [`/projects?trust=${'1,'.repeat(17)}`, 400, 'trust: must name 16 validators at most'],
        [`/projects?trust=${hex(1n)}`, 400, 'trust: names a validator that is not registered'],
        ['/projects/%E0%A4%A', 400, 'key: must be'],
        [`/validators/${chain.root.address.toString()}`, 400, 'key: is the record of a root'],
        [`/history/wallet/${hex(0n)}`, 400, 'kind: must be one of'],
        ['/lookup?chain=eip155:1', 400, 'address: give one'],
        ['/lookup?chain=ethereum&address=0x1', 400, 'chain: must be a CAIP-2 id'],
        ['/lookup?codeHash=00', 400, 'codeHash: must be 32 bytes'],
        ['/badge.svg?address=0x1', 400, 'address: give one with its chain'],
        [`/deployments/${hex(1n)}`, 404, 'no such deployment'],
        [`/history/project/${hex(1n)}`, 404, 'no such project'],
    ])('refuses %s', async (path, status, reason) => {
        expect(await api(path)).toMatchObject({ status, body: { message: expect.stringContaining(reason) } });
    });

    test('has no other paths, and only reads', async () => {
        const statusOf = async (method: string, path = '/status') =>
            (await fetch(`${server.url}/api/v1${path}`, { method })).status;
        expect(await Promise.all(['HEAD', 'OPTIONS', 'POST', 'DELETE'].map((each) => statusOf(each)))).toEqual([
            200, 204, 405, 405,
        ]);
        expect(await statusOf('GET', '/constructor')).toBe(404);
    });
});

describe('an address that is listed again', () => {
    test.each(['relisted', 'copied'])('is no cleaner for its %s listing', async (name) => {
        const key = hex(deployments[name]);
        expect(await json(`/deployments/${key}`)).toMatchObject({
            status: 'disputed',
            verdict: { status: 'disputed', inherited: 1 },
        });
        expect(await badge(`deployment=${key}`)).toBe('disputed (2 of 3 listings)');
        const { heading, text } = await page(`/deployments/${key}`);
        expect(heading).toBe('Disputed');
        expect(text).toMatch(/Failures from other listings.*The key has no phase 2 contribution/);
        expect(text).toContain('This address has 3 listings');
        ['owner', 'copycat'].forEach((owner) => expect(text).toContain(`Owner ${friendly(owner)}`));
    });

    test('lends no success to another listing, or to the code hash that it claims', async () => {
        const codeHash = sha256('other code').toString('hex');
        const [{ status, listings }] = (await json(`/lookup?codeHash=${codeHash}`)).items;
        expect(status).toBe('not yet validated');
        expect(await badge(`deployment=${listings[0].deployment.key}`)).toMatch(/^not yet validated/);
        expect((await search(codeHash)).heading).toBe('Not yet validated');
    });

    test('is found with its failure first, by address or by the code hash that one listing claims', async () => {
        const codeHash = sha256(evm('relisted')).toString('hex');
        for (const query of [at('relisted'), `codeHash=${codeHash}`]) {
            const worst = { deployment: { key: hex(deployments.failed) } };
            expect((await json(`/lookup?${query}`)).items).toMatchObject([
                { status: 'failed', listings: [worst, {}, {}] },
            ]);
        }
        expect(await badge(at('relisted'))).toBe('failed (1 of 3 listings)');
        expect((await search(codeHash)).text).toContain('The key has no phase 2 contribution.');
        const { text } = await page(`/projects/${hex(projects.copycat.key)}`);
        expect(text).toContain('1 failure logged on another listing');
        expect(text).not.toContain('Validated');
    });
});

test.each([
    [at('validated'), 'validated (rebuilt)'],
    [at('contested'), 'validated (by hand, 1 of 2 listings, 1 failure not counted)'],
    [`${at('contested')}&trust=none`, 'no verdict (1 success and 1 failure, no trusted validators)'],
    [`${at('validated')}&trust=${friendly('Alice')}`, 'validated (rebuilt, custom trust)'],
    [`deployment=${hex(deployments.onBase)}`, 'not yet validated'],
    [at('nothing'), 'not listed'],
])('the badge for %s says "%s"', async (query, words) => {
    expect(await badge(query)).toBe(words);
});

describe('the pages', () => {
    test('keep on-chain text as text, under a policy that allows no script', async () => {
        let hostilePages = 0;
        for (const path of pagesOf(scene)) {
            const { status, headers, source, text } = await page(path);
            expect([path, status]).toEqual([path, 200]);
            expect(headers.get('content-security-policy')).toMatch(/^default-src 'none';(?!.*(script|unsafe))/);
            expect(source).not.toMatch(/<(script|img|b>|svg onload)|href="(?![/#]|https:\/\/example\.org)/);
            expect(source).not.toMatch(UNSAFE);
            hostilePages += Number(text.includes(`"'><script>alert(1)</script><img src=/x>\\u202e\\u001b\\u0085&lt;`));
        }
        expect(hostilePages).toBe(11);
    });

    test.each([
        [` ${evm('validated').toUpperCase()}\u200b\n`, 'Validated'],
        [evm('validated').slice(2), 'Validated'],
        [`eip155:1:${evm('validated')}`, 'Validated'],
        [`https://explorer.example/address/${evm('validated')}#code`, 'Validated'],
        [sha256(evm('validated')).toString('base64'), 'Validated'],
        [hex(deployments.validated), 'Validated'],
        [chain.root.record('deployment', deployments.validated).address.toString(), 'Validated'],
        [testAddress('on ton').toRawString(), 'Not yet validated'],
        [testAddress('on ton').toString({ bounceable: false, urlSafe: false }), 'Not yet validated'],
        [evm('contested'), '2 matches'],
        ['MIX', '2 matches'],
        [friendly('Alice'), '1 match'],
        [evm('nothing'), 'Not listed'],
        ['x'.repeat(501), 'That did not work'],
    ])('answer a search for %j with "%s"', async (text, heading) => {
        expect((await search(text)).heading).toBe(heading);
    });

    test('put the verdict first, then what it rests on', async () => {
        const { text } = await search(evm('validated'));
        const parts = [
            '2 successes and 0 failures from trusted validators',
            'What it does not mean',
            `It matches the tagged commit. Wallet ${friendly('Alice')}`,
            'By the project’s owner: not counted',
            'Trust starts from these validators, chosen by this site',
            `Owner ${friendly('owner')}`,
            '5 TON for a check',
            'verifier-registry validation check',
            'Download the files.',
            sha256('zkey').toString('hex'),
        ];
        expect(parts.filter((part) => text.includes(part)).sort((a, b) => text.indexOf(a) - text.indexOf(b))).toEqual(
            parts,
        );
        expect(text).not.toContain('77 TON');
    });

    test('say "rebuilt" only where a recipe did', async () => {
        const says = async (key) => /rebuilt|got the same code/i.test((await page(`/deployments/${hex(key)}`)).text);
        const { validated, contested, failed, relisted, onBase } = deployments;
        expect(await Promise.all([validated, contested, failed, relisted, onBase].map(says))).toEqual([
            true,
            false,
            false,
            false,
            false,
        ]);
    });

    test('do not call a verifier staked that the verifier registry does not list', async () => {
        expect((await page(`/validators/${hex(validators.acme.key)}`)).text).toContain(
            'Former verifier, no longer staked',
        );
    });

    test('let a visitor raise the least share that counts, and carry it along', async () => {
        const { text, source } = await page(`/deployments/${hex(deployments.validated)}?minShare=60%25`);
        expect(text).toMatch(/1 success and 0 failures from trusted.*Acme.*Not trusted enough: not counted/);
        expect(source).toContain('/projects?minShare=60%25');
    });

    test('show a failure that counts before newer results', async () => {
        const { text } = await page(`/deployments/${hex(deployments.contested)}?trust=none&limit=1`);
        expect(text).toMatch(/Who checked this listing Failure Stranger .* Next page/);
    });

    test('offer a command with no on-chain text, and only for a recipe', async () => {
        const root = chain.root.address.toString({ testOnly: true });
        expect((await page(`/deployments/${hex(deployments.hostile)}`)).command).toBe(
            `verifier-registry validation check ${hex(deployments.hostile)} --network local --root ${root}`,
        );
        expect((await page(`/deployments/${hex(deployments.shapeless)}`)).command).toBe('');
    });

    test('say when anyone is counted, and keep that choice while paging', async () => {
        const { text, source } = await page(`/deployments/${hex(deployments.validated)}?trust=none&limit=2`);
        expect(text).toMatch(/The link that you followed chose.*no verdict to rely on/);
        expect(source).not.toMatch(/class="[^"]*(good|mixed|bad)/);
        expect(source).toContain('?trust=none&#38;limit=2&#38;from=2">Next page');
    });

    test.each(['/nowhere', '//nowhere/projects', `/projects/${hex(projects.mixer.key)}/proof-verifiers/1`])(
        'have nothing at %s',
        async (path) => expect(await page(path)).toMatchObject({ status: 404, heading: 'Not found' }),
    );
});

describe('following the chain', () => {
    const restore = new Map(chain.storage);
    let other: ValidationServer | undefined;

    afterEach(async () => {
        await other?.close();
        jest.restoreAllMocks();
        chain.beforeRequest = undefined;
        restore.forEach((data, address) => chain.storage.set(address, data));
    });

    /** From now on the node answers `count` requests, and holds the rest until it is released. */
    function hangAfter(count: number) {
        let release: () => void;
        const released = new Promise<void>((resolve) => (release = resolve));
        chain.beforeRequest = async () => void (count-- > 0 || (await released));
        return release;
    }

    function passTime(seconds: number) {
        const now = Date.now() + seconds * 1000;
        jest.spyOn(Date, 'now').mockImplementation(() => now);
    }

    test('says that it is loading, then that it is behind a node that hangs, and shows gaps', async () => {
        chain.loseEntry('deployment', deployments.failed, 1);
        chain.loseEntry('deployment', deployments.onTon, 0);
        const release = hangAfter(5);
        other = await scene.start();
        const refused = await api('/projects', other);
        expect([refused.status, refused.body.error, refused.headers.get('retry-after')]).toEqual([503, 'loading', '5']);
        expect((await json('/status', other)).state).toBe('loading');
        expect(await badge(at('relisted'), other)).toBe('loading');
        expect(await search(evm('relisted'), other)).toMatchObject({ status: 503, heading: 'Loading' });

        release();
        await other.loaded;
        expect(await badge(at('relisted'), other)).toBe(
            'validated (by hand, 2 of 3 listings, 1 gap, registry incomplete)',
        );
        expect(await json(`/lookup?${at('relisted')}`, other)).toMatchObject({
            meta: { unreadable: 1 },
            items: [{ gaps: 1 }],
        });
        expect((await search(evm('relisted'), other)).text).toMatch(
            /1 part of the registry could not.*1 entry could not be read/,
        );
        const history = `/history/deployment/${hex(deployments.failed)}`;
        expect((await json(history, other)).items[1]).toEqual({ status: 'missing', index: 1 });
        expect((await page(history, other)).text).toContain('This entry is missing');
        expect((await page(`/validators/${hex(validators.alice.key)}`, other)).text).toMatch(
            /A result of .* could not be read/,
        );

        passTime(600);
        expect((await json('/status', other)).state).toBe('stale');
    });

    test('serves what it has, with its age, while the node is down, and then catches up', async () => {
        let onLog: (line: string) => void;
        const nextLog = () => new Promise<string>((resolve) => (onLog = resolve));
        other = await scene.start({ refreshMs: 20, log: (line) => onLog?.(line) });
        await other.loaded;
        chain.beforeRequest = () => Promise.reject(new Error('The node is down'));
        expect(await nextLog()).toContain('The node is down');
        expect((await json('/status', other)).state).toBe('stale');

        validators.acme.log(deployments.validated, false);
        passTime(3 * 3600);
        expect(await json(`/deployments/${hex(deployments.validated)}`, other)).toMatchObject({
            status: 'validated',
            meta: { freshness: { stale: true, ageSeconds: expect.closeTo(3 * 3600, -2) } },
        });
        expect(await badge(at('validated'), other)).toBe('validated (rebuilt, 3 hours old)');
        expect((await search(evm('validated'), other)).text).toContain('This information is 3 hours old');

        chain.beforeRequest = undefined;
        expect(await nextLog()).toContain('Up to date');
        const release = hangAfter(0);
        expect(await badge(at('validated'), other)).toBe('disputed');
        await other.close();
        release();
    });

    test('is stale, with the age of its last true read, once the node has lost the root', async () => {
        let onLog: (line: string) => void;
        other = await scene.start({ refreshMs: 20, log: (line) => onLog?.(line) });
        await other.loaded;
        chain.storage.clear();
        expect(await new Promise((resolve) => (onLog = resolve))).toContain('No active contract');
        passTime(7200);
        expect(await badge(at('contested'), other)).toMatch(/2 hours old/);
    });

    test('asks the node nothing more once it is closed', async () => {
        const release = hangAfter(1);
        await (await scene.start()).close();
        chain.beforeRequest = jest.fn();
        release();
        await new Promise(setImmediate);
        expect(chain.beforeRequest).not.toHaveBeenCalled();
    });

    test('does not start on an address that is no registry, or on a port in use', async () => {
        const { address } = ValidationRegistry.createFromConfig({ verifierRegistry: testAddress('other') });
        await expect(scene.start({ root: address })).rejects.toThrow('No active contract');
        await expect(scene.start({ port: Number(new URL(server.url).port) })).rejects.toThrow('is in use');
    });
});
