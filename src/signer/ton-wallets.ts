import { sha256 } from '@noble/hashes/sha2';
import { Address, beginCell, type Cell } from '@ton/core';

export type TonChain = 'TON' | 'TON_TESTNET';
export type WalletVersion = 'v4R2' | 'v5R1';

/** An address depends on the wallet's code only through its hash and depth, so the code is not needed here. */
interface Wallet {
    codeHash: string;
    codeDepth: number;
    initialData(publicKey: Buffer, chain: TonChain): Cell;
}

const V4_WALLET_ID = 698983191;
/** A client's wallet in the basechain, version v5R1, subwallet 0. XORed with the global id, it is the wallet id. */
const V5_CONTEXT = 1 << 31;
const GLOBAL_IDS = { TON: -239, TON_TESTNET: -3 };

const WALLETS: Record<WalletVersion, Wallet> = {
    v4R2: {
        codeHash: 'feb5ff6820e2ff0d9483e7e0d62c817d846789fb4ae580c878866d959dabd5c0',
        codeDepth: 7,
        initialData: (publicKey) =>
            beginCell()
                .storeUint(0, 32) // seqno
                .storeUint(V4_WALLET_ID, 32)
                .storeBuffer(publicKey)
                .storeDict(null) // plugins
                .endCell(),
    },
    v5R1: {
        codeHash: '20834b7b72b112147e1b2fb457b84e74d1a30f04f737d4f62a668e9552d2b72f',
        codeDepth: 6,
        initialData: (publicKey, chain) =>
            beginCell()
                .storeBit(true) // signatures are allowed
                .storeUint(0, 32) // seqno
                .storeInt(GLOBAL_IDS[chain] ^ V5_CONTEXT, 32)
                .storeBuffer(publicKey)
                .storeDict(null) // extensions
                .endCell(),
    },
};

export const WALLET_VERSIONS = Object.keys(WALLETS);

/** A StateInit of code and data: two references, one partly filled byte, and in it the bits 00110, padded. */
const STATE_INIT_HEAD = [0x02, 0x01, 0b00110_100];

/** The hash of the wallet's StateInit cell: of its head, its references' 16-bit depths, and their hashes. */
export function walletAddress(version: WalletVersion, publicKey: Buffer, chain: TonChain): Address {
    const wallet = WALLETS[version];
    const data = wallet.initialData(publicKey, chain);
    const representation = Buffer.concat([
        Buffer.from(STATE_INIT_HEAD),
        Buffer.from([0, wallet.codeDepth, 0, data.depth()]),
        Buffer.from(wallet.codeHash, 'hex'),
        data.hash(),
    ]);
    return new Address(0, Buffer.from(sha256(representation)));
}
