import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { keySigner, signRequest } from '../../src/registry/quorum/signer';
import { readKeyFile } from '../../src/signer/key-file/key-file';
import { keys, newRequest } from '../registry/quorum/fixtures';
import { scratchFolder } from '../support/scratch';

const at = scratchFolder();
const fixture = (name) => JSON.parse(readFileSync(`tests/fixtures/${name}.json`, 'utf8'));
const plain = fixture('key-v1');
const encrypted = fixture('key-v1-encrypted');
const PASSPHRASE = 'pässword';
const otherKey = keys[0].publicKey.toString('hex');

function read(content) {
    writeFileSync(at('key'), JSON.stringify(content), { mode: 0o600 });
    return readKeyFile(at('key'));
}

test.each([
    ['with no passphrase', plain, () => Promise.reject(new Error('asked'))],
    ['with a passphrase, however its accents are composed', encrypted, async () => PASSPHRASE.normalize('NFD')],
])('a key file of version 1 opens %s', async (_, content, ask) => {
    const { signatures } = await signRequest(newRequest(), keySigner(await read(content).open(ask), 'testnet'));
    expect(Buffer.from(signatures[0].publicKey).toString('hex')).toBe(content.publicKey);
});

test.each([
    ['a wrong passphrase', {}, 'password'],
    ['another network', { network: 'mainnet' }, PASSPHRASE],
    ['another public key', { publicKey: otherKey }, PASSPHRASE],
])('an encrypted key stays shut with %s', async (_, changes, passphrase) => {
    const opening = read({ ...encrypted, ...changes }).open(async () => passphrase);
    await expect(opening).rejects.toThrow('the passphrase is wrong, or the file has been changed');
});

test.each([
    [{ N: 2 ** 20 }, 'N: must be a power of two'],
    [{ N: 2 ** 13 }, 'N: must be a power of two'],
    [{ N: 100_000 }, 'N: must be a power of two'],
    [{ r: 1024 }, 'r: must be 8'],
    [{ p: 1024 }, 'p: must be 1'],
    [{ cipher: 'aes-256-ctr' }, 'cipher: must be "aes-256-gcm"'],
    [{ tag: '00000000' }, 'tag: must be 16 bytes'],
])('encryption with %j is refused before any passphrase', (changes, reason) => {
    expect(() => read({ ...encrypted, encryptedKey: { ...encrypted.encryptedKey, ...changes } })).toThrow(reason);
});

test.each([
    [{ kind: undefined }, 'a file that keygen wrote'],
    [{ version: 2 }, 'from a newer release'],
    [{ network: undefined }, 'network: is missing'],
    [{ publicKey: otherKey }, 'does not belong to the private key'],
    [{ privateKey: undefined }, 'either privateKey or encryptedKey'],
    [{ encryptedKey: {} }, 'either privateKey or encryptedKey'],
    [{ privateKey: `${plain.privateKey}00` }, 'privateKey: must be 32 bytes'],
])('a damaged key file is refused without showing the key, case %#', (changes, reason) => {
    expect(() => read({ ...plain, ...changes })).toThrow(reason);
    expect(() => read({ ...plain, ...changes })).not.toThrow(plain.privateKey.slice(0, 8));
});

test.each(['640', '604'])('a key file of mode %s is refused', (mode) => {
    read(plain);
    chmodSync(at('key'), mode);
    expect(() => readKeyFile(at('key'))).toThrow(
        `is open to other users (mode ${mode}); make it private with chmod 600`,
    );
});
