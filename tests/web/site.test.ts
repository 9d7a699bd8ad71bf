import { serveApp } from '../../src/web/app';
import type { RunningServer } from '../../src/web/http';
import { type Section, siteApp } from '../../src/web/site';
import { InvalidInputError } from '../../wrappers/common/errors';
import { exchange } from './exchange';

const plain = (body: string) => ({ type: 'text/plain', body });
const section = (name: string, base: string): Section => ({
    base,
    headers: { 'x-section': name },
    routes: {
        '/things/:key': ({ params }) => plain(params.key),
        '/wrong': () => Promise.reject(new InvalidInputError('key', 'is wrong')),
        '/broken': () => Promise.reject(new Error('a secret')),
    },
    hint: 'Try again',
    refuse: ({ code }) => plain(code),
});
const log = jest.fn();
let server: RunningServer;

beforeAll(async () => {
    server = await serveApp(siteApp([section('api', '/api'), section('pages', '/')], log), { port: 0 });
});

afterAll(() => server.close());

test.each([
    ['GET /things/a%2Fb', 200, 'pages', 'a/b'],
    ['GET /api/things/%2541/', 200, 'api', '%41'],
    ['GET /api', 404, 'api', 'not_found'],
    ['GET /api/a%0Ab', 404, 'api', 'not_found'],
    ['GET /apiary', 404, 'pages', 'not_found'],
    ['GET //a/things/b', 404, 'pages', 'not_found'],
    ['GET /things//', 404, 'pages', 'not_found'],
    ['GET /wrong', 400, 'pages', 'bad_request'],
    ['POST /api/things/a', 405, 'api', 'read_only'],
    ['DELETE /nowhere', 405, 'pages', 'read_only'],
    ['OPTIONS *', 204, 'pages', ''],
])('%s gets %i from the %s, with the common headers', async (request, status, name, body) => {
    const headers = { 'x-section': name, allow: 'GET, HEAD, OPTIONS', 'x-content-type-options': 'nosniff' };
    expect(await exchange(server, request)).toMatchObject({ status, headers, body });
});

test('HEAD states the length in bytes, and OPTIONS no content type', async () => {
    expect(await exchange(server, 'HEAD /things/%C3%A9')).toMatchObject({
        headers: { 'content-length': '2' },
        body: '',
    });
    expect((await exchange(server, 'OPTIONS /api')).headers).not.toHaveProperty('content-type');
});

test('the cause of a failure reaches only the log', async () => {
    expect(await exchange(server, 'GET /broken')).toMatchObject({ status: 500, body: 'internal' });
    expect(log.mock.calls).toEqual([['/broken failed: Error: a secret']]);
});
