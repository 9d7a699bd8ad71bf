import { secp256k1 } from '@noble/curves/secp256k1';
import { sha256 } from '@noble/hashes/sha2';
import { keccak_256 } from '@noble/hashes/sha3';
import { createBase58check } from '@scure/base';
import { checkBytes } from '../../wrappers/common/checks';
import { InvalidInputError } from '../../wrappers/common/errors';
import { checkAnyBytes, checkChoice, checkOptions } from './checks';
import type { Signer } from './signer';

const ADDRESS_PREFIX = 0x41;
/** TronWeb writes the recovery id as 27 or 28. */
const RECOVERY_OFFSET = 27;

const base58check = createBase58check(sha256);

/** The 64 bytes of x and y. */
function coordinates(publicKey: Buffer): Uint8Array {
    if (publicKey.length !== 33 && publicKey.length !== 65) {
        throw new InvalidInputError('publicKey', `must be 33 or 65 bytes, and is ${publicKey.length}`);
    }
    try {
        return secp256k1.Point.fromBytes(publicKey).toBytes(false).subarray(1);
    } catch {
        throw new InvalidInputError('publicKey', 'is not a secp256k1 public key; look for a typing mistake');
    }
}

function checkPrivateKey(value: unknown): Buffer {
    const privateKey = checkBytes('privateKey', value, 32);
    if (!secp256k1.utils.isValidSecretKey(privateKey)) {
        throw new InvalidInputError('privateKey', 'must be above 0 and below the order of secp256k1');
    }
    return privateKey;
}

/**
 * Gives a key's base58check address, and signs the SHA-256 of a transaction's raw bytes: r, s and a recovery byte.
 * @example
 * const address = tronSigner.address(publicKey, 'TRON'); // T...
 * const signature = tronSigner.signTx('TRON', privateKey, Buffer.from(transaction.raw_data_hex, 'hex'));
 */
export const tronSigner: Signer<'TRON'> = {
    address(publicKey, chain, options) {
        checkChoice('chain', chain, ['TRON']);
        checkOptions(options ?? {}, []);
        const hash = keccak_256(coordinates(checkAnyBytes('publicKey', publicKey)));
        return base58check.encode(Uint8Array.of(ADDRESS_PREFIX, ...hash.subarray(-20)));
    },

    signTx(chain, privateKey, payload) {
        checkChoice('chain', chain, ['TRON']);
        const signature = secp256k1.sign(sha256(checkAnyBytes('payload', payload)), checkPrivateKey(privateKey));
        return Buffer.from([...signature.toBytes('compact'), RECOVERY_OFFSET + signature.recovery]);
    },
};
