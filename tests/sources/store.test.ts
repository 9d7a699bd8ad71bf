import { readdirSync, writeFileSync } from 'node:fs';
import { contentId } from '../../src/sources';
import { kuboPinner } from '../../src/sources/store/kubo';
import { Store } from '../../src/sources/store/store';
import { scratchFolder } from '../support/scratch';
import { startKubo } from './support/kubo';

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

describe('with Kubo', () => {
    let kubo: Awaited<ReturnType<typeof startKubo>>;
    beforeEach(async () => {
        kubo = await startKubo('secret-token');
        jest.replaceProperty(process, 'env', { KUBO_TOKEN: 'secret-token\n' });
    });
    afterEach(() => (jest.restoreAllMocks(), kubo.close()));

    test.each(['', '/', '/api/v0/'])('each file is pinned as a CIDv0, at a URL that ends in "%s"', async (ending) => {
        const files = [bytes, Buffer.alloc(1 << 20, 'x')];
        await new Store(at(), kubo.url + ending).put(files);
        expect([...kubo.pinned].map(([key, { length }]) => [key, length])).toEqual(
            files.map((file) => [contentId(file), file.length]),
        );
    });

    test.each([
        ['cannot write the file', () => (kubo.fault = 'blocks'), /HTTP 500.*no space left/],
        ['gives the id, and then cannot pin', () => (kubo.fault = 'pin'), /did not pin Qm\w+: no space left/],
        ['is old, and cannot pin', () => (kubo.fault = 'pin, on an old node'), /did not pin.*no space left/],
        ['gives the id, and then crashes', () => (kubo.fault = 'crash'), /could not be reached \(ECONNRESET\)/],
        ['gives another id', () => (kubo.ignoresOptions = true), /did not pin.*bafk/],
        ['wants another token', () => (process.env.KUBO_TOKEN = 'secret-guess'), /HTTP 403: Kubo RPC Access Denied/],
        ['is not running', () => kubo.close(), /could not be reached \(ECONNREFUSED\)/],
    ])('a node that %s is an error with no secret in it, and the file is still stored', async (_, spoil, problem) => {
        await spoil();
        const error = await new Store(at(), `${kubo.url}/?key=secret`).put([bytes]).catch(String);
        expect([error, new Store(at()).get(id)]).toEqual([expect.stringMatching(problem), bytes]);
        expect(error).not.toContain('secret');
    });

    test('a node that falls silent is given up', async () => {
        kubo.fault = 'silence';
        await expect(kuboPinner(kubo.url, 200)(bytes, id)).rejects.toThrow('took more than 0.2 s');
    });
});
