// Signers on which ed25519 libraries disagree. Whether a signature of theirs is valid may depend on the hash.
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/abstract/utils';
import { ed25519 } from '@noble/curves/ed25519';
import { sha512 } from '@noble/hashes/sha2';
import { OFF_CURVE_KEY, SMALL_ORDER_KEYS } from '../wrappers/helpers';

const { Point } = ed25519;
const { Fn, BASE, ZERO } = Point;
const ORDER_8 = Point.fromHex(SMALL_ORDER_KEYS[4]);

/** Signs with R = [nonce]B + torsion and s = nonce + k × secret + excess. */
function oddSigner(key, secret: bigint, { nonce = 1n, torsion = ZERO, excess = 0n } = {}) {
    const publicKey = Buffer.from(key instanceof Point ? key.toBytes() : key);
    const r = BASE.multiplyUnsafe(nonce).add(torsion).toBytes();
    return {
        publicKey,
        sign(hash: Uint8Array) {
            const k = bytesToNumberLE(sha512(Buffer.concat([r, publicKey, hash])));
            const s = numberToBytesLE(Fn.create(nonce + k * secret) + excess, 32);
            return { publicKey, signature: Buffer.concat([r, s]) };
        },
    };
}

/** A forger for a key of small order. For the identity it always succeeds, for the others on some hashes. */
export const forger = (publicKey: Buffer, nonce = 1n) => oddSigner(publicKey, 0n, { nonce });

export const ODD_SIGNERS = {
    'R = 0': oddSigner(BASE.multiply(11n), 11n, { nonce: 0n }),
    'R with a part of order 8': oddSigner(BASE.multiply(12n), 12n, { torsion: ORDER_8 }),
    's + L': oddSigner(BASE.multiply(13n), 13n, { excess: Fn.ORDER }),
    'a key with a part of order 2': oddSigner(BASE.multiply(14n).add(ORDER_8.multiply(4n)), 14n),
    'a key off the curve': oddSigner(OFF_CURVE_KEY, 0n),
    'the identity': forger(SMALL_ORDER_KEYS[0]),
    'a key of order 2': forger(SMALL_ORDER_KEYS[1]),
    'the identity, not canonical': forger(SMALL_ORDER_KEYS[12]),
};
