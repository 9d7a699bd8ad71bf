// Reading an account's transactions from a node that may have no archive.
import { Address, type ContractState, type Transaction } from '@ton/core';
import { bigIntToBytes } from '../../../wrappers/common/cells';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import type { PageQuery, TransactionId } from './api';
import type { ChainNode } from './chain-node';
import { MissingHistoryError, NodeError } from './errors';
import { BRIEF, ONCE, PATIENT } from './retry';

export const PAGE = 16;
/** It has a transaction in every masterchain block of a real network. */
const ELECTOR = new Address(-1, Buffer.alloc(32, 0x33));

/** Reads transactions, each at most once, and never one older than it must. */
export class History {
    private readonly known = new Map<string, Transaction>();
    private readonly latest = new Map<string, Transaction[]>();

    constructor(private readonly node: ChainNode) {}

    /** The latest match among an account's transactions after `afterLt`, up to `last`. A gap is an error, not a miss. */
    async find(
        account: Address,
        { last, afterLt }: { last: TransactionId | null; afterLt: bigint },
        matches: (transaction: Transaction) => boolean,
    ): Promise<Transaction | null> {
        // Toncenter fails a whole page that reaches back to what it has dropped, so only a page of one is sure to work.
        // It is also enough unless the account is busy.
        let pagesWork = true;
        for (let from = last, reads = 0; from && from.lt > afterLt;) {
            if (!this.has(from) && reads++ > 0 && pagesWork) {
                pagesWork = await this.tryToRead(account, { from, limit: PAGE, afterLt });
            }
            const transaction = await this.one(account, from);
            if (matches(transaction)) {
                return transaction;
            }
            from = { lt: transaction.prevTransactionLt, hash: bigIntToBytes(transaction.prevTransactionHash) };
        }
        return null;
    }

    /** A match among the `limit` newest after `afterLt`, in one request at most. A miss shows nothing. */
    async findInLatest(
        account: Address,
        query: { limit: number; afterLt: bigint },
        matches: (transaction: Transaction) => boolean,
    ): Promise<Transaction | undefined> {
        const among = () =>
            this.latest.get(account.toRawString())?.find((each) => each.lt > query.afterLt && matches(each));
        if (!among()) {
            const page = await this.node.latestTransactions(account, query);
            this.latest.set(account.toRawString(), page);
            this.keep(page);
        }
        return among();
    }

    /** Whether the account has not existed all the time since `afterLt`. Deleting it deletes its history too. */
    async isAbsentOrNew(account: Address, range: { last: TransactionId | null; afterLt: bigint }): Promise<boolean> {
        return !range.last || (await this.find(account, range, (each) => each.prevTransactionLt === 0n)) !== null;
    }

    /** One transaction, from an archive if the ordinary nodes have dropped it and there is one. */
    async one(account: Address, from: TransactionId, policy = BRIEF): Promise<Transaction> {
        const query = { from, limit: 1 };
        try {
            if (!this.has(from)) {
                this.keep(await this.node.transactions(account, query, policy));
            }
        } catch (error) {
            const isOld = error instanceof MissingHistoryError;
            if (!isOld || !(await this.tryToRead(account, { ...query, archival: true }))) {
                throw error;
            }
        }
        const transaction = this.known.get(from.hash.toString('hex'));
        if (!transaction) {
            throw new MissingHistoryError(`The node lacks part of the history of ${account.toRawString()}`);
        }
        return transaction;
    }

    private async tryToRead(account: Address, query: PageQuery): Promise<boolean> {
        try {
            this.keep(await this.node.transactions(account, query, ONCE));
        } catch (error) {
            if (!(error instanceof NodeError)) {
                throw error;
            }
        }
        return this.has(query.from);
    }

    private has({ hash }: TransactionId): boolean {
        return this.known.has(hash.toString('hex'));
    }

    private keep(page: Transaction[]): void {
        page.forEach((transaction) => this.known.set(transaction.hash().toString('hex'), transaction));
    }
}

/** `null` if the node cannot give it, as one without an archive cannot for a quiet account. */
export async function lastTransaction(
    node: ChainNode,
    account: Address,
    { last }: ContractState,
): Promise<Transaction | null> {
    return last && new History(node).one(account, last).catch(() => null);
}

/** Refuses a node that could not show what a payment did. One that has only dropped old transactions can. */
export async function requireHistory(node: ChainNode, payer: Address): Promise<void> {
    const read = async (account: Address, policy = BRIEF) => {
        const { last } = await node.account(account);
        if (last && (await node.transactions(account, { from: last, limit: 1 }, policy)).length === 0) {
            throw new MissingHistoryError(`The node lacks part of the history of ${account.toRawString()}`);
        }
    };
    const patiently = (account: Address) => read(account, PATIENT);
    try {
        await read(payer).catch((error: unknown) => patiently(error instanceof MissingHistoryError ? ELECTOR : payer));
    } catch (error) {
        throw new VerifierRegistryError(
            `This node does not give transactions, so a payment could not be followed. Nothing was sent. ` +
                `Use another endpoint. ${(error as Error).message}`,
        );
    }
}
