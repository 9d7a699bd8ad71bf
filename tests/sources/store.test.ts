import { readdirSync, writeFileSync } from 'node:fs';
import { contentId } from '../../src/sources';
import { Store } from '../../src/sources/store/store';
import { listen, readBody } from '../../src/web/http';
import { scratchFolder } from '../support/scratch';

const at = scratchFolder();
const bytes = Buffer.from('() main() {}');
const id = contentId(bytes);

test('a store gives back only bytes that have their id, and mends a damaged file', async () => {
    const store = new Store(at('new/store'));
    await store.put([bytes, bytes]);
    expect([store.get(id), readdirSync(store.folder), store.get('../store')]).toEqual([bytes, [id], null]);
    writeFileSync(at(`new/store/${id}`), 'damaged');
    expect(store.get(id)).toBeNull();
    await store.put([bytes]);
    expect(store.get(id)).toEqual(bytes);
});

/** As Kubo's RPC API: POST alone, a multipart file, a line of JSON for each event, and late errors under the status 200. */
async function pinWith(answer: (hash: string) => [number, string]) {
    const calls = [];
    const kubo = await listen({ port: 0 }, async (request, response) => {
        const { method, url, headers } = request;
        const form = await new Response(await readBody(request, 9999), { headers: headers as never }).formData();
        const received = Buffer.from(await (form.get('file') as File).arrayBuffer());
        calls.push({ method, url, received });
        const [status, text] = answer(contentId(received));
        response.writeHead(status).end(`${text}\n`);
    });
    const error = await new Store(at(), `${kubo.url}/api/v0/?key=secret`).put([bytes]).catch(String);
    await kubo.close();
    return { calls, error };
}

const added = (hash: string) => JSON.stringify({ Name: hash, Hash: hash, Size: '20' });
const failed = JSON.stringify({ Message: 'no space left', Code: 0, Type: 'error' });

test('with Kubo, each file is pinned as a CIDv0', async () => {
    expect(await pinWith((hash) => [200, added(hash)])).toEqual({
        calls: [
            {
                method: 'POST',
                url: expect.stringMatching(/^\/api\/v0\/add\?.*pin=true&cid-version=0/),
                received: bytes,
            },
        ],
    });
});

test.each([
    ['refuses', () => [500, failed], 'HTTP 500'],
    ['gives another id', () => [200, added('bafy')], 'did not pin'],
    ['fails after it has answered', (hash) => [200, `${added(hash)}\n${failed}`], 'no space left'],
])('if Kubo %s, that is an error without its URL, and the file is still stored', async (_, answer, problem) => {
    const { error } = await pinWith(answer as never);
    expect([error, new Store(at()).get(id)]).toEqual([expect.stringContaining(problem), bytes]);
    expect(error).not.toContain('secret');
});
