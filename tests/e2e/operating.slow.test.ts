// Runs the shell blocks of the operator's guide and of docs/registry/deploying.md, with the packed CLI and the real Blueprint.
import { Address, toNano } from '@ton/core';
import { TonClient } from '@ton/ton';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { VerifierRegistry } from '../../src';
import { startFlakyProxy } from '../support/flaky-proxy';
import { blocksOf, freePorts, startShell } from './shell';

jest.setTimeout(180_000);

let proxy, shell, client;
const type = (block: string) => shell.type(block);

beforeAll(async () => {
    const ports = await freePorts();
    const endpoint = `http://127.0.0.1:${ports[8081]}/jsonRPC`;
    client = new TonClient({ endpoint });
    proxy = await startFlakyProxy(endpoint);
    shell = startShell(proxy.url, ports);
});

beforeEach(() => {
    // Every reply to a message is lost, and reads are throttled, failed and dropped in turn.
    const faults = { 3: 429, 9: 'drop', 15: 502 };
    proxy.fault = ({ method }) => (method === 'sendBoc' ? 'drop' : faults[proxy.calls.length % 18]);
});

afterAll(async () => {
    await shell.close();
    await proxy.close();
});

test('the guide goes from nothing to a forwarded message, a new key and an exit, over a bad connection', async () => {
    const [start, deploy, register, cosign, forward, leave, ...others] = blocksOf('docs/registry/operating.md');
    expect(others).toEqual([]);
    await type(start);
    const wallet = Address.parse((await type('echo $WALLET')).match(/0Q[\w-]{46}/g).at(-1));
    const funded = await client.getBalance(wallet);
    const registry = client.open(VerifierRegistry.createFromConfig({ stake: toNano(100) }));

    expect(await type(deploy)).toContain(`Registry: ${registry.address.toString({ testOnly: true })}`);
    expect(await type(register)).toMatch(
        /Delivered: "acme" is registered.*Code: +matches this release.*100 TON in all.*years left/s,
    );
    expect((await registry.getVerifier('acme')).admin.equals(wallet)).toBe(true);

    await type(cosign);
    expect(await type(forward)).toContain('Delivered: The target accepted the message');
    const [{ inMessage }] = await client.getTransactions(wallet, { limit: 1 });
    expect(inMessage.info.src.equals(registry.address)).toBe(true);
    expect(inMessage.body.refs[1].beginParse().skip(32).loadStringTail()).toBe('hello');

    expect(await type(leave)).toMatch(/- key .*\+ key .*Delivered: "acme" is updated.*Delivered: "acme" is removed/s);
    expect(await registry.getVerifiersNum()).toBe(0);
    // The reserve and the fees are all that it cost.
    expect(Number(funded - (await client.getBalance(wallet))) / 1e9).toBeCloseTo(1, 1);
    expect(new Set(proxy.calls.map(({ fault }) => fault))).toEqual(new Set([undefined, 429, 502, 'drop']));
    expect(new Set(proxy.sent()).size).toBe(5);
    expect(shell.printed).not.toContain('mango');
});

test('a top-up that is killed as its message lands is found by the rerun, and paid once', async () => {
    const { address } = VerifierRegistry.createFromConfig({ stake: toNano(100) });
    const before = await client.getBalance(address);
    proxy.fault = ({ method }) =>
        void (
            method === 'sendBoc' &&
            process.kill(Number(readFileSync(path.join(shell.folder, 'pid'), 'utf8')), 'SIGKILL')
        );
    expect(await type(`sh -c 'echo $$ > pid; exec verifier-registry top-up 5' || echo "exit $?"`)).toContain(
        'exit 137',
    );
    proxy.fault = () => undefined;
    expect(await type('verifier-registry top-up 5')).toMatch(/Delivered.*An earlier run paid for this/s);
    expect(Number((await client.getBalance(address)) - before) / 1e9).toBeCloseTo(5, 2);
});

test('blueprint run deploys with a stake of 1,000 TON and prints the address', async () => {
    const command = blocksOf('docs/registry/deploying.md')[0]
        .replace('http://127.0.0.1:8081/jsonRPC', proxy.url)
        .trim();
    const output = await type(`cd '${process.cwd()}'; ${command}`);
    const registry = client.open(VerifierRegistry.createFromConfig({ stake: toNano(1000) }));
    expect(output).toContain(`Registry: ${registry.address.toString({ testOnly: true })}`);
    expect(output).not.toContain('Warning');
    expect((await registry.getInfo()).stake).toBe(toNano(1000));
});
