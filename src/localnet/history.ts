import { Address, type Message, type Transaction } from '@ton/core';
import { bigIntToBytes, messageCell } from '../../wrappers/common/cells';

const LT_PER_BLOCK = 1_000_000n;

/** Every transaction so far, in blocks, and indexed in each way that the API looks for one. */
export class History {
    /** The logical time at which the latest block ends. */
    lastLt = 0n;
    private readonly places = new Set<string>();
    private readonly blocks: Transaction[][] = [[]];
    private readonly byHash = new Map<string, Transaction>();
    private readonly senders = new Map<string, Transaction>();
    private readonly receivers = new Map<string, Transaction>();
    private readonly externals = new Set<string>();

    /** The number of the latest block. The first is 1, and is empty. */
    get seqno(): number {
        return this.blocks.length;
    }

    addBlock(transactions: Transaction[]): void {
        if (transactions.length > 0) {
            this.blocks.push(transactions);
            transactions.forEach((transaction) => this.index(transaction));
        }
    }

    block(seqno: number): Transaction[] | undefined {
        return this.blocks[seqno - 1];
    }

    find(hash: Buffer): Transaction | undefined {
        return this.byHash.get(hash.toString('hex'));
    }

    has(account: Address, lt: bigint): boolean {
        return this.places.has(`${account.toRawString()} ${lt}`);
    }

    /** The transaction that sent an internal message, or the one that received it. */
    locate(side: 'senders' | 'receivers', source: Address, destination: Address, lt: bigint): Transaction | undefined {
        return this[side].get(messageKey(source, destination, lt));
    }

    hasAccepted(external: Message): boolean {
        return this.externals.has(messageCell(external).hash().toString('hex'));
    }

    private index(transaction: Transaction): void {
        const { inMessage, outMessages } = transaction;
        const end = (transaction.lt / LT_PER_BLOCK + 1n) * LT_PER_BLOCK - 1n;
        this.lastLt = end > this.lastLt ? end : this.lastLt;
        this.places.add(`${accountOf(transaction).toRawString()} ${transaction.lt}`);
        this.byHash.set(transaction.hash().toString('hex'), transaction);
        if (inMessage?.info.type === 'internal') {
            const { src, dest, createdLt } = inMessage.info;
            this.receivers.set(messageKey(src, dest, createdLt), transaction);
        } else if (inMessage) {
            this.externals.add(messageCell(inMessage).hash().toString('hex'));
        }
        for (const { info } of outMessages.values()) {
            if (info.type === 'internal') {
                this.senders.set(messageKey(info.src, info.dest, info.createdLt), transaction);
            }
        }
    }
}

/** A transaction holds no workchain. One without a message is a tick or a tock, which only the masterchain has. */
export function accountOf({ address, inMessage }: Transaction): Address {
    const destination = inMessage?.info.dest;
    return Address.isAddress(destination) ? destination : new Address(-1, bigIntToBytes(address));
}

function messageKey(source: Address, destination: Address, lt: bigint): string {
    return `${source.toRawString()} ${destination.toRawString()} ${lt}`;
}
