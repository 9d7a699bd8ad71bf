import type { Address, Transaction } from '@ton/core';
import type { ChainClient } from '../../../wrappers/common/prices';
import { parsePublication } from '../../../wrappers/sources/payload';
import { ChainNode } from '../../chain/node/chain-node';
import { receiptOf } from '../../chain/outcome/receipt';

export interface Publication {
    codeHash: Buffer;
    verifierId: bigint;
    time: number;
}

const LOOKED_AT = 30;

/** Those that the registry passed on to their items in its last transactions, newest first. It takes one request. */
export async function latestPublications(client: ChainClient, sourcesRegistry: Address): Promise<Publication[]> {
    const transactions =
        client instanceof ChainNode
            ? await client.latestTransactions(sourcesRegistry, { limit: LOOKED_AT, afterLt: 0n })
            : [];
    return transactions.flatMap(publicationIn);
}

/** Anyone can send such a body, and the registry takes it only from the verifier registry. */
function publicationIn(transaction: Transaction): Publication[] {
    try {
        const { info, body } = transaction.inMessage ?? {};
        const { exitCode, sent } = receiptOf(transaction);
        const payload =
            info?.type === 'internal' && !info.bounced && exitCode === 0 && sent.length > 0 ? body?.refs[1] : undefined;
        return payload ? [{ ...parsePublication(payload), time: transaction.now }] : [];
    } catch {
        return [];
    }
}
