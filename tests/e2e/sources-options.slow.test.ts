// What the guide to source verification leaves out: a group, Kubo, a site that only reads, and the compiler's time limit.
import { Address } from '@ton/core';
import { TonClient } from '@ton/ton';
import { chmodSync, copyFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { rebuild } from '../../src/sources/compile/rebuild';
import { KEYS } from '../registry/threshold/fixtures';
import { startKubo } from '../sources/support/kubo';
import { funcBundle, throwing } from '../sources/support/stage';
import { uploadForm } from '../sources/support/upload';
import { writeKey } from '../support/cli';
import { writeFiles } from '../support/scratch';
import { blocksOf, freePorts, startShell } from './shell';

jest.setTimeout(180_000);

const PROJECT = {
    'package.json': '{}',
    'tsconfig.json': '{ "compilerOptions": { "module": "commonjs", "target": "es2022" } }',
    'verifier.json': '{ "name": "acme", "url": "" }',
    'contracts/counter.fc': '() recv_internal() impure { throw(7); }',
    'wrappers/Counter.compile.ts': "export const compile = { targets: ['contracts/counter.fc'] };",
};
const GROUP =
    '--verifier acme --group group.json --url http://127.0.0.1:8091 --url http://127.0.0.1:8092 --url http://127.0.0.1:8093';

let shell, ports, publishersKubo, backendsKubo;
const type = (block: string) => shell.type(block);
const at = (name: string) => path.join(shell.folder, name);

async function upload(port: number, bundle, codeHash: Buffer) {
    const request = { method: 'POST', headers: { 'x-verifier-key': 'key' }, body: uploadForm(bundle, codeHash) };
    const response = await fetch(`http://127.0.0.1:${ports[port]}/api/v1/verify`, request);
    return { status: response.status, ...((await response.json()) as object) };
}

beforeAll(async () => {
    process.env.no_proxy = '127.0.0.1';
    [ports, publishersKubo, backendsKubo] = await Promise.all([freePorts(), startKubo('token'), startKubo('token')]);
    shell = startShell(`http://127.0.0.1:${ports[8081]}/jsonRPC`, ports);
    writeFiles(shell.folder, PROJECT);
    copyFileSync('tests/fixtures/group-v1/group.json', at('group.json'));
    for (const block of blocksOf('docs/registry/operating.md').slice(0, 2)) {
        await type(block);
    }
    await type(`export KUBO_TOKEN=token
verifier-registry register verifier.json --group group.json
verifier-registry sources deploy
WALLET_MNEMONIC= verifier-registry sources serve --port 8090 &`);
    for (const n of [1, 2, 3]) {
        writeKey(at(`${n}.key`), KEYS[n - 1].seed, 'local');
        copyFileSync(`tests/fixtures/group-v1/${n}.share`, at(`${n}.share`));
        chmodSync(at(`${n}.share`), 0o600);
        const files = `--gateway http://127.0.0.1:8090 --store store-${n} --kubo ${backendsKubo.url}`;
        await type(
            `verifier-registry cosigner --sources --verifier acme ${files} --key ${n}.key --share ${n}.share --port 809${n} &`,
        );
    }
    await type(
        `SOURCES_API_KEY=key verifier-registry sources serve ${GROUP} --kubo ${publishersKubo.url} --compile-timeout 5s --port 8094 &`,
    );
});

afterAll(() => Promise.all([shell.close(), publishersKubo.close(), backendsKubo.close()]));

test('`sources publish` pays nothing until every Kubo has pinned, and then publishes through a group', async () => {
    const publish = `verifier-registry sources publish Counter ${GROUP} --kubo ${publishersKubo.url} || true`;
    const client = new TonClient({ endpoint: `http://127.0.0.1:${ports[8081]}/jsonRPC` });
    const wallet = Address.parse(/0Q[\w-]{46}/.exec(await type('echo $WALLET'))[0]);
    const before = await client.getBalance(wallet);
    publishersKubo.fault = 'pin';
    expect(await type(publish)).toMatch(/did not pin Qm\w+: no space left/);
    [publishersKubo.fault, backendsKubo.fault] = [undefined, 'pin'];
    expect(await type(publish)).toMatch(/did not pin.*Only 0 of the 1 signatures/s);
    expect(await client.getBalance(wallet)).toBe(before);

    backendsKubo.fault = undefined;
    const output = await type(publish);
    expect(output).toContain('Delivered: The sources are published');
    const hash = /Code hash: (\w+)/.exec(output)[1];
    const manifest = /ipfs:\/\/(\w+)/.exec(await type(`verifier-registry sources show ${hash}`))[1];
    expect([backendsKubo.pinned.size, publishersKubo.pinned.has(manifest)]).toEqual([2, true]);
    expect(readdirSync(at('store-3'))).toEqual(expect.arrayContaining([...backendsKubo.pinned.keys()]));
    expect(backendsKubo.pinned.has(manifest)).toBe(true);
});

test('a service stops a compiler that hangs, and goes on to publish through the group', async () => {
    // The assembler is Fift, which runs what an asm string says.
    const endless = funcBundle({ 'main.fc': '() spin() impure asm "{ false } until"; () main() impure { spin(); }' });
    const { codeHash } = await rebuild(throwing(8));
    expect(await upload(8094, endless, codeHash)).toEqual({
        status: 422,
        error: 'FunC 0.4.6 gave no result: it took more than 5 s, and was stopped',
    });
    const answer = await upload(8094, throwing(8), codeHash);
    expect(answer).toMatchObject({ status: 200, verification_result: 'match' });
    expect(publishersKubo.pinned.has(answer['source_bundle_hash'].slice('ipfs://'.length))).toBe(true);
});

test('a site with no wallet shows those sources, and tells Blueprint that it takes none', async () => {
    const { codeHash } = await rebuild(throwing(8));
    const page = await fetch(`http://127.0.0.1:${ports[8090]}/${codeHash.toString('hex')}`);
    expect(await page.text()).toMatch(/acme.*recv_internal/s);
    expect(await upload(8090, throwing(8), codeHash)).toEqual({
        status: 403,
        error: expect.stringContaining('only reads'),
    });
});
