import { Cell, comment } from '@ton/core';
import { readdirSync } from 'node:fs';
import { createRequest, verifierId } from '../../src';
import { sourcesPolicy } from '../../src/server';
import { buildPublication } from '../../src/sources';
import { formatManifest } from '../../src/sources/model/manifest';
import { compileFunc } from '../../tools/func';
import { sha256, testAddress } from '../support/keys';
import { libraryCell } from '../support/raw-cells';
import { scratchFolder, writeFiles } from '../support/scratch';
import { startGateway } from './support/gateway';

const at = scratchFolder();
const TARGET = testAddress('sources');
const SOURCES = {
    'lib/a.fc': 'int a() { return 1; }',
    'main.fc': '#include "lib/a.fc";\n() recv_internal() { throw(a()); }',
};

let gateway, code: Cell;
beforeAll(
    async () =>
        void ([gateway, code] = [
            await startGateway(),
            await compileFunc(['main.fc'], 'current', (name) => SOURCES[name]),
        ]),
);
afterAll(() => gateway.close());

const policyWith = (options = {}) =>
    sourcesPolicy({ sourcesRegistry: TARGET, gateways: [gateway.url], store: at('store'), ...options });

function ask({
    sources = SOURCES as object,
    bundle = {},
    edit = (json) => json,
    publication = {} as never,
    request = {},
    policy = policyWith(),
} = {}) {
    const files = Object.entries(sources).map(([filename, content]) => (gateway.add(content), { filename, content }));
    const { codeHash = code.hash() } = publication;
    const facts = { codeHash, verificationDate: Date.now(), knownContractAddress: null };
    const manifest = formatManifest(
        { compiler: 'func', version: '0.4.6', targets: ['main.fc'], files, ...bundle },
        facts,
    );
    const url = gateway.add(JSON.stringify(edit(JSON.parse(manifest.toString()))));
    const payload = buildPublication({ verifierId: verifierId('acme'), codeHash, url, ...(publication as object) });
    const message = {
        network: 'local',
        registry: TARGET,
        verifier: 'acme',
        sender: TARGET,
        target: TARGET,
        payload,
    } as const;
    return policy(createRequest({ ...message, ...request }), new AbortController().signal);
}

test('approves sources that compile to the hash, once it has stored them', async () => {
    expect(await ask()).toBe(true);
    expect(readdirSync(at('store')).filter((name) => name.startsWith('Qm'))).toHaveLength(3);
});

test('approves the hash of a library cell that names the code, and tries another build of the version', async () => {
    const publication = { codeHash: libraryCell(code).hash() } as never;
    expect(await ask({ publication, bundle: { npmVersion: '0.4.6-other.0' } })).toBe(true);
});

const withSettings = (settings) => ({
    edit: (json) => ({ ...json, compilerSettings: { ...json.compilerSettings, ...settings } }),
});

test.each([
    ['another target', { request: { target: testAddress('other') } }, 'only for the sources registry'],
    ['another payload', { request: { payload: comment('hello') } }, 'Malformed publication'],
    ["another verifier's id", { publication: { verifierId: 1n } }, 'another verifier'],
    ['a long life', { request: { validUntil: Math.floor(Date.now() / 1000) + 890 } }, 'within 10 minutes'],
    ['a URL that is no content id', { publication: { url: 'ipfs://../x' } }, 'CIDv0'],
    ['a manifest that nobody has', { publication: { url: `ipfs://Qm${'a'.repeat(44)}` } }, 'answered HTTP 504'],
    [
        'a manifest of other code',
        { edit: (json) => ({ ...json, hash: sha256('x').toString('base64') }) },
        'is for the code',
    ],
    [
        'a tampered file',
        { sources: { ...SOURCES, 'lib/a.fc': 'int a() { return 2; }' } },
        /compile to \w{64}, not to \w{64}\. The likely/,
    ],
    ['a file that is never compiled', { sources: { ...SOURCES, 'decoy.fc': ';; safe' } }, 'never reads decoy.fc'],
    ['a path outside the bundle', { sources: { ...SOURCES, '../x.fc': '' } }, 'outside the bundle'],
    [
        "an include from the backend's disk",
        { sources: { 'main.fc': `#include "${process.cwd()}/contracts/lib/stdlib.fc";` } },
        'do not compile',
    ],
    [
        'text after a NUL',
        { sources: { ...SOURCES, 'lib/a.fc': `${SOURCES['lib/a.fc']} ;; \0\nint b() method_id { return 1; }` } },
        'can hide text',
    ],
    ['a lone CR', { sources: { ...SOURCES, 'lib/a.fc': `;; \r throw(1);\n${SOURCES['lib/a.fc']}` } }, 'can hide text'],
    [
        'a file passed off as the standard library',
        { edit: (json) => ({ ...json, sources: json.sources.map((each) => ({ ...each, isStdLib: true })) }) },
        'standard library',
    ],
    [
        'a file passed off as the standard library by an @',
        {
            sources: { '@main.fc': '() main() { }' },
            bundle: { targets: ['@main.fc'] },
            edit: (json) => ({ ...json, sources: [{ ...json.sources[0], isStdLib: true }] }),
        },
        'standard library',
    ],
    ['a command line with more in it', withSettings({ commandLine: '-SPA other.fc; echo # main.fc' }), 'command line'],
    ['a false command line', withSettings({ commandLine: '-SPA lib/a.fc' }), 'command line'],
    ['a build of another version', { bundle: { npmVersion: '0.2.0' } }, 'no build of 0.4.6'],
    ['a compiler that is missing', { bundle: { version: '0.4.1' } }, 'npm install'],
    ['Fift', { bundle: { compiler: 'fift' } }, 'only func, tolk and tact'],
    ['a date in the future', { edit: (json) => ({ ...json, verificationDate: 4e12 }) }, 'in the future'],
])('refuses %s, and stores nothing', async (_, change, reason) => {
    expect(await ask(change as never)).toEqual({ refuse: expect.stringMatching(reason) });
    expect(readdirSync(at('store'))).toEqual([]);
});

test('stops a compiler that hangs, and refuses at once when its queue is full', async () => {
    writeFiles(at('node_modules/@ton/tolk-js'), {
        'package.json': '{"name":"@ton/tolk-js","version":"1.0.0"}',
        'index.js': 'for (;;);',
    });
    const policy = policyWith({ project: at(), compileMs: 150 });
    const change = {
        sources: { 'a.tolk': '' },
        bundle: { compiler: 'tolk', version: '1.0.0', targets: ['a.tolk'] },
        policy,
    };
    const answers = await Promise.all(Array.from({ length: 19 }, () => ask(change)));
    expect(answers[0]).toEqual({ refuse: 'Tolk 1.0.0 gave no result: it took more than 0.15 s, and was stopped' });
    expect(answers[18]).toEqual({ refuse: expect.stringContaining('too many compilations') });
});

test('does not approve what it could not pin', async () => {
    await expect(ask({ policy: policyWith({ kubo: gateway.url }) })).rejects.toThrow('Kubo node');
});

describe('grades', () => {
    const sources = { ...SOURCES, 'lib/a.fc': `${SOURCES['lib/a.fc']} ;; \rhidden` };
    const stating = (grade) => (json) => ({ ...json, grade });
    const lenient = (store: string) => policyWith({ allowMatchesOnly: true, store: at(store) });

    test('a manifest may state its grade, or leave it out as an earlier release does, but not misstate it', async () => {
        expect(await ask({ edit: stating('verified') })).toBe(true);
        expect(await ask({ edit: stating(undefined) })).toBe(true);
        expect((await ask({ edit: stating('audited') })).refuse).toContain('has a grade other than');
        const misstated = await ask({ sources, edit: stating('verified'), policy: lenient('misstated') });
        expect(misstated.refuse).toContain('states the grade "verified", and it is "matches only"');
    });

    test('sources that match only are signed if the operator opts in, but not after verified ones', async () => {
        expect((await ask({ sources })).refuse).toContain('lib/a.fc:1: The character U+000D');
        expect(await ask({ sources, policy: lenient('lenient') })).toBe(true);
        expect(await ask({ policy: lenient('lenient') })).toBe(true);
        expect((await ask({ sources, policy: lenient('lenient') })).refuse).toContain('signs no lower grade');
    });
});
