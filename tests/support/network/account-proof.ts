// The proof that comes with an account, from which clients take its last transaction. Held against
// finish_getAccountState in ton-blockchain/ton, validator/impl/liteserver.cpp, and @ton/core's loadShardStateUnsplit.
// It has the real shape, and proves nothing: there is no block whose hash it could lead to.
import {
    Address,
    beginCell,
    Cell,
    convertToMerkleProof,
    Dictionary,
    ShardAccountRefValue,
    storeShardIdent,
} from '@ton/core';
import { bagOfCells } from './bag-of-cells';
import { Ledger } from './ledger';

const SHARD_STATE_TAG = 0x9023afe2;
const MAINNET_ID = -239;

export function accountProof(ledger: Ledger, seqno: number, address: Address) {
    const accounts = Dictionary.empty(Dictionary.Keys.Buffer(32), ShardAccountRefValue);
    const shardAccount = ledger.accountAt(seqno, address);
    if (shardAccount) {
        const depthBalanceInfo = { splitDepth: 0, balance: shardAccount.account.storage.balance };
        accounts.set(address.hash, { depthBalanceInfo, shardAccount });
    }
    const state = beginCell()
        .storeUint(SHARD_STATE_TAG, 32)
        .storeInt(MAINNET_ID, 32)
        .store(storeShardIdent({ shardPrefixBits: 0, workchainId: address.workChain, shardPrefix: 0n }))
        .storeUint(seqno, 32)
        .storeUint(0, 32) // vert_seq_no
        .storeUint(ledger.timeOf(seqno), 32)
        .storeUint(ledger.ltOf(seqno + 1) - 1n, 64)
        .storeUint(seqno, 32) // min_ref_mc_seqno
        .storeRef(Cell.EMPTY) // out_msg_queue_info
        .storeBit(false) // before_split
        .storeRef(beginCell().storeDict(accounts))
        .storeRef(Cell.EMPTY) // totals and libraries
        .storeBit(false) // custom
        .endCell();
    const blockHeader = Cell.EMPTY;
    return bagOfCells([blockHeader, state].map(convertToMerkleProof));
}
