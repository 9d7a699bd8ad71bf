// Against the real SoftHSM, with keys that it made itself.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { httpReader } from '../../../src';
import { startLocalnet } from '../../../src/testing';
import { useCosignerProcess } from './process';

const MODULE = ['/usr/lib/softhsm/libsofthsm2.so', '/usr/local/lib/softhsm/libsofthsm2.so'].find(existsSync);
const PIN = '864213';
const { at, write, start } = useCosignerProcess();
const env = () => ({ PATH: process.env.PATH, SOFTHSM2_CONF: at('softhsm.conf') });
const run = (line: string) =>
    execFileSync(line.split(' ')[0], line.split(' ').slice(1), { env: env(), encoding: 'utf8', stdio: 'pipe' });
const open = (path: string, { query = '', pin = PIN } = {}) =>
    start(['--signer', `pkcs11:${path}?module-path=${MODULE}${query}`, '--network', 'testnet', '--rate', '1000'], {
        ...env(),
        VERIFIER_PIN: pin,
    });

let points: string[];
beforeEach(() => {
    mkdirSync(at('tokens'));
    write('softhsm.conf', `directories.tokendir = ${at('tokens')}\n`);
    run(`softhsm2-util --init-token --free --label ton --pin ${PIN} --so-pin 00000000`);
    points = [1, 2].map((id) => {
        const made = run(
            `pkcs11-tool --module ${MODULE} --token-label ton --pin ${PIN} --keypairgen --key-type EC:edwards25519 --label key${id} --id 0${id}`,
        );
        return /EC_POINT: +\w*(\w{64})/.exec(made)[1];
    });
});

test('signs many requests at once with the key that the URI names', async () => {
    const { publicKey, sign, printed } = await open('token=ton;object=key2');
    const signatures = await Promise.all(Array.from({ length: 30 }, () => sign()));
    expect(new Set([publicKey, ...signatures.map((each) => each.publicKey.toString('hex'))])).toEqual(
        new Set([points[1]]),
    );
    expect(printed.stderr).not.toContain(PIN);
});

test("signs a feed's readings", async () => {
    write('feed.cjs', 'module.exports = { read: () => 7, message() {} };');
    const localnet = await startLocalnet({ port: 0 });
    const flags = ['--feed', 'feed.cjs', '--endpoint', localnet.url, '--network', 'testnet'];
    const { url } = await start([...flags, '--signer', `pkcs11:token=ton;object=key1?module-path=${MODULE}`], {
        ...env(),
        VERIFIER_PIN: PIN,
        no_proxy: '127.0.0.1',
    });
    const reading = await httpReader(url)('a', AbortSignal.timeout(30_000)).finally(() => localnet.close());
    expect([reading.value, reading.publicKey.toString('hex')]).toEqual([7n, points[0]]);
});

test('takes an id, and the PIN from a file', async () => {
    write('pin', `${PIN}\n`);
    expect((await open('token=ton;id=%01', { query: `&pin-source=file:${at('pin')}`, pin: '' })).publicKey).toBe(
        points[0],
    );
});

test('fails while the token is gone, and signs again when it is back', async () => {
    const { sign } = await open('token=ton;object=key1');
    renameSync(at('tokens'), at('away'));
    await expect(sign()).rejects.toThrow('The signer failed');
    renameSync(at('away'), at('tokens'));
    expect((await sign()).publicKey.toString('hex')).toBe(points[0]);
});

test.each([
    ['token=ton', PIN, 'several Ed25519 private keys'],
    ['token=ton;object=key3', PIN, 'no Ed25519 private keys'],
    ['token=other', PIN, 'no tokens'],
    ['token=ton;object=key1', '111111', 'refused the PIN'],
    ['token=ton;object=key1', '', 'VERIFIER_PIN'],
])('%s with the PIN "%s" is refused', async (path, pin, message) => {
    expect((await open(path, { pin })).error.message).toContain(message);
});

test('a refused PIN has an exit code of its own, on which the unit does not restart', async () => {
    const { child } = await open('token=ton;object=key1', { pin: '111111' });
    const code = child.exitCode ?? (await once(child, 'exit'))[0];
    expect(readFileSync('ops/verifier-cosigner.service', 'utf8')).toContain(`RestartPreventExitStatus=${code}\n`);
});
