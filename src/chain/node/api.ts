import type { Address, Cell, ContractState, Transaction, TupleItem, TupleReader } from '@ton/core';

export interface TransactionId {
    lt: bigint;
    hash: Buffer;
}

/** An account as one block has it. */
export interface AccountAnswer extends ContractState {
    /** The number of the masterchain block, if the API tells. */
    block?: number;
    /** The Unix time of the block. The local time, for an API that does not tell. */
    blockTime: number;
    /** The Unix time by the server's own clock, if the API tells. */
    serverTime?: number;
}

export interface GetterAnswer {
    block?: number;
    exitCode: number;
    stack: TupleReader;
}

export interface PageQuery {
    from: TransactionId;
    limit: number;
    /** The node need not give transactions at or before this logical time. */
    afterLt?: bigint;
    /** Ask an archive node, where the API has a way to. */
    archival?: boolean;
}

/** What the product asks of a node, in one form for every kind of client. Nothing here is paced or repeated. */
export interface NodeApi {
    account(address: Address): Promise<AccountAnswer>;
    runGetter(address: Address, name: string, args: TupleItem[]): Promise<GetterAnswer>;
    /** Newest first, beginning with `from`. */
    transactions(address: Address, query: PageQuery): Promise<Transaction[]>;
    /** The newest ones, without first asking for the account. Left out if the API has no way to. */
    latestTransactions?(address: Address, query: Pick<PageQuery, 'limit' | 'afterLt'>): Promise<Transaction[]>;
    /** Sends an external message. */
    send(message: Cell): Promise<void>;
    /** Those of the libraries that the chain has. Left out if the API has no way to ask. */
    libraries?(hashes: Buffer[]): Promise<Cell[]>;
}
