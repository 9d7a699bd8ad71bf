import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { downloadCached, trimCache } from '../../src/compilers/cache';
import { download } from '../../src/compilers/download';
import { isPublicIp } from '../../src/input/host';
import { sha256 } from '../support/keys';
import { scratchFolder } from '../support/scratch';
import { loopbackServers } from '../validation/recipes/world';

const { serve } = loopbackServers();
const at = scratchFolder();

let origin: string;
let asked: string[];
beforeEach(() => void (asked = []));
beforeAll(async () => {
    origin = await serve(({ url }, response) => {
        asked.push(url);
        const location = url === '/loop' ? url : new URL(url, origin).searchParams.get('to');
        response.writeHead(location ? 302 : url === '/gone' ? 404 : 200, location ? { location } : {}).end('bytes');
    });
});

const named = (host) => origin.replace('127.0.0.1', host);
// The test's server stands for a public one, and every other address for a private one.
const fetchFile = (url, rules = {}) =>
    download({ name: 'a', url, sha256: sha256('bytes') }, at('file'), {
        maxBytes: 1000,
        mayConnectTo: (ip) => ip === '127.0.0.1',
        resolve: async (host) => [host === 'public.test' ? '127.0.0.1' : '127.0.0.2'],
        signal: new AbortController().signal,
        ...rules,
    });

test('follows a redirect, and connects to the address that it checked without asking DNS again', async () => {
    const resolve = jest.fn().mockResolvedValueOnce(['127.0.0.1']).mockResolvedValue(['127.0.0.2']);
    expect(await fetchFile(`${origin}/?to=${named('public.test')}/file`, { resolve })).toBe(5);
    expect(readFileSync(at('file'), 'utf8')).toBe('bytes');
    expect(resolve).toHaveBeenCalledTimes(1);
});

test.each(['127.0.0.1', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]', 'public.test'])(
    'does not call its loopback server as %s',
    async (host) => {
        await expect(fetchFile(named(host), { mayConnectTo: isPublicIp })).rejects.toThrow('not a public address');
        expect(asked).toEqual([]);
    },
);

test("does not call it as localhost, by the system's resolver", async () => {
    const rules = { mayConnectTo: isPublicIp, resolve: undefined };
    await expect(fetchFile(named('localhost'), rules)).rejects.toThrow('not a public address');
});

test('refuses a name of which one address is private', async () => {
    const resolve = async () => ['127.0.0.1', '127.0.0.2'];
    await expect(fetchFile(named('both.test'), { resolve })).rejects.toThrow('127.0.0.2, which is not');
    expect(asked).toEqual([]);
});

test.each([
    ['a private name', () => named('private.test'), 'not a public address'],
    ['a private address', () => named('[::ffff:127.0.0.1]'), 'not a public address'],
    ['a file', () => `file://${at('other')}`, 'must be a URL that starts with http'],
])('refuses a redirect to %s', async (_, target, reason) => {
    await expect(fetchFile(`${origin}/?to=${encodeURIComponent(target())}`)).rejects.toThrow(reason);
    expect(asked).toHaveLength(1);
});

test('gives up on endless redirects and on a missing file', async () => {
    await expect(fetchFile(`${origin}/loop`)).rejects.toThrow('more than 5 times');
    await expect(fetchFile(`${origin}/gone`)).rejects.toThrow('HTTP 404');
});

test('stops at the size limit, whether or not the size was announced', async () => {
    const announcing = await serve((_, response) => response.writeHead(200, { 'content-length': 1001 }).write('b'));
    await expect(fetchFile(announcing)).rejects.toThrow('size limit');

    const endless = await serve((_, response) => {
        const timer = setInterval(() => response.write(Buffer.alloc(400)), 1);
        response.on('close', () => clearInterval(timer));
    });
    await expect(fetchFile(endless)).rejects.toThrow('size limit');
    expect(statSync(at('file'), { throwIfNoEntry: false })?.size ?? 0).toBeLessThanOrEqual(1000);
});

describe('the cache', () => {
    const BYTES = Buffer.from('0123456789');
    const cached = () => at(`cache/${sha256(BYTES).toString('hex')}`);
    const rules = { maxBytes: 1000, mayConnectTo: () => true, signal: new AbortController().signal };
    const get = (url, more = {}) => downloadCached({ url, sha256: sha256(BYTES) }, at('cache'), { ...rules, ...more });

    /** It hangs up after every `atOnce` bytes. */
    const ranged = (atOnce = Infinity, honoursRanges = true) =>
        serve(({ headers: { range } }, response) => {
            asked.push(range);
            const from = honoursRanges ? Number(/\d+/.exec(range ?? '0')[0]) : 0;
            response.writeHead(from >= BYTES.length ? 416 : from > 0 ? 206 : 200, {
                'content-length': Math.max(0, BYTES.length - from),
            });
            response.write(BYTES.subarray(from, from + atOnce), () =>
                from + atOnce < BYTES.length ? response.socket.end() : response.end(),
            );
        });

    test('resumes where a connection broke, shows progress, and then needs no server', async () => {
        const onProgress = jest.fn();
        const url = await ranged(4);
        expect(readFileSync(await get(url, { onProgress }))).toEqual(BYTES);
        expect(onProgress.mock.calls).toEqual([
            [4, 10],
            [8, 10],
            [10, 10],
        ]);
        expect(await get(url)).toBe(cached());
        expect([asked, readdirSync(at('cache')).length]).toEqual([[undefined, 'bytes=4-', 'bytes=8-'], 1]);
    });

    test.each([
        ['a good start', '.part', '012', true, ['bytes=3-']],
        ['a start, and a server that ignores ranges', '.part', '012', false, ['bytes=3-']],
        ['a false start', '.part', 'xyz', true, ['bytes=3-', undefined]],
        ['too long a start', '.part', 'x'.repeat(20), true, ['bytes=20-', undefined]],
        ['a file that was changed', '', 'changed', true, [undefined]],
    ])('gives the right bytes after %s', async (_, suffix, content, honoursRanges, requests) => {
        mkdirSync(at('cache'));
        writeFileSync(cached() + suffix, content);
        expect([readFileSync(await get(await ranged(Infinity, honoursRanges))), asked]).toEqual([BYTES, requests]);
    });

    test('lets only one of two checks write a file', async () => {
        const url = await ranged();
        expect(await Promise.all([get(url), get(url)])).toEqual([cached(), null]);
    });

    test('is trimmed from the file that was used longest ago, and keeps what is not its own', () => {
        mkdirSync(at('cache'));
        const names = ['a'.repeat(64), 'b'.repeat(64), 'notes.txt'].map((name) => at(`cache/${name}`));
        names.forEach((name, age) => (writeFileSync(name, BYTES), utimesSync(name, 1000 - age, 1000 - age)));
        trimCache(at('cache'), 15);
        expect(names.map(existsSync)).toEqual([true, false, true]);
    });
});

test('names itself, asks a busy server again, and unpacks what is sent gzipped, within the limit', async () => {
    const agents = [];
    const url = await serve(({ headers, url }, response) => {
        const isBusy = agents.push(headers['user-agent']) === 1;
        response.writeHead(isBusy ? 503 : 200, { 'retry-after': '0', 'content-encoding': 'gzip' });
        response.end(gzipSync(url === '/large' ? Buffer.alloc(1001) : 'bytes'));
    });
    expect([await fetchFile(url), agents]).toEqual([5, Array(2).fill('ton-verifier-registry')]);
    await expect(fetchFile(`${url}/large`)).rejects.toThrow('size limit');
});
