import { startValidationServer } from '../../../src/server';
import { PROOF_PATH, Websites } from '../../../src/validation/site/websites';
import { listen } from '../../../src/web/http';
import { testAddress } from '../../support/keys';
import { PROJECT } from '../support/samples';
import { createStage } from '../verdict/stage';

const record = testAddress('record');
let site, answer, requests;

beforeAll(async () => {
    site = await listen({ port: 0 }, async ({ url }, response) => {
        requests.push(url);
        answer(response, url);
    });
});
beforeEach(() => void (requests = []));
afterAll(() => site.close());

async function statusOf(rules: { allowPrivate: boolean } | null, website = `${site.url}/any/page`) {
    const log = jest.fn();
    const websites = new Websites(rules, log);
    const project = { address: record, profile: { ...PROJECT, website } } as never;
    await websites.refresh([project, project]);
    return [websites.proofOf(project).status, log.mock.calls.join()];
}

test.each([
    record.toString(),
    `\ufeff# ours\r\n${testAddress('other').toString()}\r\n ${record.toRawString()} \r\n`,
    Buffer.from(`\ufeff${record.toString({ bounceable: false, urlSafe: false })}\r\n`, 'utf16le'),
])('a file with the record on a line of its own proves the website, with one request (%#)', async (body) => {
    answer = (response) => response.end(body);
    expect([await statusOf({ allowPrivate: true }), requests]).toEqual([['proven', ''], [PROOF_PATH]]);
});

test.each([
    ['another record', (response) => response.end(testAddress('other').toString()), ''],
    ['a page that mentions it', (response) => response.end(`Beware of ${record.toString()}`), ''],
    ['a 404', (response) => response.writeHead(404).end(record.toString()), 'HTTP 404'],
    ['a large file', (response) => response.end(`${record.toString()}\n${'x'.repeat(70_000)}`), 'over 65536 bytes'],
    [
        'a redirect to another site',
        (response) => response.writeHead(302, { location: site.url.replace('http', 'https') }).end(),
        'another site',
    ],
])('%s proves nothing', async (_, respond, reason) => {
    answer = respond;
    expect(await statusOf({ allowPrivate: true })).toEqual(['not proven', expect.stringContaining(reason)]);
});

test('no site is asked unless the server is told to, and then only a public one over HTTPS', async () => {
    expect(await statusOf(null)).toEqual(['not checked', '']);
    expect(await statusOf({ allowPrivate: false })).toEqual(['not proven', expect.stringContaining('HTTPS')]);
    expect(await statusOf({ allowPrivate: false }, site.url.replace('http', 'https'))).toEqual([
        'not proven',
        expect.stringContaining('not a public address'),
    ]);
    expect(requests).toEqual([]);
});

test('the pages and the API tell two projects of one title and one website apart', async () => {
    const { chain, person } = createStage();
    const [real, copy] = ['real', 'copy'].map((name) =>
        person(name).write('root', 0n, { kind: 'createProject', id: 1n, profile: { ...PROJECT, website: site.url } }),
    );
    answer = (response) => response.end(chain.root.record('project', real).address.toString());
    const refresh = jest.spyOn(Websites.prototype, 'refresh');
    const server = await startValidationServer({
        client: chain,
        root: chain.root.address,
        network: 'local',
        port: 0,
        checkWebsites: true,
        allowPrivate: true,
        log() {},
    });
    await server.loaded;
    await refresh.mock.results[0].value;
    const get = (path: string) => fetch(server.url + path);
    const [{ items }, page] = [await (await get('/api/v1/projects')).json(), await (await get('/projects')).text()];
    await server.close();
    expect(items.map(({ key, websiteProof }) => [BigInt(`0x${key}`), websiteProof.status])).toEqual([
        [real, 'proven'],
        [copy, 'not proven'],
    ]);
    expect(page).toMatch(/Website proven.*127\.0\.0\.1.*Website not proven/s);
});
