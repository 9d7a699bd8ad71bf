import type { Address, Transaction } from '@ton/core';
import { TonClient } from '@ton/ton';
import type { NodeClient } from './connection';
import { NodeError } from './retry';

/** Where an account's history ends. */
export interface Head {
    last: { lt: bigint; hash: Buffer } | null;
    /** The Unix time up to which the node knows the chain. The local time, for an API that does not tell. */
    now: number;
}

const PAGE = 16;

export async function readHead(client: NodeClient, account: Address): Promise<Head> {
    if (!(client instanceof TonClient)) {
        return { last: (await client.provider(account).getState()).last, now: Math.floor(Date.now() / 1000) };
    }
    const { lastTransaction: last, timestampt: now } = await client.getContractState(account);
    return { last: last && { lt: BigInt(last.lt), hash: Buffer.from(last.hash, 'base64') }, now };
}

/** Looks for a transaction after a logical time. It can be asked again and again, and reads each one once. */
export class HistorySearch {
    constructor(
        private readonly client: NodeClient,
        private readonly account: Address,
        private afterLt: bigint,
        private readonly matches: (transaction: Transaction) => boolean,
    ) {}

    /** The earliest match, and the head as of which that holds. */
    async poll(): Promise<Head & { found: Transaction | null }> {
        const head = await readHead(this.client, this.account);
        let found: Transaction | null = null;
        for (let cursor = head.last; cursor && cursor.lt > this.afterLt;) {
            const { lt, hash } = cursor;
            const page = await this.client.provider(this.account).getTransactions(this.account, lt, hash, PAGE);
            const oldest = page.at(-1);
            // A gap must not pass for proof that nothing was paid.
            if (!oldest || page[0]?.lt !== lt) {
                throw new NodeError(`The node lacks part of the history of ${this.account.toRawString()}`);
            }
            found = page.findLast((each) => each.lt > this.afterLt && this.matches(each)) ?? found;
            const previousHash = Buffer.from(oldest.prevTransactionHash.toString(16).padStart(64, '0'), 'hex');
            cursor = { lt: oldest.prevTransactionLt, hash: previousHash };
        }
        if (!found && head.last && head.last.lt > this.afterLt) {
            this.afterLt = head.last.lt;
        }
        return { ...head, found };
    }
}
