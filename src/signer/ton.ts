import { checkPublicKey } from '../../wrappers/common/ed25519';
import { checkAnyBytes, checkChoice, checkOptions } from './checks';
import { ed25519Key } from './ed25519';
import type { Signer } from './signer';
import { type TonChain, WALLET_VERSIONS, walletAddress, type WalletVersion } from './ton-wallets';

/**
 * Which wallet of a key, and how to write its address.
 * @example const options: TonAddressOptions = { version: 'v5R1', bounceable: false };
 */
export interface TonAddressOptions {
    /** The wallet contract; `'v4R2'` by default. */
    version?: WalletVersion;
    /** True by default. Fund a wallet that is not deployed yet at its non-bounceable address. */
    bounceable?: boolean;
}

const CHAINS: TonChain[] = ['TON', 'TON_TESTNET'];

/**
 * Gives the address of a key's wallet contract, and signs with ed25519. A wallet expects the signature of a
 * cell's hash, so that hash is the payload.
 * @example
 * const address = tonSigner.address(publicKey, 'TON', { bounceable: false }); // UQ...
 * const signature = tonSigner.signTx('TON', privateKey, transfer.hash());
 */
export const tonSigner: Signer<TonChain, TonAddressOptions> = {
    address(publicKey, chain, options = {}) {
        checkChoice('chain', chain, CHAINS);
        checkOptions(options, ['version', 'bounceable']);
        const { version = 'v4R2', bounceable = true } = options;
        checkChoice('options.version', version, WALLET_VERSIONS);
        checkChoice('options.bounceable', bounceable, [true, false]);
        const address = walletAddress(version, checkPublicKey('publicKey', publicKey), chain);
        return address.toString({ bounceable, testOnly: chain === 'TON_TESTNET' });
    },

    signTx(chain, privateKey, payload) {
        checkChoice('chain', chain, CHAINS);
        return ed25519Key(privateKey).sign(checkAnyBytes('payload', payload));
    },
};
