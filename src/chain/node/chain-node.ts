import {
    type Address,
    type Cell,
    comment,
    type Contract,
    type ContractProvider,
    external,
    type Message,
    openContract,
    type OpenedContract,
    serializeTuple,
    type StateInit,
    toNano,
    type Transaction,
    type TupleItem,
    TupleReader,
} from '@ton/core';
import { messageCell } from '../../../wrappers/common/cells';
import { CONFIG_CONTRACT } from '../../../wrappers/common/prices';
import type { AccountAnswer, NodeApi, PageQuery } from './api';
import { NodeError } from './errors';
import type { Freshness } from './freshness';
import { Memory } from './memory';
import { BRIEF, ONCE, PATIENT, type Retrier } from './retry';

const DEFAULT_PAGE = 100;

/** A node, behind a client of any kind. Its requests are paced and repeated, and its answers are not stale. */
export class ChainNode {
    /** The configuration is the largest answer by far, and no write of ours changes it. */
    private readonly config = new Memory();

    constructor(
        private readonly api: NodeApi,
        private readonly retrier: Retrier,
        private readonly freshness: Freshness,
        private readonly policy = PATIENT,
        private readonly memory?: Memory,
    ) {}

    /** The same node, for a caller that polls and so should hear of a failure soon. */
    forPolling(): ChainNode {
        return new ChainNode(this.api, this.retrier, this.freshness, BRIEF);
    }

    /** The same node, for work that needs one answer in several places. It asks once, until `forget`. */
    remembering(): ChainNode {
        return this.memory ? this : new ChainNode(this.api, this.retrier, this.freshness, this.policy, new Memory());
    }

    forget(): void {
        this.memory?.clear();
    }

    /** From now on, an answer from a block older than one that was seen is asked for again. */
    keepToNewestBlock(): void {
        this.freshness.keepToNewestBlock();
    }

    /** The same, for a transaction that was seen without its block. */
    keepPast(account: Address, lt: bigint): void {
        this.freshness.keepPast(account, lt);
    }

    account(address: Address): Promise<AccountAnswer> {
        const read = async () =>
            (await this.catchUp(address)) ?? this.freshness.recent(() => this.readAccount(address));
        return address.equals(CONFIG_CONTRACT)
            ? this.config.recall('config', read)
            : this.once(`account ${address.toRawString()}`, read);
    }

    transactions(address: Address, query: PageQuery, policy = this.policy): Promise<Transaction[]> {
        const { from, limit, afterLt, archival } = query;
        return this.once(`transactions ${[from.hash.toString('hex'), limit, afterLt, archival].join()}`, () =>
            this.retrier.run(() => this.api.transactions(address, query), policy),
        );
    }

    /** Some of an account's newest transactions, in one request. The answer may be old, so it shows no absence. */
    async latestTransactions(address: Address, query: Pick<PageQuery, 'limit' | 'afterLt'>): Promise<Transaction[]> {
        const ask = this.api.latestTransactions?.bind(this.api);
        try {
            return ask ? await this.retrier.run(() => ask(address, query), ONCE) : [];
        } catch (error) {
            if (error instanceof NodeError) {
                return [];
            }
            throw error;
        }
    }

    /** A message is not a read: whoever sends it decides whether to send it again. */
    send(message: Message): Promise<void> {
        return this.retrier.run(() => this.api.send(messageCell(message)), ONCE);
    }

    /** Those of the libraries that the chain has. `null` if this node has no way to ask. */
    async libraries(hashes: Buffer[]): Promise<Cell[] | null> {
        const ask = this.api.libraries?.bind(this.api);
        try {
            return ask ? await this.retrier.run(() => ask(hashes), this.policy) : null;
        } catch (error) {
            // An older toncenter does not know the method.
            if (error instanceof NodeError && !error.isTemporary) {
                return null;
            }
            throw error;
        }
    }

    open<T extends Contract>(contract: T): OpenedContract<T> {
        return openContract(contract, ({ address, init }) => this.provider(address, init));
    }

    provider(address: Address, init?: StateInit | null): ContractProvider {
        const neededInit = async () => (init && (await this.account(address)).state.type !== 'active' ? init : null);
        return {
            getState: () => this.account(address),
            get: async (name, args) => {
                const { exitCode, items } = await this.runGetter(address, String(name), args);
                if (exitCode !== 0 && exitCode !== 1) {
                    throw new Error(`The getter ${name} failed with exit code: ${exitCode}`);
                }
                return { stack: new TupleReader(items) };
            },
            external: async (body) => this.send(external({ to: address, init: await neededInit(), body })),
            internal: async (via, { value, body, bounce, ...rest }) =>
                via.send({
                    ...rest,
                    to: address,
                    value: typeof value === 'string' ? toNano(value) : value,
                    body: typeof body === 'string' ? comment(body) : body,
                    bounce: bounce ?? true,
                    init: await neededInit(),
                }),
            open: (contract) => this.open(contract),
            getTransactions: (of, lt, hash, limit = DEFAULT_PAGE) =>
                this.transactions(of, { from: { lt, hash }, limit }),
        };
    }

    private runGetter(address: Address, name: string, args: TupleItem[]) {
        const question = [address.toRawString(), name, serializeTuple(args).hash().toString('hex')].join();
        return this.once(`getter ${question}`, async () => {
            await this.catchUp(address);
            const { exitCode, stack } = await this.freshness.recent(() =>
                this.retrier.run(() => this.api.runGetter(address, name, args), this.policy),
            );
            return { exitCode, items: Array.from({ length: stack.remaining }, () => stack.pop()) };
        });
    }

    private catchUp(address: Address): Promise<AccountAnswer | undefined> {
        return this.freshness.catchUp(address, (account) => this.readAccount(account));
    }

    private readAccount(address: Address): Promise<AccountAnswer> {
        return this.retrier.run(() => this.api.account(address), this.policy);
    }

    private once<T>(question: string, ask: () => Promise<T>): Promise<T> {
        return this.memory ? this.memory.recall(question, ask) : ask();
    }
}
