// The guide to source verification, with the packed CLI, three backend processes and the real Blueprint.
import { Address } from '@ton/core';
import { mnemonicNew, mnemonicToPrivateKey } from '@ton/crypto';
import { TonClient, WalletContractV4 } from '@ton/ton';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PARENT_AND_CHILD } from '../sources/support/tact';
import { startFlakyProxy } from '../support/flaky-proxy';
import { writeFiles } from '../support/scratch';
import { blocksOf, freePorts, startShell } from './shell';

jest.setTimeout(240_000);

const config = (settings) => `export const compile = ${JSON.stringify(settings)};`;
const PROJECT = {
    'package.json': '{}',
    'tsconfig.json':
        '{ "compilerOptions": { "module": "commonjs", "target": "es2022" }, "ts-node": { "transpileOnly": true } }',
    'contracts/imports/one.fc': 'int one() { return 1; }',
    'contracts/two.fc': '#include "imports/one.fc";\nint two() { return one() + 1; }',
    'contracts/counter.fc': '() recv_internal() impure { throw(two()); }',
    'wrappers/Counter.compile.ts': config({ targets: ['contracts/two.fc', 'contracts/counter.fc'] }),
    'wrappers/Unoptimised.compile.ts': config({ targets: ['./contracts/two.fc', 'contracts/counter.fc'], optLevel: 1 }),
    'contracts/errors.tolk': 'const ERROR = 7',
    'contracts/vault.tolk': 'import "errors"\nfun onInternalMessage() { throw ERROR }',
    'wrappers/Vault.compile.ts': config({ lang: 'tolk', entrypoint: 'contracts/vault.tolk', buildLibrary: true }),
    'contracts/safe.tolk':
        'import "errors"\nimport "@stdlib/gas-payments"\nfun onInternalMessage() { throw ERROR + 1 }',
    'wrappers/Safe.compile.ts': config({ lang: 'tolk', entrypoint: 'contracts/safe.tolk' }),
    'contracts/till.fc': '() recv_internal() impure { throw(99); }',
    'wrappers/Till.compile.ts': config({ targets: ['contracts/till.fc'] }),
    // Blueprint pays a ticket through toncenter's testnet host, and has no setting for another.
    'testnet.js': `require('axios').interceptors.request.use((request) => ({ ...request, url: process.env.VERIFIER_ENDPOINT }));`,
    'contracts/box.tact': 'import "@stdlib/ownable";\ncontract Box { receive() { dump(1); } }',
    'contracts/jetton.tact': PARENT_AND_CHILD,
    'wrappers/Jetton.compile.ts': config({ lang: 'tact', target: 'contracts/jetton.tact' }),
    'tact.config.json':
        '{ "projects": [{ "name": "Box", "path": "contracts/box.tact", "output": "build/Box", "options": { "debug": true }, "mode": "full" }] }',
};
const [register, backends, service, verify, publish, read, ...others] = blocksOf('docs/sources/guide.md');

let proxy, shell, client;
const type = (block: string) => shell.type(block);
const hashIn = (output: string) => /View at: \S+\/(\w{64})/.exec(output)[1];

beforeAll(async () => {
    const ports = await freePorts();
    const endpoint = `http://127.0.0.1:${ports[8081]}/jsonRPC`;
    client = new TonClient({ endpoint });
    proxy = await startFlakyProxy(endpoint);
    shell = startShell(proxy.url, ports);
    writeFiles(shell.folder, PROJECT);
});

afterAll(async () => {
    await shell.close();
    await proxy.close();
});

test('the guide publishes FunC with `blueprint verify` and Tolk with `sources publish`, and checks the result', async () => {
    expect(others).toEqual([]);
    for (const block of [...blocksOf('docs/registry/operating.md').slice(0, 2), register, backends, service]) {
        await type(block);
    }
    await type('echo $! > service.pid');
    expect(await type(verify)).toContain('Contract verification completed');
    expect(await type(publish)).toContain('Delivered: The sources are published');
    expect(await type(read)).toMatch(/Vouched for by: "acme".*vault\/contracts\/vault.tolk.*"acme": match/s);
    expect(readFileSync(path.join(shell.folder, 'vault/contracts/errors.tolk'), 'utf8')).toBe(
        PROJECT['contracts/errors.tolk'],
    );
    expect(await type(verify)).toContain('Contract was already verified');
    expect(shell.printed).not.toMatch(/change-this|mango/);
});

test('with no key, the real `blueprint verify` pays a ticket from a wallet of its own, and is verified', async () => {
    const words = await mnemonicNew();
    const { address } = WalletContractV4.create({ workchain: 0, ...(await mnemonicToPrivateKey(words)) });
    await type(`verifier-registry faucet ${address.toRawString()}`);
    const before = await client.getBalance(address);
    const variables = `WALLET_MNEMONIC='${words.join(' ')}' WALLET_VERSION=v4r2 NODE_OPTIONS='-r ./testnet.js'`;
    const blueprint = `env -u BLUEPRINT_VERIFY_API_KEY ${variables} node_modules/.bin/blueprint verify Till --mnemonic`;
    const output = await type(`${blueprint} < <(yes y | while read yes; do echo $yes; sleep 1; done)`);

    expect(output).toMatch(/Requesting verification ticket.*0.1 GRAM.*Payment finalized.*verification completed/s);
    expect(Number(before - (await client.getBalance(address))) / 1e9).toBeCloseTo(0.1, 1);
    expect(await type(`verifier-registry sources check ${hashIn(output)}`)).toContain('"acme": match');
});

test('`blueprint verify` publishes Tact, whose files come out of its package', async () => {
    const hash = hashIn(await type('npx blueprint verify Box'));
    expect(await type(`verifier-registry sources get ${hash} box`)).toMatch(
        /Box\.pkg.*box\/contracts\/box.tact.*Tact 1.6.13/s,
    );
    const again = 'verifier-registry sources publish Box --verifier acme $COSIGNERS';
    expect(await type(`${again} --replace`)).toMatch(new RegExp(`Delivered.*${hash}`, 's'));
});

test('each contract of a Tact project is published under its own name', async () => {
    // Blueprint sends the child's hash with the parent's package.
    const output = await type('npx blueprint verify Jetton');
    const page = await fetch(/View at: (\S+)/.exec(output)[1]);
    expect(await page.text()).toMatch(/Sources verified.*>Contract<.*?>Wallet<\/code>.*Stated date/s);
    expect(await type('verifier-registry sources publish Jetton --contract Minter --verifier acme $COSIGNERS')).toMatch(
        /\(contract Minter\) gives.*Delivered/s,
    );
});

test("`sources publish` keeps FunC's optimisation level, and names the cause of a refusal", async () => {
    const run = (name, flags = '') =>
        type(`verifier-registry sources publish ${name} --verifier acme $COSIGNERS ${flags} || true`);
    expect(await run('Unoptimised', '--replace --dry-run')).toContain('Would be delivered');
    expect(await run('Nothing')).toContain("the project's contracts are: Counter, Jetton, Safe");
    expect(await run('Counter', '--address $VERIFIER_REGISTRY')).toMatch(
        /runs ae2a.*Counter with 0.4.6\S* gives \w{64}.*Nothing was paid/s,
    );
});

test('a service that is killed as its payment leaves does not pay again when Blueprint retries a Tolk upload', async () => {
    const wallet = Address.parse((await type('echo $WALLET')).match(/0Q[\w-]{46}/g).at(-1));
    const before = await client.getBalance(wallet);
    const killed = new Promise((resolve) => {
        proxy.fault = ({ method }) => {
            if (method === 'sendBoc') {
                proxy.fault = () => undefined;
                resolve(process.kill(Number(readFileSync(path.join(shell.folder, 'service.pid'), 'utf8')), 'SIGKILL'));
            }
        };
    });
    await type('npx blueprint verify Safe <&9 > safe.txt & BLUEPRINT=$!');
    await killed;
    await type(service);
    const output = await type('wait $BLUEPRINT; cat safe.txt');

    expect(output).toContain('Contract verification completed');
    expect(Number(before - (await client.getBalance(wallet))) / 1e9).toBeCloseTo(0.016, 2);
    expect(await type(`verifier-registry sources check ${hashIn(output)}`)).toContain('"acme": match');
    expect(readdirSync(path.join(shell.folder, '.local/state/ton-verifier-registry/journal'))).toEqual([]);
});

test('the demo refuses a tampered file, and stays up for `blueprint verify ValidationEntry`', async () => {
    const demo = await type(`unset COSIGNER_TOKEN; verifier-registry demo sources --serve --port 8094 &`);
    expect(demo).toMatch(
        /Only 0 of the 2.*The likely cause[^…\n]+\n.*The wallet paid 0 nanotons.*Delivered.*15 of them are the same/s,
    );
    const command = /Verify another: +(.*)/.exec(demo)[1];
    expect(await type(`(cd '${process.cwd()}'; ${command})`)).toContain('Contract verification completed');
});

test('blueprint run deploys a sources registry', async () => {
    const flags = `--custom ${proxy.url} --custom-version v2 --custom-type testnet --mnemonic`;
    const output = await type(
        `cd '${process.cwd()}'; npx blueprint run deploySourcesRegistry $VERIFIER_REGISTRY ${flags}`,
    );
    expect(output).toMatch(/This sources registry is already deployed.*Sources registry: kQ/s);
});
