import type { Address, Contract, ContractProvider, OpenedContract, StateInit } from '@ton/core';
import type { AxiosAdapter } from 'axios';
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import type { NodeApi } from './api';
import { ChainNode } from './chain-node';
import { Freshness } from './freshness';
import { isLiteClient, liteApi } from './lite';
import { providerApi } from './provider-api';
import { PATIENT, Retrier, type RetryPolicy } from './retry';
import { isTonClient, toncenterApi, toncenterLimits } from './toncenter';
import { isTonClient4, v4Api } from './v4';

/** What `retryingClient` gives. It goes wherever a `ChainClient` does, and opens contracts as a `TonClient` does. */
export interface RetryingClient extends ChainClient {
    /** Reads and writes the account at `address`. With `init`, the first message deploys it. */
    provider(address: Address, init?: StateInit | null): ContractProvider;
    /** Binds a wrapper to this client. */
    open<T extends Contract>(contract: T): OpenedContract<T>;
}

const WHEN_THROTTLED: RetryPolicy = { ...PATIENT, onlyThrottled: true };
/** All that goes through one client shares one pace. */
const retriers = new WeakMap<object, Retrier>();

/**
 * Wraps a `TonClient`, a `TonClient4`, a `LiteClient` or a Blueprint provider as the commands do. Requests are paced,
 * at one a second for toncenter without a key. A read that is throttled, fails or is dropped is repeated for half a
 * minute, and then throws a `NodeError`. A message is never sent twice.
 *
 * @example
 * const client = retryingClient(new TonClient({ endpoint: 'https://toncenter.com/api/v2/jsonRPC' }));
 * const verifier = await client.open(VerifierRegistry.createFromAddress(address)).getVerifier('acme');
 */
export function retryingClient(client: ChainClient): RetryingClient {
    checkClient(client);
    return client instanceof ChainNode ? client : nodeBehind(client);
}

export function checkClient(client: ChainClient): void {
    if (typeof client?.provider !== 'function') {
        throw new InvalidInputError('client', 'must have provider(address), as a TonClient or a Blockchain does');
    }
}

export function nodeBehind(
    client: ChainClient,
    { waitsForPresent = false, defaultAdapter }: { waitsForPresent?: boolean; defaultAdapter?: AxiosAdapter } = {},
): ChainNode {
    const api = apiOf(innerClient(client), defaultAdapter) ?? providerApi(client);
    return new ChainNode(api, retrierOf(client), new Freshness(waitsForPresent));
}

/** Keeps a client that a program handed us within its node's rate limit. Every other error stays the client's own. */
export function paced(client: ChainClient): ChainClient {
    const inner = innerClient(client);
    // A liteserver has no such limit, but the providers of its client fail on an account that does not exist.
    const api = isLiteClient(inner) ? liteApi(inner) : providerApi(client);
    return apiOf(inner) ? new ChainNode(api, retrierOf(client), new Freshness(), WHEN_THROTTLED) : client;
}

/** A Blueprint provider holds the client that it was set up with. */
function innerClient(client: ChainClient): unknown {
    const { api } = Object(client) as { api?: unknown };
    return typeof api === 'function' ? api.call(client) : client;
}

function apiOf(client: unknown, defaultAdapter?: AxiosAdapter): NodeApi | null {
    if (isTonClient(client)) {
        return toncenterApi(client, defaultAdapter);
    }
    if (isTonClient4(client)) {
        return v4Api(client);
    }
    return isLiteClient(client) ? liteApi(client) : null;
}

function retrierOf(client: ChainClient): Retrier {
    const inner = innerClient(client);
    const key = Object(inner) as object;
    const retrier = retriers.get(key) ?? new Retrier(isTonClient(inner) ? toncenterLimits(inner) : {});
    retriers.set(key, retrier);
    return retrier;
}
