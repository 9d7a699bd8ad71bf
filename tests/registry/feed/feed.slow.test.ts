import { comment, toNano } from '@ton/core';
import { readFileSync, writeFileSync } from 'node:fs';
import {
    collectSignatures,
    formatRequest,
    httpReader,
    httpSigner,
    keySigner,
    parseRequest,
    requestMedian,
} from '../../../src';
import { readingBytes } from '../../../src/registry/quorum/reading';
import { startCosigner } from '../../../src/server';
import { deployTestQuorum, startLocalnet } from '../../../src/testing';
import { groupQuorum, groupSigner, httpMember } from '../../../src/threshold';
import { unixTime } from '../../../wrappers/common/time';
import { cli, failure } from '../../support/cli';
import { testAddress, testKeys } from '../../support/keys';
import { scratchFolder } from '../../support/scratch';
import { GROUP, KEYS, PLACE, shareOf } from '../threshold/fixtures';
import { ASKING, message, readingBy, RULES, TOPIC, VERIFIER } from './support';

const servers = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

async function backend(at: number, read, options = {}) {
    const lines = [];
    const server = await startCosigner({
        ...PLACE,
        port: 0,
        signer: keySigner(KEYS[at].seed, 'local'),
        feed: { read: typeof read === 'function' ? read : (topic) => (topic === TOPIC ? read : undefined), message },
        readVerifier: async () => VERIFIER,
        log: (line) => lines.push(JSON.parse(line)),
        ...options,
    });
    servers.push(server);
    return { ...server, lines };
}

const each = (open, all = servers) => Object.fromEntries(all.map(({ url }, at) => [at, open(url)]));
const signal = () => AbortSignal.timeout(10_000);
const giving = (...readings) => ({ ...readings.map((reading) => async () => reading) });
const honest = [1000, 1001, 1002].map((value, at) => () => readingBy(KEYS[at], value));
const proposal = async () =>
    (await requestMedian({ ...ASKING, readers: giving(...honest.map((read) => read())) })).request;

test('the bytes of a reading are fixed, and can be neither a request nor a ceremony message', () => {
    expect(String(readingBytes({ ...RULES, verifierId: 1n }, { topic: 'a', value: -5n, time: 7 }))).toBe(
        `verifier-registry reading 1\nlocal\n${PLACE.registry.toRawString()}\n${'1'.padStart(64, '0')}\na\n-5\n7`,
    );
    expect(() => readingBytes(RULES, { topic: 'a\n1', value: 1n, time: 1 })).toThrow('topic');
});

test('a slow and a dead backend are named, and the others sign and log the median', async () => {
    const [first] = [await backend(0, 1000), await backend(1, 1004n), await backend(2, 1002)];
    await backend(3, (_, aborted) => new Promise((resolve) => (aborted.onabort = resolve)), { policyTimeoutMs: 2000 });
    await (await backend(4, 1000)).close();
    const { request, value, reports } = await requestMedian({ ...ASKING, readers: each(httpReader) });
    expect([value, ...reports.map(({ outcome }) => outcome)]).toEqual([
        1002n,
        'signed',
        'signed',
        'signed',
        'silent',
        'failed',
    ]);

    const signed = await collectSignatures(request, { verifier: VERIFIER, signers: each(httpSigner) });
    expect([signed.signatures.length, formatRequest(signed).includes('readings')]).toEqual([3, false]);
    expect(first.lines).toMatchObject([
        { decision: 'read', topic: TOPIC, value: '1000' },
        { decision: 'signed', readings: [{}, {}, {}] },
    ]);
});

test.each([
    ['a far value', () => readingBy(KEYS[4], 1100), 'invalid', 'too far'],
    [
        'a time that is about to go stale',
        () => readingBy(KEYS[4], 1001, { time: unixTime() - 29 }),
        'invalid',
        'seconds from the others',
    ],
    ['another topic', () => readingBy(KEYS[4], 1001, { topic: 'x' }), 'invalid', 'did not sign'],
    ['a changed value', () => ({ ...readingBy(KEYS[4], 1), value: 1001n }), 'invalid', 'did not sign'],
    ["an outsider's key", () => readingBy(testKeys('outsider', 1)[0], 1001), 'unlisted', 'not a member'],
    [
        "another's earlier reading",
        () => readingBy(KEYS[0], 999, { time: unixTime() - 100 }),
        'repeated',
        'may have passed on',
    ],
    ['nothing of use', () => null, 'failed', ''],
])('a liar that answers first with %s is named and left out', async (_, lie, outcome, detail) => {
    const { value, request, reports } = await requestMedian({
        ...ASKING,
        readers: giving(lie(), ...honest.map((read) => read())),
    });
    expect([value, request.readings.length, reports[0]]).toEqual([
        1001n,
        3,
        { name: '0', outcome, detail: expect.stringContaining(detail) },
    ]);
});

test.each([
    ['a far value', [10_000, 10_060, 10_120], [0, 0, 0], [0, 0]],
    ['a value at the edge', [10_000, 10_060, 10_120], [0, 0, 0], [9990, 0]],
    ['a far time', [10_060, 10_060, 10_060], [-6, 0, 6], [10_060, -1000]],
])(
    'a liar with %s does not stop three honest backends that differ widely',
    async (_, values, times, [lie, lieTime]) => {
        const at = (seconds: number) => ({ time: unixTime() + seconds });
        const readings = values.map((value, index) => readingBy(KEYS[index], value, at(times[index])));
        const { value, request } = await requestMedian({
            ...ASKING,
            readers: giving(readingBy(KEYS[4], lie, at(lieTime)), ...readings),
        });
        expect([value, request.readings]).toEqual([10_060n, expect.arrayContaining(readings)]);
    },
);

test('a new key counts at once, and signs nothing before it is listed', async () => {
    let record = { ...VERIFIER, backends: VERIFIER.backends.slice(0, 3) };
    const readVerifier = async () => record;
    const [old, added] = [await backend(0, 1000, { readVerifier }), await backend(3, 1000, { readVerifier })];
    await expect(httpSigner(added.url)(await proposal(), signal())).rejects.toThrow('does not list');
    record = VERIFIER;
    const { request } = await requestMedian({ ...ASKING, readers: giving(...KEYS.map((key) => readingBy(key, 1000))) });
    expect(
        (
            await collectSignatures(request, {
                verifier: { ...VERIFIER, threshold: 2 },
                signers: each(httpSigner, [old, added]),
            })
        ).signatures,
    ).toHaveLength(2);
});

test('a feed that does not know the listed keys is not ready', async () => {
    const server = await backend(0, 1, { readVerifier: () => Promise.reject(new Error('down')) });
    expect(server.readiness()).toMatchObject({ ready: false, faults: ['listing'] });
});

test('a co-signer that is ready says that its feed was not checked', async () => {
    const server = await backend(0, () => Promise.reject(new Error('down')), { publicKey: KEYS[0].publicKey });
    expect(server.readiness()).toMatchObject({ ready: true, unchecked: ['feed'] });
});

test('readings that are dated ahead, or go stale while the backend reads, are refused', async () => {
    const ahead = giving(...KEYS.map((key) => readingBy(key, 1000, { time: unixTime() + 40 })));
    const { request } = await requestMedian({ ...ASKING, readers: ahead });
    await expect(httpSigner((await backend(0, 1000)).url)(request, signal())).rejects.toThrow(
        'seconds from this backend',
    );

    const slow = await backend(1, () => (jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 40_000), 1000));
    const asking = httpSigner(slow.url)(await proposal(), signal()).finally(() => jest.restoreAllMocks());
    await expect(asking).rejects.toThrow('seconds from this backend');
});

test('too few readings that agree are an error that names each backend', async () => {
    const readers = giving(honest[0](), honest[1](), readingBy(KEYS[2], 5000));
    await expect(requestMedian({ ...ASKING, readers })).rejects.toThrow(
        /Only 2 of the 3.*2: read 5000, which is left out/s,
    );
});

test.each([
    ['its own reading is far', 1100, {}, (request) => request, 'reads 1100, which is too far'],
    [
        'the target is another',
        1000,
        {},
        (request) => ({ ...request, description: { ...request.description, target: testAddress('x') } }),
        'not this feed',
    ],
    ['there are no readings', 1000, {}, (request) => ({ ...request, readings: undefined }), 'only medians'],
    [
        'it has no feed, whatever its policy',
        1000,
        { feed: undefined, policy: () => true },
        (request) => request,
        'has no feed',
    ],
    [
        'the chain has not told the keys',
        1000,
        { readVerifier: () => Promise.reject(new Error('down')) },
        (request) => request,
        'does not know',
    ],
    ['its source gives a fraction', 10.5, {}, (request) => request, 'HTTP 500: The feed failed'],
])('a backend refuses a median if %s', async (_, value, options, change, reason) => {
    const { url } = await backend(0, value, options);
    await expect(httpSigner(url)(change(await proposal()), signal())).rejects.toThrow(reason);
});

test('however many ask, the source is read once a second, and an unknown topic is refused', async () => {
    const read = jest.fn((topic) => (topic === TOPIC ? 1 : undefined));
    const reader = httpReader((await backend(0, read)).url);
    await Promise.all(Array.from({ length: 10 }, () => reader(TOPIC, signal())));
    expect(read).toHaveBeenCalledTimes(1);
    await expect(reader('other', signal())).rejects.toThrow('does not read that topic');
});

test("a group signs the median of its members' readings, and nothing else", async () => {
    for (const [at, value] of [1000, 1001, 1002, 1003, 9000].entries()) {
        await backend(at, value, { share: await shareOf(at + 1), readVerifier: undefined });
    }
    const { request, value } = await requestMedian({ ...ASKING, members: GROUP, readers: each(httpReader) });
    const collecting = { verifier: groupQuorum(GROUP), signers: { group: groupSigner(GROUP, each(httpMember)) } };
    expect([value, (await collectSignatures(request, collecting)).signatures.length]).toEqual([1001n, 1]);
    for (const other of [
        { ...request, readings: undefined },
        { ...request, readings: request.readings.slice(1, 3) },
        { ...request, description: { ...request.description, payload: comment('hi') } },
    ]) {
        await expect(collectSignatures(other, collecting)).rejects.toThrow('only 0 of the 3 members');
    }
});

describe('`median --group`', () => {
    const at = scratchFolder();

    test('writes the signed request, and says what is missing without the flag', async () => {
        const localnet = await startLocalnet({ port: 0 });
        const { registry, admin } = await deployTestQuorum({ blockchain: localnet.blockchain, name: 'acme' });
        await registry.sendUpdateVerifier(admin.getSender(), {
            value: toNano(1),
            settings: { name: 'acme', url: '', ...groupQuorum(GROUP) },
        });
        const [core, target] = [JSON.stringify(require.resolve('@ton/core')), testAddress('price')];
        const text = `const { Address, comment } = require(${core});
            exports.message = ({ value }) => ({ target: Address.parse('${target}'), payload: comment(String(value)) });`;
        writeFileSync(at('feed.cjs'), text);
        for (const member of [1, 2, 3]) {
            const feed = { ...globalThis.requireOutside(at('feed.cjs')), read: () => 1000 + member };
            await backend(member - 1, 0, { feed, registry: registry.address, share: await shareOf(member) });
        }
        const urls = servers.flatMap(({ url }) => ['--url', url]);
        servers.push(localnet);
        const args = [
            'median',
            at('out.json'),
            '--feed',
            at('feed.cjs'),
            '--topic',
            'a',
            '--verifier',
            'acme',
            '--sender',
            `${target}`,
            ...urls,
        ];
        const env = {
            no_proxy: '127.0.0.1',
            VERIFIER_NETWORK: 'local',
            VERIFIER_ENDPOINT: localnet.url,
            VERIFIER_REGISTRY: `${registry.address}`,
        };

        expect(await cli(args, env)).toMatchObject(failure('give --group'));
        expect((await cli([...args, '--group', 'tests/fixtures/group-v1/group.json', '--json'], env)).json).toEqual(
            expect.objectContaining({ value: '1002' }),
        );
        const { description, signatures } = parseRequest(readFileSync(at('out.json')));
        expect([description.payload.equals(comment('1002')), signatures[0].publicKey]).toEqual([true, GROUP.publicKey]);
    });
});

test('a reload ends a round that has begun, and its feed judges from then on', async () => {
    const server = await backend(0, 1000, { share: await shareOf(1) });
    const [member, request] = [httpMember(server.url), await proposal()];
    const { ticket, group, ...commitment } = await member.commit(request, signal());
    expect(() => server.reload({ policy: () => true })).toThrow('beside a policy');
    server.reload({ feed: { read: () => 2000, message } });
    const round = { ticket, hash: Buffer.alloc(32), commitments: [commitment] };
    await expect(member.sign(round, signal(), group)).rejects.toThrow('only medians');
    await expect(member.commit(request, signal())).rejects.toThrow('reads 2000');
});

test.each([
    [{ readVerifier: undefined }, 'give --endpoint'],
    [{ signer: async () => ({}) }, 'must have signReading'],
    [{ policy: () => true }, 'beside a policy'],
    [{ feed: { message } }, 'feed.read'],
    [{ feed: { read() {}, message, toleranceBps: 0.5 } }, 'feed.toleranceBps'],
    [{ origins: ['https://a.example/app'] }, 'no path'],
    [{ origins: ['https://*.a.example'] }, 'no *'],
    [{ origins: ['*'] }, 'must be a URL'],
])('a co-signer does not start with %j', async (options, problem) => {
    await expect(backend(0, 1, options)).rejects.toThrow(problem);
});

test('only a named origin may read an answer, a refusal too', async () => {
    const { url } = await backend(0, 1, { origins: ['https://App.example:443/'] });
    const ask = async (origin: string, method: string) => {
        const { status, headers } = await fetch(`${url}/read`, { method, headers: { origin } });
        return [status, headers.get('access-control-allow-origin')];
    };
    expect(await ask('https://app.example', 'OPTIONS')).toEqual([200, 'https://app.example']);
    expect(await ask('https://app.example', 'POST')).toEqual([415, 'https://app.example']);
    expect(await ask('https://app.example.evil', 'OPTIONS')).toEqual([404, null]);
    expect(await ask('null', 'POST')).toEqual([415, null]);
});

test('the demo leaves the liar out, and prints the gas', async () => {
    expect((await cli(['demo', 'feed'])).stdout).toMatch(
        /backend 4 read 9000000, which is left out.*Only 0 of the 3.*exit code 470.*holds 5430100. That took [\d,]+ gas/s,
    );
});
