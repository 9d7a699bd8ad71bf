// The sandbox's emulator, one transaction at a time. Accounts are values, so keeping one is taking a copy.
import {
    type Address,
    beginCell,
    type Cell,
    getMethodId,
    loadShardAccount,
    loadTransaction,
    type Message,
    parseTuple,
    type ShardAccount,
    storeMessage,
    storeShardAccount,
    type Transaction,
    type TupleItem,
    TupleReader,
} from '@ton/core';
import { Executor } from '@ton/sandbox';
import { networkConfig, type PriceList } from '../prices';
import { readBoc, withCachedBoc } from './boc';

/** `client_method_gas_limit` in validator/impl/liteserver.hpp of ton-blockchain/ton. */
export const LITESERVER_GAS = 300_000;

export class Account {
    static readonly MISSING = Account.from({ lastTransactionLt: 0n, lastTransactionHash: 0n });

    private parsed?: ShardAccount;

    constructor(readonly boc: string) {}

    static from(account: ShardAccount): Account {
        const cell = beginCell().store(storeShardAccount(account)).endCell();
        return new Account(cell.toBoc({ idx: false, crc32: false }).toString('base64'));
    }

    get fields(): ShardAccount['account'] {
        this.parsed ??= loadShardAccount(readBoc(this.boc).beginParse());
        return this.parsed.account;
    }

    get balance(): bigint {
        return this.fields?.storage.balance.coins ?? 0n;
    }

    /** Throws unless the account is active. */
    get contract(): { address: Address; code: Cell; data: Cell } {
        const state = this.fields?.storage.state;
        if (!this.fields || state?.type !== 'active' || !state.state.code || !state.state.data) {
            throw new Error('The account is not active');
        }
        return { address: this.fields.addr, code: state.state.code, data: state.state.data };
    }
}

export interface Execution {
    transaction: Transaction;
    after: Account;
}

export interface GetterResult {
    gas: number;
    stack: TupleReader;
}

let sharedExecutor: Promise<Executor> | undefined;
let logicalTime = 0n;
const configs: Partial<Record<PriceList, string>> = {};
const QUIET = { verbosity: 'short', debugEnabled: false, randomSeed: Buffer.alloc(32) } as const;

export class Emulator {
    private constructor(
        private readonly executor: Executor,
        private readonly config: string,
    ) {}

    static async create(prices: PriceList): Promise<Emulator> {
        configs[prices] ??= networkConfig(prices).toBoc().toString('base64');
        return new Emulator(await (sharedExecutor ??= Executor.create()), configs[prices]);
    }

    /** Runs one transaction. The messages that it sends go nowhere until the caller delivers them. */
    async execute(
        account: Account,
        message: Message,
        now: number,
        { trustSignatures = false } = {},
    ): Promise<Execution> {
        const { result } = await this.executor.runTransaction({
            ...QUIET,
            config: this.config,
            libs: null,
            shardAccount: account.boc,
            message: withCachedBoc(beginCell().store(storeMessage(message)).endCell()),
            now,
            lt: (logicalTime += 1_000_000n),
            ignoreChksig: trustSignatures,
        });
        if (!result.success) {
            throw new Error(`The emulator failed: ${result.error}`);
        }
        const transaction = loadTransaction(readBoc(result.transaction).beginParse());
        return { transaction, after: new Account(result.shardAccount) };
    }

    /** Runs a getter with the gas that a liteserver allows, and throws if it fails. */
    async get(account: Account, name: string, now: number, stack: TupleItem[] = []): Promise<GetterResult> {
        const { address, code, data } = account.contract;
        const { output } = await this.executor.runGetMethod({
            ...QUIET,
            config: this.config,
            address,
            code: withCachedBoc(code),
            data: withCachedBoc(data),
            balance: account.balance,
            methodId: getMethodId(name),
            stack,
            unixTime: now,
            gasLimit: BigInt(LITESERVER_GAS),
        });
        if (!output.success || output.vm_exit_code !== 0) {
            throw new Error(`${name} failed with ${output.success ? output.vm_exit_code : output.error}`);
        }
        return { gas: Number(output.gas_used), stack: new TupleReader(parseTuple(readBoc(output.stack))) };
    }
}
