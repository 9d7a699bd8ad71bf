import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseBytes, toHex } from '../../input/bytes';
import { parseFields } from '../../input/json';

/** A 32-byte seed under a passphrase. */
export interface EncryptedKey {
    /** scrypt's N. */
    cost: number;
    salt: Buffer;
    nonce: Buffer;
    ciphertext: Buffer;
    tag: Buffer;
}

const CIPHER = 'aes-256-gcm';
const FIXED = { kdf: 'scrypt', r: 8, p: 1, cipher: CIPHER } as const;
/** With r = 8, scrypt takes N KiB of memory. The bounds keep a file from asking for hours or gigabytes. */
const COST = { min: 2 ** 14, written: 2 ** 17, max: 2 ** 19 };
const BYTES = { salt: 16, nonce: 12, ciphertext: 32, tag: 16 };

/** `context` is authenticated and not encrypted: the seed opens only with the same one. */
export function encryptKey(seed: Buffer, passphrase: string, context: string): EncryptedKey {
    const [cost, salt, nonce] = [COST.written, randomBytes(BYTES.salt), randomBytes(BYTES.nonce)];
    const cipher = createCipheriv(CIPHER, stretch(passphrase, salt, cost), nonce).setAAD(Buffer.from(context));
    const ciphertext = Buffer.concat([cipher.update(seed), cipher.final()]);
    return { cost, salt, nonce, ciphertext, tag: cipher.getAuthTag() };
}

/** `null` if the passphrase is wrong or anything was changed; the two cannot be told apart. */
export function decryptKey(key: EncryptedKey, passphrase: string, context: string): Buffer | null {
    const decipher = createDecipheriv(CIPHER, stretch(passphrase, key.salt, key.cost), key.nonce);
    const seed = decipher.setAAD(Buffer.from(context)).setAuthTag(key.tag).update(key.ciphertext);
    try {
        return Buffer.concat([seed, decipher.final()]);
    } catch {
        return null;
    }
}

export function formatEncryptedKey({ cost, salt, nonce, ciphertext, tag }: EncryptedKey): object {
    const { kdf, r, p, cipher } = FIXED;
    const sealed = { cipher, nonce: toHex(nonce), ciphertext: toHex(ciphertext), tag: toHex(tag) };
    return { kdf, N: cost, r, p, salt: toHex(salt), ...sealed };
}

export function parseEncryptedKey(field: string, value: unknown): EncryptedKey {
    const fields = parseFields(field, value, ['kdf', 'N', 'r', 'p', 'salt', 'cipher', 'nonce', 'ciphertext', 'tag']);
    for (const [name, expected] of Object.entries(FIXED)) {
        if (fields[name as keyof typeof FIXED] !== expected) {
            throw new InvalidInputError(`${field}.${name}`, `must be ${JSON.stringify(expected)}`);
        }
    }
    const cost = fields.N;
    if (typeof cost !== 'number' || cost < COST.min || cost > COST.max || cost !== 2 ** Math.round(Math.log2(cost))) {
        throw new InvalidInputError(`${field}.N`, `must be a power of two from ${COST.min} to ${COST.max}`);
    }
    const bytes = (name: keyof typeof BYTES) => parseBytes(`${field}.${name}`, fields[name], BYTES[name]);
    return { cost, salt: bytes('salt'), nonce: bytes('nonce'), ciphertext: bytes('ciphertext'), tag: bytes('tag') };
}

/** Keyboards differ in how they compose an accented letter, so the passphrase is normalised. */
function stretch(passphrase: string, salt: Buffer, cost: number): Buffer {
    const { r, p } = FIXED;
    return scryptSync(passphrase.normalize('NFKC'), salt, 32, { N: cost, r, p, maxmem: 2 * 128 * r * cost });
}
