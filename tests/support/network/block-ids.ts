// Block ids as lite_api.tl has them (read in ton-lite-client's dist/schema.d.ts), equal to those of toncenter's API.
import { blockId } from '../../../src/localnet/toncenter/blocks';

export function liteBlockId(workchain: number, seqno: number) {
    const { shard, root_hash, file_hash } = blockId(workchain, seqno) as Record<string, string>;
    const [rootHash, fileHash] = [root_hash, file_hash].map((hash) => Buffer.from(hash, 'base64'));
    return { kind: 'tonNode.blockIdExt' as const, workchain, shard, seqno, rootHash, fileHash };
}
