import { entropyToMnemonic, mnemonicToSeed } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english';
import { deriveEd25519Path, keyPairFromSeed, mnemonicToPrivateKey } from '@ton/crypto';
import { WalletContractV4 } from '@ton/ton';
import { walletFromEnvironment } from '../../src/chain/wallet/wallet';
import { fromMnemonic } from '../../src/signer';
import { TON_PHRASE } from '../signer/phrases';

const BIP39 = entropyToMnemonic(Buffer.alloc(16, 0x7f), wordlist);
/** Random words that `mnemonicValidate` of @ton/crypto accepts with the password. It holds nothing. */
const LOCKED =
    'crouch endless twin dial income green pattern camp region stairs service alpha profit dutch betray only unfair promote save pepper acquire square oven forest';
const PASSWORD = 'open sesame';

const addressOf = ({ publicKey }) => WalletContractV4.create({ workchain: 0, publicKey }).address.toRawString();
const asBlueprint = async (phrase: string, password?: string) =>
    addressOf(await mnemonicToPrivateKey(phrase.split(' '), password));

async function open(WALLET_MNEMONIC: string, variables = {}) {
    const { address, warnings } = await walletFromEnvironment('testnet', {
        WALLET_MNEMONIC,
        WALLET_VERSION: 'v4r2',
        ...variables,
    });
    return { address: address.toRawString(), warnings };
}

test.each([
    [BIP39, /BIP-39 phrase.*WALLET_MNEMONIC_TYPE=bip39/],
    [LOCKED, /with a password.*WALLET_MNEMONIC_PASSWORD/],
])(
    "another kind of phrase keeps Blueprint's address, and its kind and variable are named (%#)",
    async (phrase, warning) => {
        expect(await open(phrase)).toEqual({
            address: await asBlueprint(phrase),
            warnings: [expect.stringMatching(warning)],
        });
    },
);

test.each(['', PASSWORD])(
    "a BIP-39 phrase gives the key at m/44'/607'/0', with the passphrase %j",
    async (password) => {
        const seed = await deriveEd25519Path(Buffer.from(await mnemonicToSeed(BIP39, password)), [44, 607, 0]);
        const variables = { WALLET_MNEMONIC_TYPE: ' BIP-39', WALLET_MNEMONIC_PASSWORD: password };
        expect(await open(BIP39, variables)).toEqual({ address: addressOf(keyPairFromSeed(seed)), warnings: [] });
    },
);

test('a TON phrase with its password gives the key that @ton/crypto does', async () => {
    const address = await asBlueprint(LOCKED, PASSWORD);
    expect(await open(LOCKED, { WALLET_MNEMONIC_PASSWORD: PASSWORD })).toEqual({ address, warnings: [] });
    await expect(fromMnemonic(LOCKED, '', 'ed25519')).rejects.toThrow('with a password');
});

test.each([
    [LOCKED, { WALLET_MNEMONIC_PASSWORD: 'open barley' }, 'is not the password'],
    [TON_PHRASE, { WALLET_MNEMONIC_TYPE: 'bip39' }, 'is a TON phrase, not a BIP-39 one'],
    [TON_PHRASE, { WALLET_MNEMONIC_TYPE: 'ledger' }, 'must be ton or bip39'],
])('variables that do not fit the phrase are refused (%#)', (phrase, variables, reason) =>
    expect(open(phrase, variables)).rejects.toThrow(reason),
);

test.each([
    ['WALLET_MNEMONIC_PASSWORD', 'v4r2'],
    ['SUBWALLET_NUMBER', 'v4r2'],
    ['WALLET_NETWORK_ID', 'v3r2'],
    ['WALLET_ID', 'v5r1'],
    ['WALLET_ID', 'v2r2'],
])('%s changes nothing for a %s wallet, and is warned of', async (name, WALLET_VERSION) => {
    const { address } = await open(TON_PHRASE, { WALLET_VERSION });
    const warnings = [expect.stringContaining(`${name} has no effect`)];
    expect(await open(TON_PHRASE, { WALLET_VERSION, [name]: '7' })).toEqual({ address, warnings });
});

test('a TON phrase gives the same key on a page without Web Crypto', async () => {
    const { publicKey } = await mnemonicToPrivateKey(TON_PHRASE.split(' '));
    const subtle = jest.spyOn(globalThis.crypto, 'subtle', 'get').mockReturnValue(undefined);
    const derived = await fromMnemonic(TON_PHRASE, '', 'ed25519').finally(() => subtle.mockRestore());
    expect(derived.publicKey).toEqual(publicKey);
});
