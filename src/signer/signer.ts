/**
 * A chain that one of the signers serves.
 * @example const chain: Chain = 'TON_TESTNET';
 */
export type Chain = 'TON' | 'TON_TESTNET' | 'TRON';

/**
 * A chain's addresses and signatures, as pure functions: a signer keeps no key and calls no network.
 * @example const signers: Record<Chain, Signer> = { TON: tonSigner, TON_TESTNET: tonSigner, TRON: tronSigner };
 */
export interface Signer<OwnChain extends Chain = Chain, Options = never> {
    /** The address of the account that `publicKey` controls. */
    address(publicKey: Uint8Array, chain: OwnChain, options?: Options): string;
    /** The signature that `chain` expects for `payload`. */
    signTx(chain: OwnChain, privateKey: Uint8Array, payload: Uint8Array): Buffer;
}
