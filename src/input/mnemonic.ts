import { wordlist } from '@scure/bip39/wordlists/english';
import { InvalidInputError } from '../../wrappers/common/errors';

const MAX_LENGTH = 4096;
const WORD_COUNTS = [12, 15, 18, 21, 24];

/** Text copied from two columns runs 1, 13, 2, 14, so where each word has its own number, the numbers rule. */
function inNumberedOrder(words: string[], numbers: number[]): string[] {
    if (numbers.length !== words.length || new Set(numbers).size !== numbers.length) {
        return words;
    }
    return words
        .map((word, index) => ({ word, number: numbers[index] ?? 0 }))
        .sort((a, b) => a.number - b.number)
        .map(({ word }) => word);
}

/**
 * Reads a TON or BIP-39 phrase in any spacing, letter case, punctuation or numbering. The two share a word list;
 * their checksums differ and are the caller's to check. An error gives a word's place and never the word.
 */
export function parseMnemonic(field: string, phrase: string | readonly string[]): string[] {
    const text: unknown = Array.isArray(phrase) ? phrase.join(' ') : phrase;
    if (typeof text !== 'string') {
        throw new InvalidInputError(field, 'must be text or a list of words');
    }
    if (text.length > MAX_LENGTH) {
        throw new InvalidInputError(field, `is longer than ${MAX_LENGTH} characters, which no phrase is`);
    }
    const plain = text.normalize('NFKC').toLowerCase();
    const words = inNumberedOrder(plain.match(/[\p{L}\p{M}]+/gu) ?? [], (plain.match(/\d+/g) ?? []).map(Number));
    if (!WORD_COUNTS.includes(words.length)) {
        throw new InvalidInputError(field, `must have 12, 15, 18, 21 or 24 words, and has ${words.length}`);
    }
    const unknown = words.findIndex((word) => !wordlist.includes(word));
    if (unknown >= 0) {
        throw new InvalidInputError(field, `word ${unknown + 1} is not in the English word list; check its spelling`);
    }
    return words;
}
