export type { Curve, KeyPair } from './derivation';
export { fromMnemonic } from './mnemonic';
export type { Chain, Signer } from './signer';
export { type TonAddressOptions, tonSigner } from './ton';
export { tronSigner } from './tron';
