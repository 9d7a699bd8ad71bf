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
    type StateInit,
    toNano,
    type Transaction,
} from '@ton/core';
import { messageCell } from '../../../wrappers/common/cells';
import { CONFIG_CONTRACT } from '../../../wrappers/common/prices';
import type { AccountAnswer, NodeApi, PageQuery } from './api';
import { NodeError } from './errors';
import type { Freshness } from './freshness';
import { BRIEF, ONCE, PATIENT, type Retrier } from './retry';

/** The configuration is the largest answer by far, and one command needs it several times. */
const KEEP_CONFIG_MS = 60_000;
const DEFAULT_PAGE = 100;

/** A node, behind a client of any kind. Its requests are paced and repeated, and its answers are not stale. */
export class ChainNode {
    private config?: { account: AccountAnswer; until: number };

    constructor(
        private readonly api: NodeApi,
        private readonly retrier: Retrier,
        private readonly freshness: Freshness,
        private readonly policy = PATIENT,
    ) {}

    /** The same node, for a caller that polls and so should hear of a failure soon. */
    forPolling(): ChainNode {
        return new ChainNode(this.api, this.retrier, this.freshness, BRIEF);
    }

    /** From now on, an answer from a block older than one that was seen is asked for again. */
    keepToNewestBlock(): void {
        this.freshness.keepToNewestBlock();
    }

    async account(address: Address): Promise<AccountAnswer> {
        const isConfig = address.equals(CONFIG_CONTRACT);
        if (isConfig && this.config && performance.now() < this.config.until) {
            return this.config.account;
        }
        const account = await this.fresh(address, () => this.api.account(address));
        this.config = isConfig ? { account, until: performance.now() + KEEP_CONFIG_MS } : this.config;
        return account;
    }

    transactions(address: Address, query: PageQuery, policy = this.policy): Promise<Transaction[]> {
        return this.retrier.run(() => this.api.transactions(address, query), policy);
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
                const { exitCode, stack } = await this.fresh(address, () =>
                    this.api.runGetter(address, String(name), args),
                );
                if (exitCode !== 0 && exitCode !== 1) {
                    throw new Error(`The getter ${name} failed with exit code: ${exitCode}`);
                }
                return { stack };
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

    private async fresh<T extends { block?: number }>(address: Address, request: () => Promise<T>): Promise<T> {
        await this.freshness.catchUp(() => this.retrier.run(() => this.api.account(address), this.policy));
        return this.freshness.recent(() => this.retrier.run(request, this.policy));
    }
}
