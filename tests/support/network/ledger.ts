// The validators' side: which message runs in which block, and every account as each block left it.
// One shard, in step with the masterchain. That an emptied account leaves the state, last transaction and all, is
// held against finish_getAccountState in ton-blockchain/ton, validator/impl/liteserver.cpp.
import { Address, Cell, loadShardAccount, Message, ShardAccount, Transaction } from '@ton/core';
import { Blockchain, createEmptyShardAccount, EmulationError, SmartContract } from '@ton/sandbox';
import { accountOf } from '../../../src/localnet/history';
import { messageCell } from '../../../wrappers/common/cells';

/** The block that holds the starting state. Earlier ones show the same state at earlier times. */
const FIRST_SEQNO = 50_000_000;
const LT_PER_BLOCK = 1_000_000n;
/** Where the starting transactions are filed: before anything that an ordinary liteserver keeps. */
const LONG_AGO = 1;

export class Ledger {
    /** The newest block made so far. */
    head = FIRST_SEQNO;
    private readonly startMs: number;
    private waiting: { message: Message; seqno: number }[] = [];
    private readonly states = new Map<string, { seqno: number; boc: string }[]>();
    private readonly transactions = new Map<string, { seqno: number; transaction: Transaction }>();
    private readonly filed = new WeakSet<Transaction>();

    constructor(
        readonly chain: Blockchain,
        private readonly clock: () => number,
        private readonly blockMs: number,
    ) {
        this.startMs = clock();
        const now = this.timeOf(FIRST_SEQNO);
        if (this.contracts.some(({ account }) => account.account?.storageStats.lastPaid > now)) {
            throw new Error('The chain has transactions that are later than the clock');
        }
        this.record(LONG_AGO);
    }

    timeOf(seqno: number) {
        return Math.floor((this.startMs + (seqno - FIRST_SEQNO) * this.blockMs) / 1000);
    }

    ltOf(seqno: number) {
        return BigInt(seqno) * LT_PER_BLOCK;
    }

    /** The same external, however often it arrives, waits only once. */
    submit(message: Message) {
        const cell = messageCell(message);
        const isSame = (other) => messageCell(other.message).equals(cell);
        const seqno = Math.max(this.dueSeqno, this.head) + 1;
        if (message.info.type === 'internal' || !this.waiting.some((other) => other.seqno === seqno && isSame(other))) {
            this.waiting.push({ message, seqno });
        }
    }

    /** Makes the blocks that are due, and skips the empty ones. */
    async advance() {
        const due = this.dueSeqno;
        // The first is always made, since a test may have changed the chain directly.
        let next = this.head + 1;
        while (this.head < due) {
            await this.makeBlock(next);
            next = Math.min(due, ...this.waiting.map(({ seqno }) => seqno));
        }
    }

    /** Undefined if the account does not exist in that block. */
    accountAt(seqno: number, address: Address): ShardAccount | undefined {
        const version = this.states.get(address.toRawString())?.findLast((state) => state.seqno <= seqno);
        const state = version && loadShardAccount(Cell.fromBase64(version.boc).beginParse());
        if (!exists(state)) {
            return undefined;
        }
        // The starting state also stands for blocks from before it was written.
        const { storageStats } = state.account;
        storageStats.lastPaid = Math.min(storageStats.lastPaid, this.timeOf(seqno));
        return state;
    }

    /** A sandbox that shows one block. What is run on its contracts is forgotten. */
    chainAt(seqno: number): Blockchain {
        const view = Object.create(this.chain, {
            now: { value: this.timeOf(seqno) },
            lt: { value: this.ltOf(seqno + 1) },
            transactions: { value: [] },
        });
        view.getContract = async (address) =>
            new SmartContract(this.accountAt(seqno, address) ?? createEmptyShardAccount(address), view);
        return view;
    }

    find(address: Address, lt: bigint) {
        return this.transactions.get(transactionKey(address, lt));
    }

    private get dueSeqno() {
        return FIRST_SEQNO + Math.floor((this.clock() - this.startMs) / this.blockMs);
    }

    private get contracts(): SmartContract[] {
        return this.chain['storage'].knownContracts();
    }

    private async makeBlock(seqno: number) {
        const messages = this.waiting.filter((entry) => entry.seqno <= seqno).map(({ message }) => message);
        this.waiting = this.waiting.filter((entry) => entry.seqno > seqno);
        this.head = seqno;
        this.chain.now = this.timeOf(seqno);
        this.chain['currentLt'] = this.ltOf(seqno) + 1n;

        const internals = messages.filter(({ info }) => info.type === 'internal');
        const externals = messages.filter(({ info }) => info.type === 'external-in');
        for (const message of [...internals, ...externals]) {
            await this.run(message, seqno);
        }
        this.record(seqno);
    }

    private async run(message: Message, seqno: number) {
        const contract = await this.chain.getContract(message.info.dest as Address);
        if (!exists(contract.account)) {
            // The sandbox would link the new transaction to those from before the account was destroyed.
            contract.account = { lastTransactionLt: 0n, lastTransactionHash: 0n };
        }
        let transaction: Transaction;
        try {
            transaction = await contract.receiveMessage(message);
        } catch (error) {
            // An external that is no longer valid leaves no trace.
            if (error instanceof EmulationError && message.info.type === 'external-in') {
                return;
            }
            throw error;
        }
        this.chain['transactions'].push(transaction as never);
        this.chain['currentLt'] = transaction.lt + BigInt(transaction.outMessagesCount + 1);
        const hops = transaction.outMessages.values().filter(({ info }) => info.type === 'internal');
        this.waiting.push(...hops.map((hop) => ({ message: hop, seqno: seqno + 1 })));
    }

    private record(seqno: number) {
        for (const contract of this.contracts) {
            // The serialised form, because the sandbox changes the parsed one in place.
            const boc = contract['_account'];
            const key = contract.address.toRawString();
            const versions = this.states.get(key) ?? [];
            if (versions.at(-1)?.boc !== boc) {
                this.states.set(key, [...versions, { seqno, boc }]);
            }
        }
        for (const transaction of this.chain['transactions'].filter((entry) => !this.filed.has(entry))) {
            this.filed.add(transaction);
            this.transactions.set(transactionKey(accountOf(transaction), transaction.lt), { seqno, transaction });
        }
    }
}

/** The sandbox shows an address that it has only been asked about as uninitialised and empty. */
function exists(state?: ShardAccount) {
    const storage = state?.account?.storage;
    return storage !== undefined && (storage.state.type !== 'uninit' || storage.balance.coins > 0n);
}

function transactionKey(address: Address, lt: bigint) {
    return `${address.toRawString()} ${lt}`;
}
