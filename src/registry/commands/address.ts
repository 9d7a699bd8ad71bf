import { existsSync } from 'node:fs';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { formatWalletAddress } from '../../input/address';
import { decodeBytes, toHex } from '../../input/bytes';
import { type Network, parseNetwork } from '../../input/network';
import { readKeyFile } from '../../signer/key-file/key-file';
import { tonSigner } from '../../signer/ton';
import { fieldLines, type Output } from '../../terminal/output';

export async function address(output: Output, key: string | undefined, options: { network?: string }): Promise<void> {
    if (key === undefined) {
        return showOwnWallet(output, parseNetwork('--network', options.network));
    }
    if (existsSync(key)) {
        return showKeyFile(output, key);
    }
    const publicKey = decodeBytes(key);
    if (publicKey?.length !== 32) {
        // The text is not repeated: someone will paste a mnemonic here.
        throw new InvalidInputError(
            'key',
            'is neither a file that exists nor a public key of 32 bytes in hex or base64',
        );
    }
    showWallets(output, publicKey, parseNetwork('--network', options.network));
}

/** A backend's key has no wallet, so no address is shown to which coins might be sent. */
function showKeyFile(output: Output, file: string): void {
    const { network, encrypted, ...key } = readKeyFile(file);
    const publicKey = toHex(key.publicKey);
    const lines = fieldLines({ 'Public key': publicKey, Network: network, Passphrase: encrypted ? 'yes' : 'no' });
    output.result({ network, publicKey, encrypted }, lines);
}

function showWallets(output: Output, publicKey: Buffer, network: Network): void {
    const chain = network === 'mainnet' ? 'TON' : 'TON_TESTNET';
    const wallets = {
        v4R2: tonSigner.address(publicKey, chain, { version: 'v4R2', bounceable: false }),
        v5R1: tonSigner.address(publicKey, chain, { version: 'v5R1', bounceable: false }),
    };
    output.result({ network, publicKey: toHex(publicKey), wallets }, fieldLines(wallets));
}

async function showOwnWallet(output: Output, network: Network): Promise<void> {
    const { walletFromEnvironment } = await import('../../chain/wallet');
    const wallet = await walletFromEnvironment(network);
    if (!wallet) {
        throw new InvalidInputError('key', 'is needed: give a key file or a public key, or set WALLET_MNEMONIC');
    }
    output.note(...wallet.warnings);
    const address = formatWalletAddress(wallet.address, network);
    output.result({ network, address }, [address]);
}
