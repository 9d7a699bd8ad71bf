import { exactApp, json, serveApp } from '../../src/web/app';
import type { RunningServer } from '../../src/web/http';
import { exchange } from './exchange';

const globals = { Request, Response };
let server: RunningServer;

beforeAll(async () => {
    const app = exactApp();
    app.get('/here', (c) => json(c, 200, { ok: true }));
    app.get('/broken', () => Promise.reject(new Error('broken')));
    server = await serveApp(app, { port: 0 });
});

afterAll(() => server.close());

test('leaves the global Request and Response alone', async () => {
    await exchange(server, 'GET /here');
    expect({ Request, Response }).toEqual(globals);
});

test.each([[[]], [['Host:']], [['Host: a b']], [['Host: a/b']]])('answers with the headers %j', async (headers) => {
    expect(await exchange(server, 'GET /here?a=1', headers)).toMatchObject({ status: 200, body: '{"ok":true}' });
});

test.each(['/here/', '//here', '//a/here', '/a/../here', '/a/%2e%2e/here', '/a\\..\\here', '/%68ere', '*'])(
    'does not take %s for another path',
    async (path) => expect((await exchange(server, `GET ${path}`)).status).toBe(404),
);

test('drops the connection on an error that the app does not answer, and prints nothing', async () => {
    const print = jest.spyOn(console, 'error');
    expect((await exchange(server, 'GET /broken')).status).toBe('dropped');
    expect(print).not.toHaveBeenCalled();
    print.mockRestore();
});
