import { secp256k1 } from '@noble/curves/secp256k1';
import { utils } from 'tronweb';
import { fromMnemonic, tronSigner } from '../../src/signer';
import { sha256 } from '../support/keys';
import { invalid } from '../wrappers/helpers';
import { BIP39_PHRASE } from './phrases';

const PRIVATE_KEYS = Array.from({ length: 8 }, (_, index) => sha256(`tron/${index}`));
const [KEY] = PRIVATE_KEYS;
const PUBLIC_KEY = secp256k1.getPublicKey(KEY);

/** The raw bytes of a transfer, as TronWeb encodes it. */
function transfer(amount: number) {
    const value = { amount, owner_address: `41${'11'.repeat(20)}`, to_address: `41${'22'.repeat(20)}` };
    const parameter = { value, type_url: 'type.googleapis.com/protocol.TransferContract' };
    const message = utils.transaction.txJsonToPb({
        raw_data: {
            contract: [{ type: 'TransferContract', parameter }],
            ref_block_bytes: '0a1b',
            ref_block_hash: '0123456789abcdef',
            timestamp: 1_800_000_000_000,
            expiration: 1_800_000_060_000,
        },
    });
    return {
        raw: Buffer.from(utils.transaction.txPbToRawDataHex(message), 'hex'),
        txID: utils.transaction.txPbToTxID(message).replace(/^0x/, ''),
    };
}

test("the well-known phrase gives its well-known address, and TronWeb's key", async () => {
    const path = "m/44'/195'/0'/0/0";
    const { privateKey, publicKey } = await fromMnemonic(BIP39_PHRASE, path, 'secp256k1');
    expect(tronSigner.address(publicKey, 'TRON')).toBe('TUEZSdKsoDHQMeZwihtdoBiN46zxhGWYdH');
    expect(`0x${privateKey.toString('hex')}`).toBe(
        utils.accounts.generateAccountWithMnemonic(BIP39_PHRASE, path).privateKey,
    );
});

test("addresses are TronWeb's, from a compressed key or a full one", () => {
    for (const key of PRIVATE_KEYS) {
        const expected = utils.crypto.pkToAddress(key.toString('hex'));
        expect(tronSigner.address(secp256k1.getPublicKey(key, true), 'TRON')).toBe(expected);
        expect(tronSigner.address(secp256k1.getPublicKey(key, false), 'TRON')).toBe(expected);
    }
});

test("signatures are TronWeb's byte for byte, with either recovery byte", () => {
    const recoveryBytes = PRIVATE_KEYS.map((key, index) => {
        const { raw, txID } = transfer(index + 1);
        const signature = tronSigner.signTx('TRON', key, raw);
        const [expected] = utils.crypto.signTransaction(key.toString('hex'), { txID }).signature;
        expect(signature).toEqual(Buffer.from(expected, 'hex'));
        return signature[64];
    });
    expect(new Set(recoveryBytes)).toEqual(new Set([27, 28]));
});

test.each([
    ['address', [PUBLIC_KEY, 'TON'], 'chain', /"TRON"/],
    ['address', [KEY, 'TRON'], 'publicKey', /33 or 65 bytes, and is 32/],
    ['address', [Buffer.alloc(65, 4), 'TRON'], 'publicKey', /not a secp256k1/],
    ['address', [PUBLIC_KEY, 'TRON', { bounceable: false }], 'options', /must be empty/],
    ['signTx', ['TON', KEY, KEY], 'chain', /"TRON"/],
    ['signTx', ['TRON', Buffer.alloc(64, 1), KEY], 'privateKey', /32 bytes/],
    ['signTx', ['TRON', Buffer.alloc(32), KEY], 'privateKey', /above 0/],
    [
        'signTx',
        ['TRON', Buffer.from(secp256k1.Point.Fn.ORDER.toString(16), 'hex'), KEY],
        'privateKey',
        /below the order/,
    ],
    ['signTx', ['TRON', KEY, '0a02'], 'payload', /must be bytes/],
])('%s refuses bad input (%#)', (method, args, field, problem) => {
    expect(() => tronSigner[method](...args)).toThrow(invalid(field, problem));
});
