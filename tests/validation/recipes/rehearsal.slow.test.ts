// The built command, on a file that is not published, with its artifacts behind HTTPS.
import { Cell } from '@ton/core';
import { createShardAccount } from '@ton/sandbox';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { startLocalnet } from '../../../src/localnet';
import { compileFunc } from '../../../tools/func';
import { sha256, testAddress } from '../../support/keys';
import { scratchFolder } from '../../support/scratch';
import { FUNC_RECIPE, FUNC_SOURCES } from './world';

const at = scratchFolder();
const tls = JSON.parse(readFileSync('tests/fixtures/loopback-tls.json', 'utf8'));

test('check --file needs no registry and no wallet, checks certificates, and downloads once', async () => {
    let downloads = 0;
    const files = createServer(tls, ({ url }, response) => (downloads++, response.end(FUNC_SOURCES[url.slice(1)])));
    await once(files.listen(0, '127.0.0.1'), 'listening');
    const node = await startLocalnet({ port: 0 });
    try {
        const code = await compileFunc(FUNC_RECIPE.targets, '0.2.0', (name) => FUNC_SOURCES[name]);
        const address = testAddress('proof verifier');
        await node.blockchain.setShardAccount(
            address,
            createShardAccount({ address, code, data: Cell.EMPTY, balance: 10n ** 9n }),
        );
        const origin = `https://127.0.0.1:${(files.address() as { port: number }).port}`;
        const artifacts = Object.entries(FUNC_SOURCES).map(([name, text]) => ({
            name,
            url: `${origin}/${name}`,
            sha256: sha256(text).toString('hex'),
        }));
        writeFileSync(at('ca.pem'), tls.cert);

        function rehearse(env, codeHash = code.hash()) {
            const instructions = { version: 1, steps: ['Run the recipe.'], recipe: FUNC_RECIPE };
            const deployment = {
                chain: 'tvm:local',
                address: address.toString(),
                codeHash: codeHash.toString('hex'),
                deployedAt: '2026-01-01',
                artifacts,
                instructions,
            };
            const proofVerifiers = [
                { name: 'v', proofSystem: 'groth16', needsTrustedSetup: true, deployments: [deployment] },
            ];
            writeFileSync(at('project.json'), JSON.stringify({ id: 'p', title: 'P', proofVerifiers }));
            const args = [
                'validation',
                'check',
                '--file',
                at('project.json'),
                '--network',
                'local',
                '--endpoint',
                node.url,
                '--allow-private',
            ];
            const options = { env: { XDG_CACHE_HOME: at('cache'), ...env } };
            return new Promise((resolve) =>
                execFile(process.execPath, ['dist/src/cli/main.js', ...args], options, (error, stdout, stderr) =>
                    resolve([error?.code ?? 0, stdout + stderr]),
                ),
            );
        }

        expect(await rehearse({})).toEqual([1, expect.stringMatching(/Could not run.*self-signed/)]);
        const trusting = { NODE_EXTRA_CA_CERTS: at('ca.pem') };
        expect(await rehearse(trusting)).toEqual([
            0,
            expect.stringMatching(/Success\..*src\/main\.fc: 0\.0 of 0\.0 MiB/s),
        ]);
        expect([await rehearse(trusting), downloads]).toEqual([[0, expect.stringContaining('Success.')], 2]);
        expect(await rehearse(trusting, sha256('a typo'))).toEqual([
            2,
            expect.stringContaining('This refutes the listing.'),
        ]);
    } finally {
        files.close();
        await node.close();
    }
});
