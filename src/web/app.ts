import { getRequestListener } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { type Context, Hono } from 'hono';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { listen, type Listener, sendJson, type TransportOptions } from './http';

export interface Env {
    Bindings: {
        incoming: IncomingMessage;
        outgoing: ServerResponse;
        /** The path and the query, as the client spelt them. */
        target: string;
    };
}

export type App = Hono<Env>;

/** An app whose paths have one spelling each, so that `/health/../sign` cannot slip past a proxy's rule for `/sign`. */
export function exactApp(): App {
    const app = new Hono<Env>({ getPath: (_, options) => options?.env?.target.split('?')[0] ?? '' });
    // Hono would print the error on the console of the process that we run in.
    return app.onError((error) => {
        throw error;
    });
}

/** An error that the app does not answer drops the connection. */
export function serveApp(app: App, options: TransportOptions): Promise<Listener> {
    return listen(options, async (incoming, outgoing) => {
        const target = incoming.url ?? '';
        // Given a whole URL, the adapter does not read the Host header, which it would refuse if odd or missing.
        // Joined as text, since a base URL would take `//a/b` for another host.
        incoming.url = new URL(`http://server/${target.slice(1)}`).href;
        const listener = getRequestListener((request) => app.fetch(request, { incoming, outgoing, target }), {
            // Request and Response belong to the process that we run in.
            overrideGlobalObjects: false,
            // It would go on reading a body that has been refused.
            autoCleanupIncoming: false,
            errorHandler: () => void outgoing.destroy(),
        });
        await listener(incoming, outgoing);
    });
}

/** Written to the socket: `c.json` goes through a web stream, which would slow a co-signer by about a tenth. */
export function json(c: Context<Env>, status: number, body: unknown, headers: Record<string, string> = {}): Response {
    sendJson(c.env.outgoing, status, body, headers);
    return RESPONSE_ALREADY_SENT;
}
