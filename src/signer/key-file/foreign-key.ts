// Keys that other tools have written. No error quotes any of the input.
import { createPrivateKey, type KeyObject } from 'node:crypto';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { decodeBytes } from '../../input/bytes';
import { decodeText } from '../../input/json';
import { KEY_FILE_KIND } from '../../input/key-marker';
import { ed25519Key } from '../ed25519';

const FORMS = 'a 32-byte seed or a 64-byte secret key in hex or base64, PKCS#8 PEM, or OpenSSH';
const PEM = /-----BEGIN ([A-Z0-9 ]+)-----([^]*?)(-----END \1-----|$)/g;
/** The line that the existing TEP-91 backends have in their .env file. */
const ASSIGNMENT = /^[ \t]*(?:export[ \t]+)?PRIVATE_KEY[ \t]*=([^#\r\n]*)/gm;
const OPENSSH_MAGIC = 'openssh-key-v1\0';

const refusal = (problem: string) => new InvalidInputError('key', problem);

/** The 32-byte seed of an ed25519 key in any of `FORMS`. */
export function parseForeignKey(bytes: Buffer): Buffer {
    const text = decodeText('key', bytes).trim();
    if (text.includes(KEY_FILE_KIND)) {
        throw refusal('is a key file of this tool already, and needs no import');
    }
    if (/^(ssh-|ecdsa-)/.test(text)) {
        throw refusal('is a public key; give the private one, whose file has no .pub in its name');
    }
    const blocks = [...text.matchAll(PEM)];
    const secrets =
        blocks.length > 0
            ? blocks.filter(([, label]) => label?.endsWith('PRIVATE KEY'))
            : [...text.matchAll(ASSIGNMENT)];
    if (secrets.length > 1) {
        throw refusal('holds several keys; give a file with one');
    }
    const [, label = '', body = ''] = secrets[0] ?? [];
    if (blocks.length === 0) {
        return fromBare(secrets[0]?.[1] ?? text);
    }
    // A key that has been through a variable or JSON has its line ends spelled out.
    return fromPem(label, Buffer.from(body.replace(/\\[rn]/g, ''), 'base64'));
}

/** Whether a file or an argument is meant as such a key, be it damaged or encrypted. */
export function looksLikeForeignKey(bytes: Buffer): boolean {
    const text = bytes.toString('latin1').replace(/^[\xef\xbb\xbf\xfe\xff]+|\0/g, '');
    return (
        /-----BEGIN .*PRIVATE KEY|PRIVATE_KEY\s*=/.test(text) ||
        [32, 64].includes(decodeBytes(unquote(text))?.length ?? 0)
    );
}

function unquote(text: string): string {
    return text.trim().replace(/^(["'])([^]*)\1$/, '$2');
}

function fromBare(text: string): Buffer {
    const secret = decodeBytes(unquote(text));
    if (secret?.length !== 32 && secret?.length !== 64) {
        const isPhrase = /^(\s*[a-z]{3,8}\s){11}/i.test(text);
        throw refusal(isPhrase ? "is a wallet's phrase, and a backend needs a key of its own" : `must be ${FORMS}`);
    }
    const seed = secret.subarray(0, 32);
    if (secret.length === 64 && !ed25519Key(seed).publicKey.equals(secret.subarray(32))) {
        throw refusal(
            'is 64 bytes, but its second half is not the public key of its first, so it is damaged or not ed25519',
        );
    }
    return seed;
}

function fromPem(label: string, der: Buffer): Buffer {
    switch (label) {
        case 'PRIVATE KEY':
            return fromPkcs8(der);
        case 'OPENSSH PRIVATE KEY':
            return fromOpenSsh(der);
        case 'ENCRYPTED PRIVATE KEY':
            throw refusal('is encrypted; pipe `openssl pkey -in FILE` into `keygen --import -`');
        case '':
            throw refusal('is a public key or a certificate; give the private key');
        default:
            throw refusal('is not an ed25519 key, the only kind that TON checks');
    }
}

function fromPkcs8(der: Buffer): Buffer {
    let key: KeyObject;
    try {
        key = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
    } catch {
        throw refusal('is a damaged PEM; it may have been cut short');
    }
    if (key.asymmetricKeyType !== 'ed25519') {
        throw refusal(`is ${key.asymmetricKeyType}, and TON checks only ed25519`);
    }
    return Buffer.from(key.export({ format: 'jwk' }).d as string, 'base64url');
}

/** The layout is in PROTOCOL.key of OpenSSH. */
function fromOpenSsh(bytes: Buffer): Buffer {
    let at = 0;
    function take(length: number): Buffer {
        if ((at += length) > bytes.length) {
            throw refusal('is a damaged OpenSSH key; it may have been cut short');
        }
        return bytes.subarray(at - length, at);
    }
    const takeString = () => take(take(4).readUInt32BE());

    if (take(OPENSSH_MAGIC.length).toString() !== OPENSSH_MAGIC) {
        throw refusal('is a damaged OpenSSH key');
    }
    if (takeString().toString() !== 'none') {
        throw refusal(
            "is encrypted; copy it, take the copy's passphrase off with `ssh-keygen -p -f COPY`, import the copy, and delete it",
        );
    }
    takeString(); // the name of the key derivation
    takeString(); // its options
    take(4); // the number of keys, which is always 1
    takeString(); // the public key
    take(4 + 8); // the length of the private part, and two check numbers
    if (takeString().toString() !== 'ssh-ed25519') {
        throw refusal('is not an ed25519 key, the only kind that TON checks');
    }
    takeString(); // the public key again
    return fromBare(takeString().toString('hex'));
}
