import { hmac } from '@noble/hashes/hmac';
import { sha512 } from '@noble/hashes/sha2';
import { HARDENED_OFFSET, HDKey } from '@scure/bip32';
import { InvalidInputError } from '../../wrappers/common/errors';
import { ed25519Key } from './ed25519';

/**
 * `'ed25519'` for TON and `'secp256k1'` for TRON.
 * @example const curve: Curve = 'ed25519';
 */
export type Curve = 'ed25519' | 'secp256k1';

/**
 * The keys that the signers take.
 * @example const { privateKey, publicKey }: KeyPair = await fromMnemonic(phrase, '', 'ed25519');
 */
export interface KeyPair {
    /** 32 bytes: an ed25519 seed or a secp256k1 scalar. */
    privateKey: Buffer;
    /** 32 bytes for ed25519; 33 for secp256k1, compressed. */
    publicKey: Buffer;
}

interface PathStep {
    index: number;
    hardened: boolean;
}

/** BIP-32 keeps a key's depth in one byte. */
const MAX_DEPTH = 255;

export function parsePath(path: string): PathStep[] {
    const [root, ...steps] = path.trim().split('/', MAX_DEPTH + 2);
    const malformed = () => new InvalidInputError('path', "must be empty, or a path such as m/44'/607'/0'");
    if (root !== 'm') {
        throw malformed();
    }
    if (steps.length > MAX_DEPTH) {
        throw new InvalidInputError('path', `has more than ${MAX_DEPTH} steps`);
    }
    return steps.map((step) => {
        const [, digits, mark] = /^(\d+)(['’hH])?$/.exec(step) ?? [];
        if (digits === undefined) {
            throw malformed();
        }
        if (Number(digits) >= HARDENED_OFFSET) {
            throw new InvalidInputError('path', "has an index of 2^31 or more; mark a hardened one with '");
        }
        return { index: Number(digits), hardened: mark !== undefined };
    });
}

export function ed25519KeyPair(seed: Uint8Array): KeyPair {
    return { privateKey: Buffer.from(seed), publicKey: ed25519Key(seed).publicKey };
}

/** A node is 32 bytes of key and 32 of chain code. */
function deriveSlip10(seed: Uint8Array, path: PathStep[]): KeyPair {
    if (path.some((step) => !step.hardened)) {
        throw new InvalidInputError('path', "must be hardened at every step for ed25519, as m/44'/607'/0' is");
    }
    let node = hmac(sha512, 'ed25519 seed', seed);
    for (const { index } of path) {
        const data = Buffer.concat([Buffer.alloc(1), node.subarray(0, 32), Buffer.alloc(4)]);
        data.writeUInt32BE(index + HARDENED_OFFSET, 33);
        node = hmac(sha512, node.subarray(32), data);
    }
    return ed25519KeyPair(node.subarray(0, 32));
}

function deriveBip32(seed: Uint8Array, path: PathStep[]): KeyPair {
    const { privateKey, publicKey } = path.reduce(
        (parent, { index, hardened }) => parent.deriveChild(hardened ? index + HARDENED_OFFSET : index),
        HDKey.fromMasterSeed(seed),
    );
    // Only a node that was made from a public key lacks one of them.
    return { privateKey: Buffer.from(privateKey!), publicKey: Buffer.from(publicKey!) };
}

export function deriveKeyPair(seed: Uint8Array, path: PathStep[], curve: Curve): KeyPair {
    return curve === 'ed25519' ? deriveSlip10(seed, path) : deriveBip32(seed, path);
}
