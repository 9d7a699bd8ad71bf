import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { connect } from 'node:tls';
import { keys } from '../quorum/fixtures';
import { useCosignerProcess } from './process';
import { until } from './support';

const { at, write, start } = useCosignerProcess();
const signedIn = (name: string) => fs.readFileSync(at(name), 'utf8').split('"signed"').length - 1;

async function hangUp({ child, printed }) {
    printed.stderr = '';
    child.kill('SIGHUP');
    await until(() => printed.stderr.includes('reloaded'));
    return printed.stderr;
}

test.each([
    ['policy.cjs', 'module.exports ='],
    ['policy.mjs', 'export default'],
])('SIGHUP reloads %s and the tokens, reopens the log, and drops no request', async (file, exporting) => {
    write(
        file,
        `${exporting} () => new Promise((resolve) => (console.error('asked'), process.once('SIGUSR2', () => resolve(true))));`,
    );
    write('tokens', '{ "ann": "one" }');
    const cosigner = await start(['--key', 'key', '--policy', file, '--tokens', 'tokens', '--log', 'log']);
    const answer = cosigner.sign('one');
    await until(() => cosigner.printed.stderr.includes('asked'));

    fs.renameSync(at('log'), at('old'));
    write(file, `${exporting} () => ({ refuse: 'the second' });`);
    write('tokens', '{ "ann": "two" }');
    await hangUp(cosigner);
    cosigner.child.kill('SIGUSR2');
    await answer;
    expect([signedIn('old'), signedIn('log')]).toEqual([0, 1]);
    await expect(cosigner.sign('one')).rejects.toThrow('401');

    write(file, '(');
    write('tokens', '{ "ann": "three" }');
    expect(await hangUp(cosigner)).toContain('Nothing was reloaded');
    await expect(cosigner.sign('two')).rejects.toThrow('the second');
});

test('SIGHUP renews the certificate', async () => {
    const issue = (name) =>
        execFileSync(
            'openssl',
            `req -x509 -newkey ed25519 -nodes -keyout tls.key -out tls.crt -subj /CN=${name}`.split(' '),
            { cwd: at(), stdio: 'ignore' },
        );
    issue('first');
    const cosigner = await start(['--key', 'key', '--tls-cert', 'tls.crt', '--tls-key', 'tls.key']);
    issue('second');
    await hangUp(cosigner);
    const socket = connect({
        host: '127.0.0.1',
        port: Number(new URL(cosigner.url).port),
        ca: fs.readFileSync(at('tls.crt')),
        checkServerIdentity: () => undefined,
    });
    await once(socket, 'secureConnect');
    expect(socket.getPeerCertificate().subject.CN).toBe('second');
    socket.destroy();
});

test('it outlives SIGUSR1, which opens no debugger, and a stray rejection in its policy', async () => {
    write('policy.cjs', "module.exports = () => (Promise.reject(new Error('stray')), true);");
    const { child, sign, printed } = await start(['--key', 'key'], { NODE_OPTIONS: '--inspect-port=0' });
    child.kill('SIGUSR1');
    await sign();
    await until(() => printed.stderr.includes('stray'));
    await sign();
    expect(printed.stderr).not.toContain('Debugger');
});

test("nothing is signed once standard error's reader has gone", async () => {
    const { child, sign } = await start(['--key', 'key']);
    const ended = once(child, 'exit');
    await once(child.stderr.destroy(), 'close');
    await expect(sign()).rejects.toThrow();
    expect(await ended).toEqual([1, null]);
});

test('a key that others can read is used only in the named volume of secrets', async () => {
    fs.chmodSync(at('key'), 0o444);
    expect((await start(['--key', 'key'], { VERIFIER_SECRET_VOLUME: at('other') })).error.message).toContain(
        'mode 444',
    );
    await (await start(['--key', 'key'], { VERIFIER_SECRET_VOLUME: at() })).sign();
    fs.chmodSync(at('key'), 0o666);
    expect((await start(['--key', 'key'], { VERIFIER_SECRET_VOLUME: at() })).error.message).toContain('mode 666');
});

test('a signer module signs, and a wrong signature of its does not leave', async () => {
    write(
        'signer.cjs',
        `const { keySigner } = require(${JSON.stringify(process.cwd())});
        const own = keySigner(Buffer.from('${keys[1].seed.toString('hex')}', 'hex'), 'testnet');
        let calls = 0;
        exports.signer = async (request) => ({ ...(await own(request)), ...(request.description.validUntil && calls++ && { signature: Buffer.alloc(64) }) });`,
    );
    const { sign, publicKey } = await start(['--signer', 'signer.cjs', '--network', 'testnet']);
    expect([publicKey, (await sign()).publicKey]).toEqual([keys[1].publicKey.toString('hex'), keys[1].publicKey]);
    await expect(sign()).rejects.toThrow('The signer failed');
});

test.each([
    ['', 'Or give --signer'],
    ['--signer x', '--network'],
    ['--signer policy.cjs --network testnet', 'could not sign a test request'],
    ['--key key --log key', "is not a co-signer's log"],
    ['--key key --log no/log', 'no such file or folder'],
    ['--key key --tls-cert key', 'must be given together'],
    ['--key key --tls-cert key --tls-key key', 'both in PEM'],
    ['--key key --rate 0', '--rate'],
    ['--key key --tokens policy.cjs', 'not valid JSON'],
])('it does not start with "%s"', async (flags, message) => {
    expect((await start(flags.split(' ').filter(Boolean))).error.message).toContain(message);
});

test('it outlives SIGHUP and a stray rejection while it starts', async () => {
    write(
        'policy.cjs',
        "if (!global.seen) process.kill(process.pid, 'SIGHUP'); global.seen = Promise.reject(new Error('warm-up')); module.exports = () => true;",
    );
    const { sign, printed } = await start(['--key', 'key']);
    await until(() => /warm-up.*reloaded/s.test(printed.stderr));
    await sign();
});

test("it is not ready once its log's folder is gone, though nobody has asked it to sign", async () => {
    fs.mkdirSync(at('logs'));
    const { url } = await start(['--key', 'key', '--log', 'logs/log', '--check-every', '1s']);
    fs.rmSync(at('logs'), { recursive: true });
    await until(async () => (await fetch(`${url}/ready`)).status === 503);
    expect(await (await fetch(`${url}/health`)).json()).toMatchObject({ faults: ['log'] });
});
