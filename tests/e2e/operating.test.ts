// Runs the shell blocks of the operator's guide and of docs/deploying.md, with the packed CLI and the real Blueprint.
import { Address, toNano } from '@ton/core';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { VerifierRegistry } from '../../src';
import { connect } from '../../src/operations/connection';
import { sleep } from '../../src/operations/retry';
import { listen } from '../../src/server/http';
import { startFlakyProxy } from '../support/flaky-proxy';

jest.setTimeout(180_000);

const repository = process.cwd();
const folder = fs.mkdtempSync(path.join(tmpdir(), 'verifier-operating-'));
const blocksOf = (page: string) =>
    [...fs.readFileSync(page, 'utf8').matchAll(/^```sh\n(.*?)^```/gms)].map(([, code]) => code);
let proxy, shell, ports, client;
let printed = '';

/** Installs the tarball in `folder`, with the repository's dependencies. */
function installPackedCli() {
    const { scripts, ...manifest } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
    const staged = path.join(folder, 'staged');
    // Before version 11, npm runs `prepare` in spite of --ignore-scripts, and would delete dist under other tests.
    manifest.files.forEach((name) => fs.cpSync(name, path.join(staged, name), { recursive: true }));
    fs.writeFileSync(
        path.join(staged, 'package.json'),
        JSON.stringify({ ...manifest, scripts: { ...scripts, prepare: undefined } }),
    );
    const pack = ['pack', staged, '--ignore-scripts', '--offline', '--silent', '--no-update-notifier'];
    execFileSync('tar', ['xzf', execFileSync('npm', pack, { cwd: folder, encoding: 'utf8' }).trim()], { cwd: folder });
    fs.symlinkSync(path.join(repository, 'node_modules'), path.join(folder, 'node_modules'));
    const bin = path.join(folder, 'package', manifest.bin['verifier-registry']);
    fs.chmodSync(bin, 0o755);
    fs.symlinkSync(bin, path.join(folder, 'verifier-registry'));
}

async function freePort() {
    const server = await listen({ port: 0 }, async () => {});
    await server.close();
    return new URL(server.url).port;
}

async function waitFor(text: string, from: number) {
    while (!printed.includes(text, from)) {
        if (shell.exitCode !== null) {
            throw new Error(`The shell stopped:\n${printed.slice(from)}`);
        }
        await sleep(20);
    }
}

/** Types a block into the one shell, with this run's ports, and gives all that it printed. Any failure ends the shell. */
async function type(block: string) {
    const from = printed.length;
    const script = block.replace(/\b(8081|8091)\b/g, (port) => ports[port]);
    shell.stdin.write(`{\n${script}\n} </dev/null\necho "end of block"\n`);
    await waitFor('end of block', from);
    const server = /--port (\d+) &$/m.exec(script);
    if (server) {
        await waitFor(`http://127.0.0.1:${server[1]}`, from);
    }
    return printed.slice(from);
}

beforeAll(async () => {
    installPackedCli();
    ports = { 8081: await freePort(), 8091: await freePort() };
    const endpoint = `http://127.0.0.1:${ports[8081]}/jsonRPC`;
    client = connect({ network: 'local', endpoint }).client;
    proxy = await startFlakyProxy(endpoint);
    const env = {
        PATH: `${folder}${path.delimiter}${process.env.PATH}`,
        HOME: folder,
        VERIFIER_ENDPOINT: proxy.url,
        npm_config_offline: 'true',
        npm_config_update_notifier: 'false',
    };
    shell = spawn('bash', ['-e', '-o', 'pipefail'], { cwd: folder, env, detached: true });
    shell.stdout.on('data', (text) => (printed += text));
    shell.stdin.write('exec 2>&1\n');
});

beforeEach(() => {
    // Every reply to a message is lost, and reads are throttled, failed and dropped in turn.
    const faults = { 3: 429, 9: 'drop', 15: 502 };
    proxy.fault = ({ method }) => (method === 'sendBoc' ? 'drop' : faults[proxy.calls.length % 18]);
});

afterAll(async () => {
    // The shell leads a process group, which holds the servers that it started.
    const closed = once(shell.stdout, 'close');
    process.kill(-shell.pid, 'SIGKILL');
    await closed;
    await proxy.close();
    fs.rmSync(folder, { recursive: true });
});

test('the guide goes from nothing to a forwarded message, a new key and an exit, over a bad connection', async () => {
    const [start, deploy, register, cosign, forward, leave, ...others] = blocksOf('docs/operating.md');
    expect(others).toEqual([]);
    await type(start);
    const wallet = Address.parse((await type('echo $WALLET')).match(/0Q[\w-]{46}/g).at(-1));
    const funded = await client.getBalance(wallet);
    const registry = client.open(VerifierRegistry.createFromConfig({ stake: toNano(100) }));

    expect(await type(deploy)).toContain(`Registry: ${registry.address.toString({ testOnly: true })}`);
    expect(await type(register)).toMatch(
        /Delivered: "acme" is registered.*, this release's.*100 TON in all.*years left/s,
    );
    expect((await registry.getVerifier('acme')).admin.equals(wallet)).toBe(true);

    await type(cosign);
    expect(await type(forward)).toContain('Delivered: The target took the message');
    const [{ inMessage }] = await client.getTransactions(wallet, { limit: 1 });
    expect(inMessage.info.src.equals(registry.address)).toBe(true);
    expect(inMessage.body.refs[1].beginParse().skip(32).loadStringTail()).toBe('hello');

    expect(await type(leave)).toMatch(/- key .*\+ key .*Delivered: "acme" is updated.*Delivered: "acme" is removed/s);
    expect(await registry.getVerifiersNum()).toBe(0);
    // The reserve and the fees are all that it cost.
    expect(Number(funded - (await client.getBalance(wallet))) / 1e9).toBeCloseTo(1, 1);
    expect(new Set(proxy.calls.map(({ fault }) => fault))).toEqual(new Set([undefined, 429, 502, 'drop']));
    expect(new Set(proxy.sent()).size).toBe(5);
    expect(printed).not.toContain('mango');
});

test('a top-up that is killed as its message lands is found by the rerun, and paid once', async () => {
    const { address } = VerifierRegistry.createFromConfig({ stake: toNano(100) });
    const before = await client.getBalance(address);
    proxy.fault = ({ method }) =>
        void (
            method === 'sendBoc' && process.kill(Number(fs.readFileSync(path.join(folder, 'pid'), 'utf8')), 'SIGKILL')
        );
    expect(await type(`sh -c 'echo $$ > pid; exec verifier-registry top-up 5' || echo "exit $?"`)).toContain(
        'exit 137',
    );
    proxy.fault = () => undefined;
    expect(await type('verifier-registry top-up 5')).toMatch(/Delivered.*An earlier run paid for this/s);
    expect(Number((await client.getBalance(address)) - before) / 1e9).toBeCloseTo(5, 2);
});

test('blueprint run deploys with a stake of 1,000 TON and prints the address', async () => {
    const command = blocksOf('docs/deploying.md')[0].replace('http://127.0.0.1:8081/jsonRPC', proxy.url).trim();
    const output = await type(`cd '${repository}'; ${command}`);
    const registry = client.open(VerifierRegistry.createFromConfig({ stake: toNano(1000) }));
    expect(output).toContain(`Registry: ${registry.address.toString({ testOnly: true })}`);
    expect(output).not.toContain('Warning');
    expect((await registry.getInfo()).stake).toBe(toNano(1000));
});
