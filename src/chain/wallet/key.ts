// The key of WALLET_MNEMONIC. Blueprint reads every phrase as TON's own, with no password, so that is the default.
import { mnemonicToSeed } from '@scure/bip39';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseMnemonic } from '../../input/mnemonic';
import { noEffect } from '../../input/no-effect';
import { deriveKeyPair, ed25519KeyPair, type KeyPair, parsePath } from '../../signer/derivation';
import { isBip39Phrase } from '../../signer/mnemonic';
import { isTonPhrase, needsPassword, tonSeed } from '../../signer/ton-phrase';

const TYPE = 'WALLET_MNEMONIC_TYPE';
const PASSWORD = 'WALLET_MNEMONIC_PASSWORD';
/** What multi-chain wallet apps use for TON. */
const BIP39_PATH = "m/44'/607'/0'";

/** Whether a variable that Blueprint does not know chooses the key. */
export function choosesOtherKey(environment: NodeJS.ProcessEnv): boolean {
    return Boolean(environment[TYPE]?.trim() || environment[PASSWORD]);
}

export async function walletKey(environment: NodeJS.ProcessEnv): Promise<KeyPair & { warnings: string[] }> {
    const words = parseMnemonic('WALLET_MNEMONIC', environment.WALLET_MNEMONIC ?? '');
    const password = environment[PASSWORD] ?? '';
    const type = environment[TYPE]?.replace(/[\s-]/g, '').toLowerCase() || 'ton';
    if (type === 'bip39') {
        if (!isBip39Phrase(words)) {
            const isTon = (await isTonPhrase(words)) || (await needsPassword(words));
            const problem = isTon
                ? `is a TON phrase, not a BIP-39 one; unset ${TYPE}`
                : 'fails the checksum of a BIP-39 phrase; look for a wrong or misplaced word';
            throw new InvalidInputError('WALLET_MNEMONIC', problem);
        }
        const seed = await mnemonicToSeed(words.join(' '), password);
        return { ...deriveKeyPair(seed, parsePath(BIP39_PATH), 'ed25519'), warnings: [] };
    }
    if (type !== 'ton') {
        throw new InvalidInputError(TYPE, 'must be ton or bip39');
    }
    if (password && (await needsPassword(words))) {
        if (!(await isTonPhrase(words, password))) {
            throw new InvalidInputError(PASSWORD, 'is not the password of WALLET_MNEMONIC');
        }
        return { ...ed25519KeyPair(await tonSeed(words, password)), warnings: [] };
    }
    const unused = password ? [noEffect(PASSWORD, 'WALLET_MNEMONIC is not a TON phrase with a password')] : [];
    return { ...ed25519KeyPair(await tonSeed(words)), warnings: [...(await doubtsAbout(words)), ...unused] };
}

/** Warnings and no errors: Blueprint takes any such phrase, so its wallet may hold coins. */
async function doubtsAbout(words: string[]): Promise<string[]> {
    const meanwhile = "This is the wallet that Blueprint makes of it, which is not your wallet app's";
    if (await isTonPhrase(words)) {
        return [];
    }
    if (isBip39Phrase(words)) {
        return [`Warning: WALLET_MNEMONIC is a BIP-39 phrase. ${meanwhile}; for that one, set ${TYPE}=bip39.`];
    }
    if (await needsPassword(words)) {
        return [
            `Warning: WALLET_MNEMONIC is a TON phrase with a password. ${meanwhile}; for that one, set ${PASSWORD}.`,
        ];
    }
    return ['Warning: WALLET_MNEMONIC fails the checksum of a TON phrase; look for a wrong or misplaced word.'];
}
