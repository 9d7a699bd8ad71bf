// Toncenter's indexer (API v3), which gives many accounts in one request, as they were a little while ago.
import type { Address, ContractProvider, ContractState } from '@ton/core';
import axios from 'axios';
import { z } from 'zod';
import type { ChainClient } from '../../../wrappers/common/prices';
import { checkToken, parseHttpUrl } from '../../input/host';
import { type PublicNetwork, publicNetworkWith } from '../../input/network';
import { NodeError } from './errors';
import { Retrier } from './retry';
import { limitsOf } from './toncenter';

/** The indexer takes 1,000, but only in a URL, and a proxy's usual limit for that is 8 KiB. */
const BATCH = 100;
/** To a reader of storage, these are all the same. */
const NO_CONTRACT = ['uninit', 'frozen', 'nonexist'];
const REQUEST = { timeout: 30_000, maxContentLength: 64 * 2 ** 20, maxRedirects: 0 };

const HEAD = z.object({ last: z.object({ global_id: z.number(), gen_utime: z.coerce.number().int() }) });
const STATES = z.object({
    accounts: z.array(
        z.object({
            address: z.string(),
            status: z.string().nullable(),
            balance: z.string().regex(/^\d+$/).nullable(),
            code_boc: z.base64().optional(),
            data_boc: z.base64().optional(),
        }),
    ),
});

interface Waiting {
    address: Address;
    resolve: (state: ContractState | undefined) => void;
    reject: (error: unknown) => void;
}

export class Indexer {
    private readonly url: URL;
    private readonly retrier: Retrier;
    private readonly waiting: Waiting[] = [];
    private isReading = false;

    /** `url` may end in `/api/v3`, or leave that out. */
    constructor(
        url: string,
        private readonly apiKey?: string,
    ) {
        this.url = parseHttpUrl('indexer', url);
        this.url.pathname = this.url.pathname.replace(/(\/api\/v3)?\/*$/, '/api/v3');
        this.retrier = new Retrier(limitsOf(this.url, apiKey && checkToken('indexerKey', apiKey)));
    }

    /** The Unix time of its newest block, and its network if that is a public one. */
    async head(): Promise<{ time: number; network: PublicNetwork | null }> {
        const { last } = await this.get('masterchainInfo', [], HEAD);
        return { time: last.gen_utime, network: publicNetworkWith(last.global_id) };
    }

    /**
     * A client whose reads of accounts go out in batches. All else goes to `node`, and so does an account that the
     * indexer cannot give: it may have begun at a later block, or left out data that it finds too deep.
     */
    before(node: ChainClient): ChainClient {
        return {
            provider: (address): ContractProvider => {
                const direct = node.provider(address);
                const getState = async () => (await this.account(address)) ?? direct.getState();
                return Object.assign(Object.create(direct) as ContractProvider, { getState });
            },
        };
    }

    private account(address: Address): Promise<ContractState | undefined> {
        return new Promise((resolve, reject) => {
            this.waiting.push({ address, resolve, reject });
            if (!this.isReading) {
                this.isReading = true;
                void this.readWaiting();
            }
        });
    }

    private async readWaiting(): Promise<void> {
        while (this.waiting.length > 0) {
            // Lets the callers of the last batch ask for what its answers lead to.
            await new Promise(setImmediate);
            const batch = this.waiting.splice(0, BATCH);
            try {
                const states = await this.states(batch.map(({ address }) => address));
                batch.forEach(({ address, resolve }) => resolve(states.get(address.toRawString())));
            } catch (error) {
                [...batch, ...this.waiting.splice(0)].forEach(({ reject }) => reject(error));
            }
        }
        this.isReading = false;
    }

    /** By raw address. The reply is in no order, and has its addresses in capitals. */
    private async states(addresses: Address[]): Promise<Map<string, ContractState>> {
        const { accounts } = await this.get('accountStates', addresses, STATES);
        const states = new Map<string, ContractState>();
        for (const { address, status, balance, code_boc: code, data_boc: data } of accounts) {
            const account = { balance: BigInt(balance ?? 0), extracurrency: null, last: null };
            if (status === 'active' && code && data) {
                const state = {
                    type: 'active',
                    code: Buffer.from(code, 'base64'),
                    data: Buffer.from(data, 'base64'),
                } as const;
                states.set(address.toLowerCase(), { ...account, state });
            } else if (status && NO_CONTRACT.includes(status)) {
                states.set(address.toLowerCase(), { ...account, state: { type: 'uninit' } });
            }
        }
        return states;
    }

    private async get<T>(method: string, addresses: Address[], shape: z.ZodType<T>): Promise<T> {
        const url = new URL(this.url);
        url.pathname += `/${method}`;
        addresses.forEach((address) => url.searchParams.append('address', address.toString()));
        const headers = this.apiKey ? { 'X-API-Key': this.apiKey } : {};
        const { data } = await this.retrier
            .run(() => axios.get<unknown>(url.href, { ...REQUEST, headers }))
            .catch((error: unknown) => {
                throw error instanceof NodeError
                    ? new NodeError(error.message.replaceAll(/\b(the) node\b/gi, '$1 indexer'), error.isTemporary)
                    : error;
            });
        const reply = shape.safeParse(data);
        if (!reply.success) {
            throw new NodeError(`The indexer's reply to ${method} is not that of toncenter's API v3`, false);
        }
        return reply.data;
    }
}
