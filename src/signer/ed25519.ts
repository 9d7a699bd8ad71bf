import { ed25519 } from '@noble/curves/ed25519';
import type { JsonWebKeyInput, KeyObject } from 'node:crypto';
import { nodeCrypto } from '../../wrappers/common/ed25519';
import { InvalidInputError } from '../../wrappers/common/errors';
import { checkAnyBytes } from './checks';

export interface Ed25519Key {
    publicKey: Buffer;
    sign(message: Uint8Array): Buffer;
}

// The standard way to import a seed, as DER, costs ten signatures on Node 20. Each of these costs about one.
const SEED_FORMATS = [
    // Node 20 works out the public key `x` for itself. Node 26 insists on being given it, but has the raw format.
    (seed: Buffer) => ({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', d: seed.toString('base64url'), x: '' } }),
    (seed: Buffer) => ({ format: 'raw-private', asymmetricKeyType: 'ed25519', key: seed }),
];

function nodeKey(seed: Buffer): Ed25519Key | undefined {
    const crypto = nodeCrypto();
    if (!crypto) {
        return undefined;
    }
    for (const inFormat of SEED_FORMATS) {
        let key: KeyObject;
        try {
            key = crypto.createPrivateKey(inFormat(seed) as JsonWebKeyInput);
        } catch {
            continue;
        }
        const { x } = crypto.createPublicKey(key).export({ format: 'jwk' });
        if (x) {
            return { publicKey: Buffer.from(x, 'base64url'), sign: (message) => crypto.sign(null, message, key) };
        }
    }
    return undefined;
}

function nobleKey(seed: Buffer): Ed25519Key {
    return {
        publicKey: Buffer.from(ed25519.getPublicKey(seed)),
        sign: (message) => Buffer.from(ed25519.sign(message, seed)),
    };
}

/** Takes a 32-byte seed, or the 64-byte secret key of NaCl and @ton/crypto: the seed and then its public key. */
export function ed25519Key(privateKey: Uint8Array): Ed25519Key {
    const bytes = checkAnyBytes('privateKey', privateKey);
    if (bytes.length !== 32 && bytes.length !== 64) {
        const problem = `must be a 32-byte seed or a 64-byte secret key, and is ${bytes.length} bytes`;
        throw new InvalidInputError('privateKey', problem);
    }
    const seed = bytes.subarray(0, 32);
    const key = nodeKey(seed) ?? nobleKey(seed);
    if (bytes.length === 64 && !key.publicKey.equals(bytes.subarray(32))) {
        throw new InvalidInputError('privateKey', 'has a second half that is not the public key of its first half');
    }
    return key;
}
