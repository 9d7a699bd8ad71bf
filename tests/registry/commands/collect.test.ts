import { toNano } from '@ton/core';
import { writeFileSync } from 'node:fs';
import { formatRequest, keySigner, VerifierRegistry } from '../../../src';
import { startLocalnet } from '../../../src/localnet';
import { readRequestFile } from '../../../src/registry/commands/request-files';
import { attemptQuorum } from '../../../src/registry/quorum/collect';
import { startCosigner } from '../../../src/server';
import { cli, failure } from '../../support/cli';
import { testKey } from '../../support/keys';
import { scratchFolder } from '../../support/scratch';
import { keys, newRequest, signers, verifier } from '../quorum/fixtures';

const at = scratchFolder();
const TOKEN = { COSIGNER_TOKEN: 'sesame' };
let localnet, place, first, second, refusing, guarded;

beforeAll(async () => {
    localnet = await startLocalnet({ port: 0 });
    const admin = (await localnet.blockchain.treasury('admin')).getSender();
    const registry = localnet.blockchain.openContract(VerifierRegistry.createFromConfig({ stake: toNano(10) }));
    await registry.sendDeploy(admin, toNano(1));
    const backends = keys.map(({ publicKey }) => ({ publicKey, ip: '127.0.0.1' }));
    await registry.sendUpdateVerifier(admin, { value: toNano(11), settings: { ...verifier, threshold: 2, backends } });

    place = { network: 'local', registry: registry.address, verifier: 'acme' };
    const differences = [{}, {}, { policy: () => ({ refuse: 'not today' }) }, { token: 'sesame' }];
    [first, second, refusing, guarded] = await Promise.all(
        differences.map((options, index) => {
            const signer = keySigner(keys[index].seed, 'local');
            return startCosigner({ ...place, port: 0, signer, policy: () => true, log: () => {}, ...options });
        }),
    );
});
afterAll(() => Promise.all([localnet, first, second, refusing, guarded].map((server) => server.close())));

const save = (changes = {}) => writeFileSync(at('r'), formatRequest(newRequest({ ...place, ...changes })));
const saved = () => readRequestFile(at('r')).signatures.length;
const urls = (...servers) => servers.flatMap(({ url }) => ['--url', url]);
const port = ({ url }) => ['--port', new URL(url).port];
const collect = (flags, env?) => cli(['collect', at('r'), '--endpoint', localnet.url, ...flags], env);
beforeEach(() => save());

test('saves what a failed attempt got, and a second goes on from it', async () => {
    const failed = await collect(urls(first, refusing, guarded));
    expect(failed).toMatchObject(failure('there is no quorum'));
    expect(failed.stdout.trim().split('\n')).toEqual([
        `${first.url}: signed with ${keys[0].publicKey.toString('hex')}`,
        `${refusing.url}: refused with HTTP 403: not today`,
        `${guarded.url}: refused with HTTP 401: A bearer token is needed`,
        `${at('r')} has 1 of the 2 signatures needed.`,
    ]);
    expect(saved()).toBe(1);

    const { code, json } = await collect([...urls(guarded), '--json'], TOKEN);
    expect([code, saved()]).toEqual([0, 2]);
    expect(json).toMatchObject({ complete: true, reports: [{ name: guarded.url, outcome: 'signed' }] });
    expect((await collect([...urls(second), '--json'])).json).toMatchObject({ complete: true, reports: [] });
});

test('asks a registered private address only when allowed, and never sends it the token', async () => {
    expect((await collect(port(first))).stdout).toContain('its address is not public');
    expect((await collect([...port(guarded), '--allow-private'], TOKEN)).stdout).toContain('HTTP 401');
    expect(saved()).toBe(0);
    await collect([...port(first), '--allow-private']);
    expect(saved()).toBe(1);
});

test('says why it cannot start', async () => {
    expect(await collect([])).toMatchObject(failure('--url for each co-signer, or --port'));
    expect(await collect([...urls(first), '--network', 'testnet'])).toMatchObject(failure('--network: disagrees'));
    expect(await collect(urls(first), { COSIGNER_TOKEN: '' })).toMatchObject(failure('COSIGNER_TOKEN: must be'));
    save({ verifier: 'nobody' });
    expect(await collect(urls(first))).toMatchObject(failure('is not registered'));
    save({ validUntil: 5 });
    expect(await collect(urls(first))).toMatchObject(failure('expired'));
});

test('a quorum comes with a report on each signer too', async () => {
    const { request, reports } = await attemptQuorum(newRequest(), {
        verifier: { ...verifier, threshold: 2 },
        signers: {
            slow: () => new Promise(() => {}),
            down: () => Promise.reject(new Error('down')),
            stranger: keySigner(testKey('stranger').seed, 'testnet'),
            first: signers[0],
            twin: signers[0],
            second: signers[1],
        },
    });
    expect(request.signatures).toHaveLength(2);
    expect(reports.map(({ outcome }) => outcome)).toEqual([
        'silent',
        'failed',
        'unlisted',
        'signed',
        'repeated',
        'signed',
    ]);
});
