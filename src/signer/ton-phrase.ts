// TON's own phrases. `@ton/crypto` does the same, but its browser build needs `window`, which a worker lacks.
import { hmac } from '@noble/hashes/hmac';
import { pbkdf2Async } from '@noble/hashes/pbkdf2';
import { sha512 } from '@noble/hashes/sha2';

const KEY_ROUNDS = 100_000;
const CHECK_ROUNDS = Math.floor(KEY_ROUNDS / 256);

/** The ed25519 seed of any words. It does not check them. */
export async function tonSeed(words: string[], password = ''): Promise<Uint8Array> {
    return (await stretch(words, password, 'TON default seed', KEY_ROUNDS)).subarray(0, 32);
}

/** One BIP-39 phrase in 256 passes this check too, so a shorter one than TON's wallets make is not taken for one. */
export async function isTonPhrase(words: string[], password = ''): Promise<boolean> {
    return words.length === 24 && (await stretch(words, password, 'TON seed version', CHECK_ROUNDS))[0] === 0;
}

/** Also true of one mistyped phrase in 256. */
export async function needsPassword(words: string[]): Promise<boolean> {
    return (
        words.length === 24 &&
        (await stretch(words, '', 'TON fast seed version', 1))[0] === 1 &&
        !(await isTonPhrase(words))
    );
}

async function stretch(words: string[], password: string, salt: string, iterations: number): Promise<Uint8Array> {
    const entropy = hmac(sha512, words.join(' '), password);
    // The platform's is over ten times quicker. A page that is not served over HTTPS lacks it.
    const { subtle } = Object(globalThis.crypto) as Partial<typeof globalThis.crypto>;
    if (!subtle) {
        return pbkdf2Async(sha512, entropy, salt, { c: iterations, dkLen: 64 });
    }
    const key = await subtle.importKey('raw', entropy, 'PBKDF2', false, ['deriveBits']);
    const pbkdf2 = { name: 'PBKDF2', hash: 'SHA-512', salt: Buffer.from(salt), iterations };
    return new Uint8Array(await subtle.deriveBits(pbkdf2, key, 512));
}
