import { bytesToNumberLE, concatBytes, equalBytes } from '@noble/curves/abstract/utils';
import { ed25519 } from '@noble/curves/ed25519';
import { sha512 } from '@noble/hashes/sha2';
import { checkBytes } from './checks';
import { InvalidInputError } from './errors';

const { Point } = ed25519;
type CurvePoint = InstanceType<typeof Point>;

/** Node's crypto module, or undefined in a browser. It is asked for at run time, so that bundlers see no import. */
export function nodeCrypto(): typeof import('crypto') | undefined {
    return globalThis.process?.getBuiltinModule?.('node:crypto');
}

/** Decodes as TVM does, which also takes the few encodings that are not canonical. */
function decodePoint(bytes: Uint8Array): CurvePoint | null {
    try {
        return Point.fromHex(Uint8Array.from(bytes), true);
    } catch {
        return null;
    }
}

/** Refuses a key for which nobody can sign, and one for which anybody can. */
export function checkPublicKey(field: string, value: unknown): Buffer {
    const publicKey = checkBytes(field, value, 32);
    const point = decodePoint(publicKey);
    if (point === null) {
        throw new InvalidInputError(field, 'is not an ed25519 public key; look for a typing mistake');
    }
    if (point.isSmallOrder()) {
        throw new InvalidInputError(field, 'is a small-order key, for which anyone can sign');
    }
    return publicKey;
}

/**
 * TVM's equation, R = [s]B - [k]A with R compared byte for byte. noble's own `verify` multiplies by the cofactor
 * even in its strict mode, and so passes signatures that the contract refuses.
 */
function satisfiesEquation(message: Uint8Array, signature: Uint8Array, publicKey: Uint8Array): boolean {
    const point = decodePoint(publicKey);
    const r = signature.subarray(0, 32);
    const s = bytesToNumberLE(signature.subarray(32));
    if (point === null || s >= Point.Fn.ORDER) {
        return false;
    }
    const k = Point.Fn.create(bytesToNumberLE(sha512(concatBytes(r, publicKey, message))));
    return equalBytes(Point.BASE.multiplyUnsafe(s).subtract(point.multiplyUnsafe(k)).toBytes(), r);
}

function nodeAccepts(message: Uint8Array, signature: Uint8Array, publicKey: Uint8Array): boolean {
    const crypto = nodeCrypto();
    if (!crypto) {
        return false;
    }
    try {
        const key = { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(publicKey).toString('base64url') };
        return crypto.verify(null, message, { format: 'jwk', key }, signature);
    } catch {
        return false;
    }
}

/**
 * Gives TVM's verdict on a signature. Node checks the same equation much faster, but only its yes is final:
 * Node 26 refuses points of small order, which TVM takes.
 */
export function verifySignature(message: Uint8Array, signature: Uint8Array, publicKey: Uint8Array): boolean {
    if (signature.length !== 64 || publicKey.length !== 32) {
        return false;
    }
    return nodeAccepts(message, signature, publicKey) || satisfiesEquation(message, signature, publicKey);
}
