import { Address, Cell, external, internal, SendMode, toNano } from '@ton/core';
import { keyPairFromSeed, sign } from '@ton/crypto';
import { WalletContractV4, WalletContractV5R1 } from '@ton/ton';
import crypto from 'node:crypto';
import { fromMnemonic, tonSigner } from '../../src/signer';
import { ed25519Key } from '../../src/signer/ed25519';
import { verifySignature } from '../../wrappers/common/ed25519';
import { createChain, send, START_TIME, summarise } from '../support/chain';
import { sha256, testAddress, testKey, testKeys } from '../support/keys';
import { invalid, OFF_CURVE_KEY, SMALL_ORDER_KEYS } from '../wrappers/helpers';
import { TON_PHRASE } from './phrases';
import { onRuntime, RUNTIMES } from './runtimes';

const { seed, publicKey } = testKey('signer');
const HASH = sha256('payload');
let phraseKeys;

/** Section 7.1, tests 1 to 3: seed, public key, message and signature. */
const RFC_8032 = [
    [
        '9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60',
        'd75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a',
        '',
        'e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e065224901555fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b',
    ],
    [
        '4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb',
        '3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c',
        '72',
        '92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00',
    ],
    [
        'c5aa8df43f9f837bedb7442f31dcb7b166d38535076f094b85ce3a2e0b4458f7',
        'fc51cd8e6218a1a38da47ed00230f0580816ed13ba3303ac5deb911548908025',
        'af82',
        '6291d657deec24024827e69c3abe01a30ce548a284743a445e3680d7db5ac3ac18ff9b538d16f290ae67f760984dc6594a7c15e9716ed28dc027beceea1ec40a',
    ],
].map((vector) => vector.map((hex) => Buffer.from(hex, 'hex')));

describe.each(RUNTIMES)('with %s', (runtime) => {
    test("RFC 8032's vectors hold, from a seed and from a secret key", () =>
        onRuntime(runtime, () => {
            for (const [seed, publicKey, message, signature] of RFC_8032) {
                expect(ed25519Key(seed).publicKey).toEqual(publicKey);
                expect(tonSigner.signTx('TON', seed, message)).toEqual(signature);
                expect(tonSigner.signTx('TON_TESTNET', Buffer.concat([seed, publicKey]), message)).toEqual(signature);
                expect(verifySignature(message, signature, publicKey)).toBe(true);
            }
        }));

    test('a secret key whose halves disagree is refused', () => {
        const secretKey = Buffer.concat([seed, testKey('other').publicKey]);
        expect(() => onRuntime(runtime, () => tonSigner.signTx('TON', secretKey, HASH))).toThrow(
            invalid('privateKey', /second half/),
        );
    });

    test('a key still signs after the caller wipes its seed', () => {
        const copy = Uint8Array.from(seed);
        const key = onRuntime(runtime, () => ed25519Key(copy));
        copy.fill(0);
        expect(key.sign(HASH)).toEqual(testKey('signer').sign(HASH).signature);
    });
});

test("node:crypto makes the signature, and it is @ton/crypto's", () => {
    const spy = jest.spyOn(crypto, 'sign');
    const expected = sign(HASH, keyPairFromSeed(seed).secretKey);
    const viewOfSeed = Uint8Array.from([1, ...seed, 2]).subarray(1, 33);
    expect(tonSigner.signTx('TON', viewOfSeed, HASH)).toEqual(expected);
    expect(spy).toHaveReturnedWith(expected);
    spy.mockRestore();
});

describe.each([
    ['v4R2', 'TON', -239],
    ['v4R2', 'TON_TESTNET', -3],
    ['v5R1', 'TON', -239],
    ['v5R1', 'TON_TESTNET', -3],
] as const)('wallet %s on %s', (version, network, networkGlobalId) => {
    const createWallet = (publicKey: Buffer) =>
        version === 'v4R2'
            ? WalletContractV4.create({ workchain: 0, publicKey })
            : WalletContractV5R1.create({ publicKey, walletId: { networkGlobalId } });

    test("has @ton/ton's address", () => {
        for (const { publicKey } of testKeys('wallets', 5)) {
            expect(tonSigner.address(publicKey, network, { version })).toBe(
                createWallet(publicKey).address.toString({ testOnly: network === 'TON_TESTNET' }),
            );
        }
    });

    test('pays out what was sent to that address, on the signature of its own key only', async () => {
        const keys = await (phraseKeys ??= fromMnemonic(TON_PHRASE, '', 'ed25519'));
        const address = Address.parse(tonSigner.address(keys.publicKey, network, { version, bounceable: false }));
        const payee = testAddress('payee');
        const chain = await createChain();
        await send(chain, { from: testAddress('payer'), to: address, value: toNano(10), bounce: false });

        const wallet = createWallet(keys.publicKey);
        const withdraw = async (privateKey: Buffer) => {
            const body = await wallet.createTransfer({
                seqno: 0,
                timeout: START_TIME + 60,
                sendMode: SendMode.PAY_GAS_SEPARATELY,
                messages: [internal({ to: payee, value: toNano(3), bounce: false })],
                signer: async (transfer: Cell) => tonSigner.signTx(network, privateKey, transfer.hash()),
            });
            return chain.sendMessage(external({ to: address, init: wallet.init, body }));
        };

        await expect(withdraw(seed)).rejects.toMatchObject({ exitCode: version === 'v4R2' ? 35 : 135 });
        const outcome = summarise((await withdraw(keys.privateKey)).transactions[0]);
        expect(outcome).toMatchObject({ exitCode: 0, actionCode: 0 });
        expect((await chain.getContract(payee)).balance).toBe(toNano(3));
        expect((await chain.getContract(address)).balance).toBe(toNano(7) - outcome.fees - outcome.rent);
    });
});

test.each([
    ['EQ', 'TON', undefined],
    ['UQ', 'TON', { bounceable: false }],
    ['kQ', 'TON_TESTNET', {}],
    ['0Q', 'TON_TESTNET', { bounceable: false }],
] as const)('the v4R2 address starts with %s on %s with options %j', (prefix, chain, options) => {
    const address = tonSigner.address(publicKey, chain, options);
    expect(address.slice(0, 2)).toBe(prefix);
    expect(Address.parse(address)).toEqual(WalletContractV4.create({ workchain: 0, publicKey }).address);
});

test.each([
    ['address', [publicKey, 'TRON'], 'chain', /"TON" or "TON_TESTNET"/],
    ['address', [publicKey.subarray(1), 'TON'], 'publicKey', /32 bytes/],
    ['address', [OFF_CURVE_KEY, 'TON'], 'publicKey', /not an ed25519/],
    ['address', [SMALL_ORDER_KEYS[0], 'TON'], 'publicKey', /anyone can sign/],
    ['address', [publicKey, 'TON', 'v5R1'], 'options', /an object/],
    ['address', [publicKey, 'TON', { wallet: 'v5R1' }], 'options', /only version and bounceable/],
    ['address', [publicKey, 'TON', { version: 'v3R2' }], 'options.version', /"v4R2" or "v5R1"/],
    ['address', [publicKey, 'TON', { bounceable: 'false' }], 'options.bounceable', /true or false/],
    ['signTx', ['ton', seed, HASH], 'chain', /"TON" or/],
    ['signTx', ['TON', seed.subarray(1), HASH], 'privateKey', /is 31 bytes/],
    ['signTx', ['TON', Buffer.alloc(65), HASH], 'privateKey', /is 65 bytes/],
    ['signTx', ['TON', seed.toString('hex'), HASH], 'privateKey', /must be bytes/],
    ['signTx', ['TON', seed, Cell.EMPTY], 'payload', /must be bytes/],
])('%s refuses bad input (%#)', (method, args, field, problem) => {
    expect(() => tonSigner[method](...args)).toThrow(invalid(field, problem));
});
