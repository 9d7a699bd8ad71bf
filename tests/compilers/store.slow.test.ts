// The real npm, against a registry on loopback.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { findRelease } from '../../src/compilers/installed';
import { provide } from '../../src/compilers/store/install';
import { RELEASES } from '../../src/compilers/store/releases';
import { cli, failure } from '../support/cli';
import { scratchFolder, writeFiles } from '../support/scratch';
import { loopbackServers } from '../validation/recipes/world';

const at = scratchFolder();
const { serve } = loopbackServers();
const [NAME, RELEASE] = ['@ton/tolk-js', '9.9.9'];
let env, asked: string[];

beforeEach(async () => {
    const manifest = {
        name: NAME,
        version: RELEASE,
        scripts: { postinstall: `touch ${at('ran')}`, prepare: `touch ${at('ran')}` },
    };
    writeFiles(at('package'), { 'package.json': JSON.stringify(manifest) });
    const tarball = execFileSync('tar', ['cz', 'package'], { cwd: at() });
    RELEASES[NAME][RELEASE] = createHash('sha512').update(tarball).digest('base64');
    asked = [];
    const registry = await serve(({ url }, response) => {
        asked.push(url);
        const versions = { [RELEASE]: { ...manifest, dist: { tarball: `${registry}/file.tgz` } } };
        response.end(url === '/file.tgz' ? tarball : JSON.stringify({ name: NAME, 'dist-tags': {}, versions }));
    });
    writeFiles(at(), { '.npmrc': `registry=${registry}\nupdate-notifier=false\n` });
    env = { PATH: process.env.PATH, HOME: at(), VERIFIER_COMPILERS: at('compilers') };
});
afterEach(() => jest.restoreAllMocks());

test("installs through the user's settings, with no scripts, and lists it", async () => {
    const listed = async () => (await cli(['compilers', 'list', 'tolk', '--json'], env)).json.tools[0];
    expect((await listed()).available).toContain(RELEASE);
    expect((await cli(['compilers', 'install', 'tolk', RELEASE], env)).code).toBe(0);
    expect([(await listed()).installed, existsSync(at('ran'))]).toEqual([['1.4.2', RELEASE], false]);
});

test('a tarball with another hash, or a release that the table lacks, leaves nothing behind', async () => {
    expect(await cli(['compilers', 'install', 'tolk', '9.9.8'], env)).toMatchObject(failure('is not one whose hash'));
    expect(asked).toEqual([]);
    RELEASES[NAME][RELEASE] = 'other';
    expect(await cli(['compilers', 'install', 'tolk', RELEASE], env)).toMatchObject(failure('does not have the hash'));
    expect(readdirSync(at('compilers'))).toEqual([]);
});

test('nothing is fetched unasked, or from outside the table', async () => {
    jest.replaceProperty(process, 'env', env);
    await provide(at(), NAME, RELEASE);
    env.VERIFIER_FETCH_COMPILERS = '1';
    await Promise.all([provide(at(), NAME, '9.9.8'), provide(at(), 'constructor', 'name')]);
    expect(asked).toEqual([]);
    await Promise.all([provide(at(), NAME, RELEASE), provide(at(), NAME, RELEASE)]);
    expect([findRelease(at(), NAME, RELEASE).version, asked.filter((url) => url === '/file.tgz')]).toEqual([
        RELEASE,
        ['/file.tgz'],
    ]);
});
