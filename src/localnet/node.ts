import type { Cell, Message, Transaction } from '@ton/core';
import type { Blockchain } from '@ton/sandbox';
import { VerifierRegistryError } from '../../wrappers/common/errors';
import { unixTime } from '../../wrappers/common/time';
import { withLocalId } from './global-id';
import { History } from './history';
import { LiveBlockchain } from './live-blockchain';

/** A message runs to its end at once, so contracts that answer each other for ever would hang the server. */
const MAX_TRANSACTIONS_PER_MESSAGE = 1000;

/** Keeps a chain between runs. */
export interface ChainStore {
    /** The blocks of earlier runs. */
    readonly blocks: Transaction[][];
    /** Returns once the transactions, and all accounts that have changed, are on disk. */
    save(transactions: Transaction[]): void;
}

/** A sandbox with what a node adds to it: a history, storage, and one request at a time. */
export class LocalNode {
    history = new History();
    private queue: Promise<unknown> = Promise.resolve();
    private seen: { log: Transaction[]; length: number; last?: Transaction };

    constructor(
        readonly blockchain: Blockchain,
        private readonly store?: ChainStore,
    ) {
        store?.blocks.forEach((block) => this.history.addBlock(block));
        this.seen = { log: this.log, length: 0 };
    }

    get now(): number {
        return this.blockchain.now ?? unixTime();
    }

    /** The configuration that clients are given. */
    get config(): Cell {
        const { blockchain } = this;
        return withLocalId(blockchain instanceof LiveBlockchain ? blockchain.servedConfig : blockchain.config);
    }

    /** Runs `task` after all earlier ones. What it changed is recorded before anyone learns its result. */
    inTurn<T>(task: () => T | Promise<T>): Promise<T> {
        const result = this.queue.then(async () => {
            // The chain's owner may have used it directly.
            this.record();
            try {
                return await task();
            } finally {
                this.record();
            }
        });
        this.queue = result.catch(() => undefined);
        return result;
    }

    /** Runs a message and all that follows from it. Call it in turn. */
    async deliver(message: Message): Promise<void> {
        // In a queue of its own, so that nothing is left over for the next message if this one is cut short.
        const steps = await this.blockchain.sendMessageIter(message, { allowParallel: true });
        for (let count = 1; !(await steps.next()).done; count++) {
            if (count > MAX_TRANSACTIONS_PER_MESSAGE) {
                throw new VerifierRegistryError(
                    `The message caused over ${MAX_TRANSACTIONS_PER_MESSAGE} transactions; the rest were dropped`,
                );
            }
        }
    }

    /** The sandbox's own list. Its public way to it, `snapshot()`, copies every account. */
    private get log(): Transaction[] {
        return this.blockchain['transactions'];
    }

    private record(): void {
        const { log, seen } = this;
        // `loadFrom` replaces the list, and `getTransactions` reverses it in place.
        if (log !== seen.log) {
            this.history = new History();
        }
        const hasOnlyGrown = log === seen.log && log[seen.length - 1] === seen.last;
        const transactions = log
            .slice(hasOnlyGrown ? seen.length : 0)
            .filter((transaction) => !this.history.find(transaction.hash()))
            .sort((a, b) => Number(a.lt - b.lt));
        this.store?.save(transactions);
        this.history.addBlock(transactions);
        this.seen = { log, length: log.length, last: log.at(-1) };
    }
}
