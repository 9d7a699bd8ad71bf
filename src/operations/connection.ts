import type { Address, ContractProvider, StateInit } from '@ton/core';
import { TonClient } from '@ton/ton';
import { InvalidInputError } from '../../wrappers/errors';
import { checkToken, parseHttpUrl } from '../input/host';
import { type Network, parseNetwork } from '../input/network';
import { DEFAULT_PORT, RPC_PATH } from '../localnet/endpoint';
import { Retrier } from './retry';

/** A `ChainClient` that can also deploy a wallet with its first message. */
export interface NodeClient {
    provider(address: Address, init?: StateInit | null): ContractProvider;
}

export interface Connection<Client extends NodeClient = NodeClient> {
    network: Network;
    client: Client;
}

const ENDPOINTS: Record<Network, string> = {
    mainnet: 'https://toncenter.com/api/v2/jsonRPC',
    testnet: 'https://testnet.toncenter.com/api/v2/jsonRPC',
    local: `http://127.0.0.1:${DEFAULT_PORT}${RPC_PATH}`,
};
/** Toncenter allows one request a second without a key. */
const KEYLESS_PACE_MS = 1100;
/** A message is not a read: whoever sends it decides whether to send it again. */
const ONCE: number[] = [];

/** A client of a toncenter v2 endpoint whose reads are retried. It makes no request until it is used. */
export function connect(
    options: { network?: string; endpoint?: string },
    environment: NodeJS.ProcessEnv = process.env,
): Connection<TonClient> {
    if (options.network === undefined) {
        throw new InvalidInputError('--network', 'is needed: mainnet, testnet or local. Or set VERIFIER_NETWORK');
    }
    const network = parseNetwork('--network', options.network);
    const endpoint = parseHttpUrl('--endpoint', options.endpoint?.trim() || ENDPOINTS[network]).href;
    const key = environment.TONCENTER_API_KEY?.trim();
    const apiKey = key && network !== 'local' ? checkToken('TONCENTER_API_KEY', key) : undefined;
    return { network, client: retryingTonClient(new TonClient({ endpoint, apiKey }), apiKey) };
}

/** The same client, paced and retried in the four calls that its providers are made of. */
export function retryingTonClient(client: TonClient, apiKey?: string): TonClient {
    const { hostname, password, pathname, searchParams } = new URL(client.parameters.endpoint);
    const isKeyless = /(^|\.)toncenter\.com$/.test(hostname) && !apiKey && !searchParams.has('api_key');
    // Some providers put the key in the URL.
    const inUrl = [password, ...searchParams.values(), ...pathname.split('/').filter((part) => part.length >= 16)];
    const secrets = [apiKey ?? '', ...inUrl].filter(Boolean);
    const retrier = new Retrier({ paceMs: isKeyless ? KEYLESS_PACE_MS : 0, secrets });
    return overriding(client, {
        getContractState: (address) => retrier.run(() => client.getContractState(address)),
        runMethod: (address, name, stack) => retrier.run(() => client.runMethod(address, name, stack)),
        // Only archive nodes hold a quiet account's last transactions.
        getTransactions: (address, options) =>
            retrier.run(() => client.getTransactions(address, { archival: true, ...options })),
        sendFile: (boc) => retrier.run(() => client.sendFile(boc), ONCE),
    });
}

/** Retries for a client of any other API. */
export function retryingClient(client: NodeClient): NodeClient {
    const retrier = new Retrier();
    return {
        provider(address, init) {
            const provider = client.provider(address, init);
            return overriding(provider, {
                getState: () => retrier.run(() => provider.getState()),
                get: (name, args) => retrier.run(() => provider.get(name, args)),
                getTransactions: (...args) => retrier.run(() => provider.getTransactions(...args)),
                external: (body) => retrier.run(() => provider.external(body), ONCE),
            });
        },
    };
}

function overriding<T extends object>(original: T, methods: Partial<T>): T {
    return Object.assign(Object.create(original) as T, methods);
}

export async function isActive(client: NodeClient, address: Address): Promise<boolean> {
    return (await client.provider(address).getState()).state.type === 'active';
}
