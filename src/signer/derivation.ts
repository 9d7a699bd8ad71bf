import { HARDENED_OFFSET, HDKey } from '@scure/bip32';
import { deriveEd25519Path } from '@ton/crypto';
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

async function deriveSlip10(seed: Uint8Array, path: PathStep[]): Promise<KeyPair> {
    if (path.some((step) => !step.hardened)) {
        throw new InvalidInputError('path', "must be hardened at every step for ed25519, as m/44'/607'/0' is");
    }
    const indexes = path.map((step) => step.index);
    return ed25519KeyPair(await deriveEd25519Path(Buffer.from(seed), indexes));
}

function deriveBip32(seed: Uint8Array, path: PathStep[]): KeyPair {
    const { privateKey, publicKey } = path.reduce(
        (parent, { index, hardened }) => parent.deriveChild(hardened ? index + HARDENED_OFFSET : index),
        HDKey.fromMasterSeed(seed),
    );
    // Only a node that was made from a public key lacks one of them.
    return { privateKey: Buffer.from(privateKey!), publicKey: Buffer.from(publicKey!) };
}

export async function deriveKeyPair(seed: Uint8Array, path: PathStep[], curve: Curve): Promise<KeyPair> {
    return curve === 'ed25519' ? deriveSlip10(seed, path) : deriveBip32(seed, path);
}
