// What a wallet has been paid. Clients name a payment by its hash alone, which only an indexer could look up.
import type { Address, Transaction } from '@ton/core';
import { unixTime } from '../../../wrappers/common/time';
import type { Connection } from '../../chain/node/connection';
import { MissingHistoryError } from '../../chain/node/errors';
import { History } from '../../chain/node/history';
import { toHex } from '../../input/bytes';
import { sleep } from '../../input/sleep';
import { commentOf } from '../../registry/quorum/comment';

export interface Payment {
    /** Of the wallet's transaction, in hex. */
    hash: string;
    /** Says what it is for. */
    comment: string;
    time: number;
}

export type Unusable = 'invalid' | 'insufficient';

const [MAX_READ, MAX_KEPT] = [2000, 10_000];
const MAX_AGE_SECONDS = 30 * 86_400;
/** A node that lacks what came before so old a transaction has dropped it, and is not merely behind. */
const SETTLED_SECONDS = 600;
const MAX_COMMENT_LENGTH = 100;
const PAUSE_MS = 1000;

export class Inbox {
    /** Kept apart, so that dust cannot push a payment out. */
    private readonly payments = new Map<string, Payment>();
    private readonly others = new Map<string, Unusable>();
    private readUpTo = 0n;
    private reading?: Promise<void>;

    constructor(
        private readonly connection: Connection,
        readonly wallet: Address,
        private readonly price: bigint,
    ) {}

    byHash(hash: string): Payment | Unusable | undefined {
        return this.payments.get(hash) ?? this.others.get(hash);
    }

    all(): Payment[] {
        return [...this.payments.values()];
    }

    /** Callers share a reading, and one that has just ended, so strangers cannot use up the node's requests. */
    refresh(): Promise<void> {
        this.reading ??= this.read().finally(() => void sleep(PAUSE_MS).then(() => (this.reading = undefined)));
        return this.reading;
    }

    private async read(): Promise<void> {
        const node = this.connection.client.forPolling();
        const { last } = await node.account(this.wallet);
        const found: Transaction[] = [];
        const isEnough = (each: Transaction) => found.push(each) >= MAX_READ || ageOf(each) > MAX_AGE_SECONDS;
        try {
            await new History(node).find(this.wallet, { last, afterLt: this.readUpTo }, isEnough);
        } catch (error) {
            if (!(error instanceof MissingHistoryError)) {
                throw error;
            }
            if (!found.some((each) => ageOf(each) > SETTLED_SECONDS)) {
                return;
            }
        } finally {
            // What was read counts, even if the rest must be read again.
            found.toReversed().forEach((transaction) => this.note(transaction));
        }
        this.readUpTo = found[0]?.lt ?? this.readUpTo;
    }

    private note(transaction: Transaction): void {
        const hash = toHex(transaction.hash());
        const received = receivedIn(transaction);
        if (received && received.amount >= this.price) {
            keep(this.payments, hash, { hash, comment: received.comment, time: transaction.now });
        } else {
            keep(this.others, hash, received ? 'insufficient' : 'invalid');
        }
    }
}

/** `null` unless coins came with a comment, and stayed. */
function receivedIn({ inMessage, description }: Transaction): { amount: bigint; comment: string } | null {
    if (inMessage?.info.type !== 'internal' || description.type !== 'generic') {
        return null;
    }
    const { bounce, bounced, value } = inMessage.info;
    const comment = commentOf(inMessage.body);
    return bounced || (bounce && description.aborted) || !comment || comment.length > MAX_COMMENT_LENGTH
        ? null
        : { amount: value.coins, comment };
}

function ageOf({ now }: Transaction): number {
    return unixTime() - now;
}

function keep<T>(kept: Map<string, T>, hash: string, value: T): void {
    if (kept.set(hash, value).size > MAX_KEPT) {
        kept.delete(kept.keys().next().value as string);
    }
}
