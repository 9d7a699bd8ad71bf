import { type Address, fromNano } from '@ton/core';
import { existsSync } from 'node:fs';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { formatAddress, formatWalletAddress, parseAddress } from '../../input/address';
import { decodeBytes, toHex } from '../../input/bytes';
import { type Network, parseNetwork } from '../../input/network';
import { unusedSettings } from '../../input/no-effect';
import { readKeyFile } from '../../signer/key-file/key-file';
import { tonSigner } from '../../signer/ton';
import type { NetworkOptions } from '../../terminal/options';
import { fieldLines, type Output } from '../../terminal/output';

type Options = NetworkOptions & { offline?: true };

export async function address(output: Output, key: string | undefined, options: Options): Promise<void> {
    if (key === undefined) {
        return showOwnWallet(output, options);
    }
    if (existsSync(key)) {
        return showKeyFile(output, key, options);
    }
    const bytes = decodeBytes(key);
    if (bytes?.length === 32) {
        return showWallets(output, bytes, options);
    }
    if (/^\s*(-?\d+:\w+|[\w+/-]{48})\s*$/.test(key)) {
        return showAddress(output, key, options);
    }
    // The text is not repeated: someone will paste a mnemonic here.
    throw new InvalidInputError(
        'key',
        'is neither a file that exists nor a public key of 32 bytes in hex or base64, nor an address',
    );
}

/** A backend's key has no wallet, so no address is shown to which coins might be sent. */
function showKeyFile(output: Output, file: string, options: Options): void {
    const { network, encrypted, ...key } = readKeyFile(file);
    const isOther = options.network !== undefined && options.network.trim().toLowerCase() !== network;
    output.note(...unusedSettings({ '--network': isOther }, `this key is for ${network}`));
    const publicKey = toHex(key.publicKey);
    const lines = fieldLines({ 'Public key': publicKey, Network: network, Passphrase: encrypted ? 'yes' : 'no' });
    output.result({ network, publicKey, encrypted }, lines);
}

async function showWallets(output: Output, publicKey: Buffer, options: Options): Promise<void> {
    const network = networkOf(options);
    const chain = network === 'mainnet' ? 'TON' : 'TON_TESTNET';
    const wallets = {
        v4R2: tonSigner.address(publicKey, chain, { version: 'v4R2', bounceable: false }),
        v5R1: tonSigner.address(publicKey, chain, { version: 'v5R1', bounceable: false }),
    };
    output.early(...fieldLines(wallets));
    const balance = (version: keyof typeof wallets) =>
        balanceOf(output, parseAddress(version, wallets[version], network), options, `Balance of ${version}`);
    const v4R2 = await balance('v4R2');
    const balances = v4R2 === undefined ? undefined : { v4R2, v5R1: await balance('v5R1') };
    output.result({ network, publicKey: toHex(publicKey), wallets, balances }, []);
}

async function showAddress(output: Output, text: string, options: Options): Promise<void> {
    const network = networkOf(options);
    const account = parseAddress('address', text, network);
    const [address, bounceable, raw] = [
        formatWalletAddress(account, network),
        formatAddress(account, network),
        account.toRawString(),
    ];
    output.early(address);
    output.result({ network, address, bounceable, raw, balance: await balanceOf(output, account, options) }, []);
}

async function showOwnWallet(output: Output, options: Options): Promise<void> {
    const network = networkOf(options);
    const { walletFromEnvironment } = await import('../../chain/wallet/wallet');
    const wallet = await walletFromEnvironment(network);
    if (!wallet) {
        throw new InvalidInputError('key', 'is needed: give a key file or a public key, or set WALLET_MNEMONIC');
    }
    output.note(...wallet.warnings);
    const address = formatWalletAddress(wallet.address, network);
    output.early(address);
    output.result({ network, address, balance: await balanceOf(output, wallet.address, options) }, []);
}

function networkOf({ network }: Options): Network {
    return parseNetwork('--network', network);
}

/** It goes to standard error, since scripts take all of standard output for the address. */
async function balanceOf(
    output: Output,
    account: Address,
    options: Options,
    label = 'Balance',
): Promise<bigint | undefined> {
    if (options.offline) {
        return undefined;
    }
    const { glance } = await import('../../chain/node/glance');
    const found = await glance(options, (client) => client.account(account));
    if ('failure' in found) {
        output.note(`The balance is unknown. ${found.failure}. Add --offline not to ask.`);
        return undefined;
    }
    output.note(`${label}: ${fromNano(found.answer.balance)} TON`);
    return found.answer.balance;
}
