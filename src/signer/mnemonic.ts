import { mnemonicToSeed, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english';
import { InvalidInputError } from '../../wrappers/common/errors';
import { parseMnemonic } from '../input/mnemonic';
import { checkChoice } from './checks';
import { type Curve, deriveKeyPair, ed25519KeyPair, type KeyPair, parsePath } from './derivation';
import { isTonPhrase, needsPassword, tonSeed } from './ton-phrase';

const BAD_CHECKSUM = 'has a wrong checksum: a word is mistaken or out of place';

export function isBip39Phrase(words: string[]): boolean {
    return validateMnemonic(words.join(' '), wordlist);
}

async function fromTonPhrase(words: string[]): Promise<KeyPair> {
    if (await isTonPhrase(words)) {
        return ed25519KeyPair(await tonSeed(words));
    }
    if (isBip39Phrase(words)) {
        const problem = "is a BIP-39 phrase, not a TON one, and needs a path, such as m/44'/607'/0'";
        throw new InvalidInputError('mnemonic', problem);
    }
    if (await needsPassword(words)) {
        const problem =
            'is a TON phrase with a password, which this function does not take; or else a word is mistaken';
        throw new InvalidInputError('mnemonic', problem);
    }
    const problem = words.length === 24 ? BAD_CHECKSUM : `has ${words.length} words, and a TON phrase has 24`;
    throw new InvalidInputError('mnemonic', problem);
}

async function bip39Seed(words: string[]): Promise<Uint8Array> {
    if (isBip39Phrase(words)) {
        return mnemonicToSeed(words.join(' '));
    }
    const otherKind = 'is a TON phrase, not a BIP-39 one, and takes an empty path and ed25519';
    throw new InvalidInputError('mnemonic', (await isTonPhrase(words)) ? otherKind : BAD_CHECKSUM);
}

/**
 * Derives a key pair. An empty `path` means a TON phrase; any other means a BIP-39 phrase, with SLIP-10 for
 * ed25519 and BIP-32 for secp256k1. A phrase of the other kind is refused, and for one of both kinds `path` decides.
 * @example
 * const ton = await fromMnemonic(tonPhrase, '', 'ed25519');
 * const tron = await fromMnemonic(bip39Phrase, "m/44'/195'/0'/0/0", 'secp256k1');
 */
export async function fromMnemonic(mnemonic: string | readonly string[], path: string, curve: Curve): Promise<KeyPair> {
    const words = parseMnemonic('mnemonic', mnemonic);
    checkChoice('curve', curve, ['ed25519', 'secp256k1']);
    if (typeof path !== 'string') {
        throw new InvalidInputError('path', "must be text: '' for a TON phrase, or a path for a BIP-39 one");
    }
    if (path !== '') {
        const steps = parsePath(path);
        return deriveKeyPair(await bip39Seed(words), steps, curve);
    }
    if (curve === 'secp256k1') {
        const problem =
            "is empty, which means a TON phrase and ed25519; secp256k1 needs one, such as m/44'/195'/0'/0/0";
        throw new InvalidInputError('path', problem);
    }
    return fromTonPhrase(words);
}
