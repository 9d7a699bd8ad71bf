import { HDKey } from '@scure/bip32';
import { keyPairFromSeed, mnemonicToWalletKey, mnemonicValidate } from '@ton/crypto';
import { createHmac, pbkdf2Sync } from 'node:crypto';
import { parseMnemonic } from '../../src/input/mnemonic';
import { fromMnemonic } from '../../src/signer';
import { deriveKeyPair, parsePath } from '../../src/signer/derivation';
import { invalid } from '../wrappers/helpers';
import { BIP39_PHRASE, SHORT_TWO_KIND_PHRASE, TON_PHRASE, TWO_KIND_PHRASE } from './phrases';

const hex = (text: string) => Buffer.from(text, 'hex');
const TON_PATH = "m/44'/607'/0'";
const WORDS = TON_PHRASE.split(' ');

describe('published vectors', () => {
    const SEEDS = {
        1: hex('000102030405060708090a0b0c0d0e0f'),
        2: hex(
            'fffcf9f6f3f0edeae7e4e1dedbd8d5d2cfccc9c6c3c0bdbab7b4b1aeaba8a5a2' +
                '9f9c999693908d8a8784817e7b7875726f6c696663605d5a5754514e4b484542',
        ),
    };

    test.each([
        [
            1,
            "m/0'/1'/2'",
            '92a5b23c0b8a99e37d07df3fb9966917f5d06e02ddbd909c7e184371463e9fc9',
            'ae98736566d30ed0e9d2f4486a64bc95740d89c7db33f52121f8ea8f76ff0fc1',
        ],
        [
            1,
            'm/0h/1H/2’/2h/1000000000h',
            '8f94d394a8e8fd6b1bc2f3f49f5c47e385281d5c17e65324b0f62483e37e8793',
            '3c24da049451555d51a7014a37337aa4e12d41e485abccfa46b47dfb2af54b7a',
        ],
        [
            2,
            'm',
            '171cb88b1b3c1db25add599712e36245d75bc65a1a5c9e18d76f9f2b1eab4012',
            '8fe9693f8fa62a4305a140b9764c5ee01e455963744fe18204b4fb948249308a',
        ],
        [
            2,
            "m/0'/2147483647'/1'/2147483646'/2'",
            '551d333177df541ad876a60ea71f00447931c0a9da16f227c11ea080d7391b8d',
            '47150c75db263559a70d5778bf36abbab30fb061ad69f69ece61a72b0cfa4fc0',
        ],
    ])('SLIP-10 vector %i at %s', async (vector, path, privateKey, publicKey) => {
        expect(await deriveKeyPair(SEEDS[vector], parsePath(path), 'ed25519')).toEqual({
            privateKey: hex(privateKey),
            publicKey: hex(publicKey),
        });
    });

    test.each([
        [
            1,
            'm',
            'xprv9s21ZrQH143K3QTDL4LXw2F7HEK3wJUD2nW2nRk4stbPy6cq3jPPqjiChkVvvNKmPGJxWUtg6LnF5kejMRNNU3TGtRBeJgk33yuGBxrMPHi',
        ],
        [
            1,
            "m/0'/1/2'/2/1000000000",
            'xprvA41z7zogVVwxVSgdKUHDy1SKmdb533PjDz7J6N6mV6uS3ze1ai8FHa8kmHScGpWmj4WggLyQjgPie1rFSruoUihUZREPSL39UNdE3BBDu76',
        ],
        [
            2,
            'm/0',
            'xprv9vHkqa6EV4sPZHYqZznhT2NPtPCjKuDKGY38FBWLvgaDx45zo9WQRUT3dKYnjwih2yJD9mkrocEZXo1ex8G81dwSM1fwqWpWkeS3v86pgKt',
        ],
        [
            2,
            "m/0/2147483647'/1/2147483646'/2",
            'xprvA2nrNbFZABcdryreWet9Ea4LvTJcGsqrMzxHx98MMrotbir7yrKCEXw7nadnHM8Dq38EGfSh6dqA9QWTyefMLEcBYJUuekgW4BYPJcr9E7j',
        ],
    ])('BIP-32 vector %i at %s', async (vector, path, extendedKey) => {
        const { privateKey, publicKey } = HDKey.fromExtendedKey(extendedKey);
        expect(await deriveKeyPair(SEEDS[vector], parsePath(path), 'secp256k1')).toEqual({
            privateKey: Buffer.from(privateKey),
            publicKey: Buffer.from(publicKey),
        });
    });
});

describe('fromMnemonic', () => {
    async function tonKey(phrase: string) {
        const { secretKey, publicKey } = await mnemonicToWalletKey(phrase.split(' '));
        return { privateKey: secretKey.subarray(0, 32), publicKey };
    }

    /** BIP-39 and SLIP-10 at TON_PATH, with none of the signer's libraries. */
    function slip10Key(phrase: string) {
        const hmac = (key, data) => createHmac('sha512', key).update(data).digest();
        let node = hmac('ed25519 seed', pbkdf2Sync(phrase, 'mnemonic', 2048, 64, 'sha512'));
        for (const index of ['8000002c', '8000025f', '80000000']) {
            node = hmac(node.subarray(32), Buffer.concat([hex('00'), node.subarray(0, 32), hex(index)]));
        }
        const privateKey = node.subarray(0, 32);
        return { privateKey, publicKey: keyPairFromSeed(privateKey).publicKey };
    }

    test("a TON phrase gives @ton/crypto's wallet key, however it is written", async () => {
        const written = WORDS.map((word, index) => `${index + 1}. ${word.toUpperCase()}\r\n`).join('');
        expect(await fromMnemonic(written, '', 'ed25519')).toEqual(await tonKey(TON_PHRASE));
    });

    test('for a phrase of both kinds, the path decides', async () => {
        expect(await fromMnemonic(TWO_KIND_PHRASE, '', 'ed25519')).toEqual(await tonKey(TWO_KIND_PHRASE));
        expect(await fromMnemonic(TWO_KIND_PHRASE, TON_PATH, 'ed25519')).toEqual(slip10Key(TWO_KIND_PHRASE));
    });

    test("a 12-word BIP-39 phrase that happens to pass TON's check is still BIP-39 only", async () => {
        const words = SHORT_TWO_KIND_PHRASE.split(' ');
        expect(await mnemonicValidate(words)).toBe(true);
        await expect(fromMnemonic(words, '', 'ed25519')).rejects.toEqual(invalid('mnemonic', /is a BIP-39 phrase/));
        expect(await fromMnemonic(words, TON_PATH, 'ed25519')).toEqual(slip10Key(SHORT_TWO_KIND_PHRASE));
    });

    const SWAPPED = [WORDS[1], WORDS[0], ...WORDS.slice(2)].join(' ');
    const MISSPELT = TON_PHRASE.replace('pumpkin', 'pumpkim');

    test.each([
        ['a BIP-39 phrase with no path', [BIP39_PHRASE, '', 'ed25519'], 'mnemonic', /is a BIP-39 phrase/],
        ['one of 24 words', [`${'abandon '.repeat(23)}art`, '', 'ed25519'], 'mnemonic', /is a BIP-39 phrase/],
        ['a TON phrase with a path', [TON_PHRASE, TON_PATH, 'ed25519'], 'mnemonic', /is a TON phrase/],
        ['a TON phrase for TRON', [TON_PHRASE, "m/44'/195'/0'/0/0", 'secp256k1'], 'mnemonic', /is a TON phrase/],
        ['swapped words with no path', [SWAPPED, '', 'ed25519'], 'mnemonic', /checksum/],
        ['swapped words with a path', [SWAPPED, TON_PATH, 'ed25519'], 'mnemonic', /checksum/],
        ['half a TON phrase', [WORDS.slice(12), '', 'ed25519'], 'mnemonic', /has 12 words/],
        ['a missing word', [WORDS.slice(1), '', 'ed25519'], 'mnemonic', /and has 23$/],
        ['a misspelt word', [MISSPELT, '', 'ed25519'], 'mnemonic', /^word 17 is not/],
        ['an accented word', [TON_PHRASE.replace('video', 'vidéo'), '', 'ed25519'], 'mnemonic', /^word 6 is not/],
        ['an empty phrase', [' \n', '', 'ed25519'], 'mnemonic', /and has 0$/],
        ['no phrase', [undefined, '', 'ed25519'], 'mnemonic', /must be text/],
        ['a long text', [TON_PHRASE.repeat(30), '', 'ed25519'], 'mnemonic', /longer than 4096/],
        ['another curve', [TON_PHRASE, '', 'p256'], 'curve', /"ed25519" or "secp256k1"/],
        ['no path at all', [TON_PHRASE, undefined, 'ed25519'], 'path', /must be text/],
        ['an empty path for secp256k1', [BIP39_PHRASE, '', 'secp256k1'], 'path', /secp256k1 needs one/],
        ['a soft step for ed25519', [BIP39_PHRASE, "m/44'/607'/0", 'ed25519'], 'path', /hardened at every step/],
        ['an index of 2^31', [BIP39_PHRASE, 'm/2147483648', 'secp256k1'], 'path', /2\^31/],
        ['256 steps', [BIP39_PHRASE, `m${'/0'.repeat(256)}`, 'secp256k1'], 'path', /more than 255/],
        ['a phrase as the path', [TON_PHRASE, TON_PHRASE, 'ed25519'], 'path', /such as/],
        ['a phrase as the curve', [TON_PHRASE, '', TON_PHRASE], 'curve', /must be/],
    ])('%s is refused, and the error holds none of the words', async (_, [phrase, path, curve], field, problem) => {
        const error = await fromMnemonic(phrase, path, curve).catch((thrown) => thrown);
        expect(error).toEqual(invalid(field, problem));
        expect(error.message).not.toMatch(new RegExp([...WORDS, 'pumpki', 'abandon'].join('|')));
    });

    test.each([' ', "44'/0'", 'M/0', 'm/', 'm//0', 'm/-1', 'm/1.5', 'm/0x1', "m/0''"])(
        'the path "%s" is refused',
        (path) => expect(fromMnemonic(BIP39_PHRASE, path, 'secp256k1')).rejects.toEqual(invalid('path', /such as/)),
    );
});

describe('parseMnemonic', () => {
    const numbered = (format) => WORDS.map((word, index) => format(index + 1, word));
    const lines = numbered((number, word) => `${number}. ${word}`);

    test.each([
        ['a list', WORDS],
        ['capitals, tabs and CRLF', ` ${WORDS.join('\t\r\n').toUpperCase()}\r\n`],
        ['a byte-order mark and unusual spaces', `\ufeff${WORDS.join('\u00a0\u200b')}`],
        ['full-width letters', TON_PHRASE.replace('come', 'ｃｏｍｅ')],
        ['JSON', JSON.stringify(WORDS)],
        ['numbered lines', lines.join('\n')],
        ['numbers against the words', numbered((number, word) => `#${number}${word}`).join('')],
        ['numbers from zero', numbered((number, word) => `${number - 1}) ${word}`).join(' ')],
        ['numbers after the words', numbered((number, word) => `${word} (${number})`).join(', ')],
        [
            'a number for each row',
            numbered((number, word) => (number % 6 === 1 ? `\n${number}: ${word}` : word)).join(' '),
        ],
        ['numbers that start again', numbered((number, word) => `${(number - 1) % 12}. ${word}`).join('\n')],
        [
            'two columns',
            lines
                .slice(0, 12)
                .map((line, row) => `${line}\t${lines[row + 12]}`)
                .join('\n'),
        ],
    ])('reads %s', (_, phrase) => expect(parseMnemonic('phrase', phrase)).toEqual(WORDS));

    test("names the caller's field", () => {
        expect(() => parseMnemonic('WALLET_MNEMONIC', '')).toThrow(/^WALLET_MNEMONIC: /);
    });
});
