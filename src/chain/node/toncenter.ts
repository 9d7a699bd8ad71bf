// Toncenter's API v2, through a `TonClient`, so that its key, time limit and HTTP adapter all apply.
import { Cell } from '@ton/core';
import type { TonClient } from '@ton/ton';
import type { AxiosAdapter } from 'axios';
import type { NodeApi } from './api';
import { keylessLineFor } from './keyless-line';
import type { RetrierOptions } from './retry';

/** The private part of a `TonClient` that makes its requests. */
interface HttpApi {
    parameters: { apiKey?: string; adapter?: AxiosAdapter };
    doCall(method: string, params: object, codec: Codec): Promise<unknown>;
}

interface Codec {
    safeParse(result: unknown): unknown;
}

/** What a `TonClient` drops from an answer. */
interface Dropped {
    block?: number;
    blockTime: number;
    serverTime?: number;
}

const MASTERCHAIN = -1;
const ANY_RESULT: Codec = { safeParse: (data) => ({ success: true, data }) };

/** By its shape, because Blueprint's may come from another copy of `@ton/ton`. */
export function isTonClient(client: unknown): client is TonClient {
    return typeof httpOf(Object(client) as TonClient)?.doCall === 'function';
}

/** How fast the client's endpoint may be asked, and what must be kept out of errors. */
export function toncenterLimits(client: TonClient): RetrierOptions {
    // In a browser, the endpoint may be a path on the page's own origin.
    return limitsOf(new URL(client.parameters.endpoint, 'http://page.invalid'), httpOf(client).parameters.apiKey);
}

export function limitsOf(url: URL, apiKey = ''): RetrierOptions {
    const { password, pathname, searchParams } = url;
    // Some providers put the key in the URL.
    const inUrl = [password, ...searchParams.values(), ...pathname.split('/').filter((part) => part.length >= 16)];
    return { line: keylessLineFor(url, apiKey), secrets: [apiKey, ...inUrl].filter(Boolean) };
}

/** `defaultAdapter` is for a client that has none. The server's clock shows only through an adapter. */
export function toncenterApi(client: TonClient, defaultAdapter?: AxiosAdapter): NodeApi {
    return {
        async account(address) {
            const { watched, dropped } = watch(client, defaultAdapter);
            const state = await watched.provider(address).getState();
            // Tonlib gives an account that does not exist a balance of -1.
            return { ...state, balance: state.balance < 0n ? 0n : state.balance, ...dropped };
        },
        async runGetter(address, name, args) {
            const { watched, dropped } = watch(client);
            const { exit_code: exitCode, stack } = await watched.runMethodWithError(address, name, args);
            return { exitCode, stack, block: dropped.block };
        },
        transactions: (address, { from, limit, afterLt, archival }) =>
            client.getTransactions(address, {
                lt: String(from.lt),
                hash: from.hash.toString('base64'),
                inclusive: true,
                limit,
                ...(afterLt ? { to_lt: String(afterLt) } : {}),
                // Left out, the C++ service tries an archive by itself. Set to false, it does not.
                ...(archival && { archival }),
            }),
        latestTransactions: (address, { limit, afterLt }) =>
            client.getTransactions(address, { limit, ...(afterLt ? { to_lt: String(afterLt) } : {}) }),
        send: (message) => client.sendFile(message.toBoc()),
        async libraries(hashes) {
            const libraries = hashes.map((hash) => hash.toString('base64'));
            const answer = await httpOf(client).doCall('getLibraries', { libraries }, ANY_RESULT);
            return (answer as { result: { data: string }[] }).result.map(({ data }) => Cell.fromBase64(data));
        },
    };
}

function httpOf(client: TonClient): HttpApi {
    return (client as unknown as { api: HttpApi }).api;
}

/** A view of the client for one request, which notes what the client would drop from the answer. */
function watch(client: TonClient, defaultAdapter?: AxiosAdapter): { watched: TonClient; dropped: Dropped } {
    const http = httpOf(client);
    const dropped: Dropped = { blockTime: 0 };
    const send = http.parameters.adapter ?? defaultAdapter;
    const adapter: AxiosAdapter | undefined =
        typeof send === 'function'
            ? async (request) => {
                  const response = await send(request);
                  dropped.serverTime = Date.parse(String(response.headers?.date)) / 1000 || undefined;
                  return response;
              }
            : send;

    function note(result: unknown): void {
        const { block_id: id, sync_utime: time = 0 } = Object(result) as {
            block_id?: { workchain: number; seqno: number };
            sync_utime?: number;
        };
        Object.assign(dropped, { block: id?.workchain === MASTERCHAIN ? id.seqno : undefined, blockTime: time });
    }

    const api = overriding(http, {
        parameters: { ...http.parameters, adapter },
        doCall(method, params, codec): Promise<unknown> {
            const noting: Codec = { safeParse: (result) => (note(result), codec.safeParse(result)) };
            return http.doCall.call(api, method, params, noting);
        },
    });
    return { watched: overriding(client, { api } as Partial<TonClient>), dropped };
}

function overriding<T extends object>(original: T, fields: Partial<T>): T {
    return Object.assign(Object.create(original) as T, fields);
}
