// Each workchain is one shard, and the two make their blocks in step.
import type { Transaction } from '@ton/core';
import { accountOf } from '../history';
import type { LocalNode } from '../node';
import { standInHash } from '../stand-in-hash';
import { integerParam, type Params } from './params';
import { LiteServerError } from './refusals';

export const MASTERCHAIN = -1;
const BASECHAIN = 0;
const WHOLE_SHARD = -(2n ** 63n);
/** Says that an entry has its account, logical time and hash. */
const SHORT_ID_MODE = 135;

export function blockId(workchain: number, seqno: number): object {
    return {
        '@type': 'ton.blockIdExt',
        workchain,
        shard: String(WHOLE_SHARD),
        seqno,
        root_hash: blockHash('root', workchain, seqno),
        file_hash: blockHash('file', workchain, seqno),
    };
}

export function getMasterchainInfo({ history }: LocalNode): object {
    return {
        '@type': 'blocks.masterchainInfo',
        last: blockId(MASTERCHAIN, history.seqno),
        state_root_hash: blockHash('state', MASTERCHAIN, history.seqno),
        init: { ...blockId(MASTERCHAIN, 0), shard: '0' },
    };
}

export function shards(node: LocalNode, params: Params): object {
    const seqno = Number(integerParam(params, 'seqno'));
    findBlock(node, MASTERCHAIN, WHOLE_SHARD, seqno);
    return { '@type': 'blocks.shards', shards: [blockId(BASECHAIN, seqno)] };
}

/** Always the whole block. */
export function getBlockTransactions(node: LocalNode, params: Params): object {
    const workchain = Number(integerParam(params, 'workchain'));
    const seqno = Number(integerParam(params, 'seqno'));
    const transactions = findBlock(node, workchain, integerParam(params, 'shard'), seqno);
    return {
        '@type': 'blocks.transactions',
        id: blockId(workchain, seqno),
        req_count: Number(integerParam(params, 'count', 40n)),
        incomplete: false,
        transactions: transactions
            .toSorted((a, b) => Number(a.address - b.address || a.lt - b.lt))
            .map((transaction) => ({
                '@type': 'blocks.shortTxId',
                mode: SHORT_ID_MODE,
                account: accountOf(transaction).toRawString(),
                lt: String(transaction.lt),
                hash: transaction.hash().toString('base64'),
            })),
    };
}

function findBlock({ history }: LocalNode, workchain: number, shard: bigint, seqno: number): Transaction[] {
    const block = history.block(seqno);
    if (!block || ![MASTERCHAIN, BASECHAIN].includes(workchain) || BigInt.asIntN(64, shard) !== WHOLE_SHARD) {
        const name = `(${workchain},${BigInt.asUintN(64, shard).toString(16)},${seqno})`;
        throw new LiteServerError(`block ${name} is not in db`, 'NOTREADY');
    }
    return block.filter((transaction) => accountOf(transaction).workChain === workchain);
}

/** The sandbox builds no blocks, so there is nothing real to hash. */
function blockHash(kind: string, workchain: number, seqno: number): string {
    return standInHash(kind, workchain, seqno).toString('base64');
}
