// A network with blocks, delays and lagging liteservers, behind each API that a real client speaks.
// Each file names the sources that it was held against.
import { Message } from '@ton/core';
import { Blockchain } from '@ton/sandbox';
import { text } from 'node:stream/consumers';
import { Reply } from '../../../src/localnet/toncenter/rpc';
import { listen, RunningServer } from '../../../src/web/http';
import { Ledger } from './ledger';
import { createLiteClient } from './lite-client';
import { Pool } from './pool';
import { createToncenter, Implementation } from './toncenter';
import { createV4 } from './v4';

export interface NetworkOptions {
    /** Its past transactions are kept only by an archive. What is done to it later shows in the next block. */
    chain: Blockchain;
    /** Milliseconds. Nothing here has a timer or reads another clock. */
    clock?: () => number;
    blockMs?: number;
    /** One liteserver each: how many blocks it is behind. */
    lags?: number[];
    /** How much history a liteserver keeps, unless it is an archive. */
    keepSeconds?: number;
    seed?: number;
}

export type Network = Awaited<ReturnType<typeof startNetwork>>;

export async function startNetwork(options: NetworkOptions) {
    const { chain, clock = Date.now, blockMs = 1000, lags = [0, 1, 3], keepSeconds = 3600, seed = 1 } = options;
    // The clients would otherwise take even loopback requests to a proxy that the environment names.
    process.env.no_proxy = '127.0.0.1';
    const ledger = new Ledger(chain, clock, blockMs);
    const servers: RunningServer[] = [];

    async function serve(port: number, answer: (method: string, path: string, body: string) => Promise<Reply>) {
        const server = await listen({ port }, async (request, response) => {
            const { status, body } = await answer(request.method, request.url, await text(request));
            const isText = typeof body === 'string';
            response.writeHead(status, {
                date: new Date(clock()).toUTCString(),
                'content-type': isText ? 'text/plain' : 'application/json',
            });
            response.end(isText ? body : JSON.stringify(body));
        });
        servers.push(server);
        return server.url;
    }

    const network = {
        /** A change holds at once, even if it takes a liteserver back. */
        lags: [...lags],
        /** That many next externals are acknowledged and never included. */
        loseMessages: 0,
        /** What toncenter makes of liteservers that are down. */
        outage: undefined as 'unreachable' | 'given up' | undefined,

        async toncenter(implementation: Implementation, { requestsPerSecond = 1, archive = false, port = 0 } = {}) {
            const { answer, calls } = createToncenter(pool, implementation, { requestsPerSecond, archive });
            return { url: `${await serve(port, (_method, _path, body) => answer(body))}/jsonRPC`, calls };
        },
        v4: async () => ({ url: await serve(0, createV4(pool)) }),
        liteClient: () => createLiteClient(pool),

        /** For the next block, past every liteserver. An internal message needs its sender. */
        submit: (message: Message) => ledger.submit(message),
        advance: () => pool.inTurn((): void => undefined),
        async close() {
            await Promise.all(servers.splice(0).map((server) => server.close()));
        },
    };
    const pool: Pool = new Pool(ledger, clock, network, { keepSeconds, seed });
    return network;
}
