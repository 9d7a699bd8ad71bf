// Hashes, derived keys and authenticated encryption. A collector needs only the first, and may run in a browser.
import { sha256 } from '@noble/hashes/sha2';
import { randomBytes as randomArray } from '@noble/hashes/utils';
import { nodeCrypto } from '../../../wrappers/common/ed25519';
import { VerifierRegistryError } from '../../../wrappers/common/errors';

const CIPHER = 'aes-256-gcm';
const [NONCE_BYTES, TAG_BYTES] = [12, 16];
export const SEALING_BYTES = NONCE_BYTES + TAG_BYTES;

/** Each part is hashed with its length, so no two lists give the same bytes. */
export function hashOf(...parts: (Uint8Array | string | number)[]): Buffer {
    const hash = sha256.create();
    for (const part of parts) {
        const bytes = Buffer.from(typeof part === 'number' ? String(part) : part);
        hash.update(`${bytes.length}:`).update(bytes);
    }
    return Buffer.from(hash.digest());
}

export function randomBytes(length: number): Buffer {
    return Buffer.from(randomArray(length));
}

/** Bytes for one purpose, which say nothing of the secret or of those for another. */
export function derive(secret: Uint8Array, purpose: Uint8Array, length = 32): Buffer {
    return Buffer.from(forSecrets().hkdfSync('sha256', secret, 'verifier-registry group 1', purpose, length));
}

/** The same bytes each time. The key must never seal any other content. */
export function sealOnce(key: Uint8Array, content: Uint8Array): Buffer {
    return seal(key, content, Buffer.alloc(NONCE_BYTES));
}

export function seal(key: Uint8Array, content: Uint8Array, nonce = randomBytes(NONCE_BYTES)): Buffer {
    const cipher = forSecrets().createCipheriv(CIPHER, key, nonce);
    return Buffer.concat([nonce, cipher.update(content), cipher.final(), cipher.getAuthTag()]);
}

/** `null` if the key is another, or anything was changed. */
export function unseal(key: Uint8Array, sealed: Uint8Array): Buffer | null {
    const crypto = forSecrets();
    try {
        const decipher = crypto.createDecipheriv(CIPHER, key, sealed.subarray(0, NONCE_BYTES), {
            authTagLength: TAG_BYTES,
        });
        const content = decipher
            .setAuthTag(sealed.subarray(-TAG_BYTES))
            .update(sealed.subarray(NONCE_BYTES, -TAG_BYTES));
        return Buffer.concat([content, decipher.final()]);
    } catch {
        return null;
    }
}

function forSecrets(): NonNullable<ReturnType<typeof nodeCrypto>> {
    const crypto = nodeCrypto();
    if (!crypto) {
        throw new VerifierRegistryError("A member's secrets can be handled only in Node, from 20.19 on");
    }
    return crypto;
}
