import { keyPairFromSeed } from '@ton/crypto';
import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { readKeyFile } from '../../src/signer/key-file/key-file';
import { cli, failure } from '../support/cli';
import { sha256 } from '../support/keys';
import { scratchFolder } from '../support/scratch';
import { TON_PHRASE } from './phrases';

const at = scratchFolder();
const ssh = JSON.parse(readFileSync('tests/fixtures/openssh-keys.json', 'utf8'));
const seed = sha256('an existing key');
const { publicKey, secretKey } = keyPairFromSeed(seed);
const jwk = { kty: 'OKP', crv: 'Ed25519', d: seed.toString('base64url'), x: publicKey.toString('base64url') };
const asPem = (key, options = {}) => key.export({ format: 'pem', type: 'pkcs8', ...options }) as string;
const key = createPrivateKey({ key: jwk, format: 'jwk' });
const openSsh = (body: string) => `-----BEGIN OPENSSH PRIVATE KEY-----\n${body}\n-----END OPENSSH PRIVATE KEY-----\n`;
const keygen = (...source: string[]) => cli(['keygen', at('new.key'), '--network', 'local', '--import', ...source]);

function saved(content: string | Buffer) {
    writeFileSync(at('old'), content, { mode: 0o600 });
    return at('old');
}

const FORMS = {
    "an existing backend's secret": secretKey.toString('base64'),
    "an existing backend's .env": `PORT=3003\nPRIVATE_KEY="${secretKey.toString('base64')}" # ours\n`,
    'a hex secret': secretKey.toString('hex'),
    'a hex seed': `0x${seed.toString('hex').toUpperCase()}`,
    'a base64 seed': seed.toString('base64'),
    'a URL-safe seed': seed.toString('base64url'),
    'PKCS#8': asPem(key),
    'PKCS#8 from a variable': asPem(key).replaceAll('\n', '\\n'),
};
const SAVINGS = [
    (text: string) => text,
    (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}\r\n`,
    (text: string) => Buffer.from(`\ufeff${text}\r\n`, 'utf16le'),
];

describe.each(Object.entries(FORMS))('%s', (_, text) => {
    test.each(SAVINGS)('is imported, and as --key gets told how (saving %#)', async (save) => {
        const file = saved(save(text));
        expect(() => readKeyFile(file)).toThrow(/import it with `verifier-registry keygen .* --import/);
        expect((await keygen(file)).stdout).toBe(`${publicKey.toString('hex')}\n`);
        expect(await readKeyFile(at('new.key')).open(null)).toEqual(seed);
    });
});

test('an OpenSSH key gives the public key that ssh-keygen gave', async () => {
    const expected = Buffer.from(ssh.public.split(' ')[1], 'base64').subarray(-32);
    expect((await keygen(saved(openSsh(ssh.plain)))).stdout).toBe(`${expected.toString('hex')}\n`);
});

test.each([[['-']], [[]]])('--import %j reads standard input', async (source) => {
    const stdin = jest
        .spyOn(process, 'stdin', 'get')
        .mockReturnValue(Readable.from([Buffer.from(asPem(key))]) as never);
    const { stdout } = await keygen(...source);
    stdin.mockRestore();
    expect(stdout).toBe(`${publicKey.toString('hex')}\n`);
});

test.each([
    ['second half is not the public key', Buffer.concat([seed, seed]).toString('base64')],
    ['must be a 32-byte seed', seed.toString('hex').slice(2)],
    ['openssl pkey', asPem(key, { cipher: 'aes-256-cbc', passphrase: 'secret' })],
    ['ssh-keygen -p', openSsh(ssh.encrypted)],
    ['damaged OpenSSH key', openSsh(ssh.plain.slice(0, 200))],
    ['damaged PEM', asPem(key).slice(0, 60)],
    ['is x25519', asPem(generateKeyPairSync('x25519').privateKey)],
    ['is a public key', ssh.public],
    [
        'is a public key or a certificate',
        generateKeyPairSync('ed25519').publicKey.export({ format: 'pem', type: 'spki' }),
    ],
    ['several keys', asPem(key) + asPem(key)],
    ["wallet's phrase", TON_PHRASE],
])('refuses with "%s", writes nothing and quotes nothing', async (reason, text: string) => {
    const result = await keygen(saved(text));
    expect([result, existsSync(at('new.key'))]).toMatchObject([failure(reason), false]);
    expect(result.stderr).not.toContain(text.slice(30, 50));
});

test("a key in place of its file's name is not repeated", async () => {
    const secret = secretKey.toString('base64');
    const result = await keygen(secret);
    expect(result).toMatchObject(failure('never the key itself'));
    expect(result.stderr).not.toContain(secret);
    expect(() => readKeyFile(secret)).toThrow('never the key itself');
});
