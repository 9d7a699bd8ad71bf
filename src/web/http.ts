import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InvalidInputError } from '../../wrappers/common/errors';
import { checkPort } from '../input/host';

export interface ListenOptions {
    /** 0 takes any free port. */
    port: number;
    /** Loopback if left out. */
    host?: string;
}

export interface RunningServer {
    url: string;
    /** Stops taking connections, lets the answers in progress finish, and resolves when all is closed. */
    close(): Promise<void>;
}

/** An answer other than success. `code` is for programs, and the message for people. */
export class HttpError extends Error {
    constructor(
        readonly status: number,
        readonly code: string,
        message: string,
        readonly headers: Record<string, string> = {},
    ) {
        super(message);
    }
}

/** How long a client may take to send its request. */
const REQUEST_TIMEOUT_MS = 10_000;
const MAX_CONNECTIONS = 1024;

export async function listen(
    { port, host = '127.0.0.1' }: ListenOptions,
    handle: (request: IncomingMessage, response: ServerResponse) => Promise<void>,
): Promise<RunningServer> {
    checkPort('port', port, 0);
    const inProgress = new Set<Promise<unknown>>();
    const listener: RequestListener = (request, response) => {
        const closed = new Promise((resolve) => response.once('close', resolve));
        const work = Promise.all([closed, handle(request, response).catch(() => response.destroy())]);
        inProgress.add(work);
        void work.then(() => inProgress.delete(work));
    };
    const timeouts = { requestTimeout: REQUEST_TIMEOUT_MS, headersTimeout: REQUEST_TIMEOUT_MS };
    const server = createServer({ ...timeouts, connectionsCheckingInterval: 1000 }, listener);
    server.maxConnections = MAX_CONNECTIONS;

    await new Promise<void>((resolve, reject) => {
        server.once('error', ({ code }: NodeJS.ErrnoException) => {
            const problem =
                code === 'EADDRINUSE' ? 'is in use; choose another' : `cannot be opened on ${host} (${code})`;
            reject(new InvalidInputError('port', `${port} ${problem}`));
        });
        // An empty host would mean every interface.
        server.listen(port, host || '127.0.0.1', resolve);
    });

    const { address, port: boundPort } = server.address() as AddressInfo;
    return {
        url: `http://${address.includes(':') ? `[${address}]` : address}:${boundPort}`,
        async close() {
            const closed = new Promise((resolve) => server.close(resolve));
            // A closed server no longer times requests out, so a client that stalls would hold it for ever.
            const timer = setTimeout(() => server.closeAllConnections(), REQUEST_TIMEOUT_MS);
            await Promise.all(inProgress);
            clearTimeout(timer);
            server.closeAllConnections();
            await closed;
        },
    };
}

/** Refuses a body past `maxBytes` without reading the rest of it. */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
    return new Promise((resolve, reject) => {
        const refuse = () => {
            request.pause();
            reject(new HttpError(413, 'too_large', `The body is over ${maxBytes} bytes`, { connection: 'close' }));
        };
        if (Number(request.headers['content-length']) > maxBytes) {
            return refuse();
        }
        const chunks: Buffer[] = [];
        let length = 0;
        request.on('data', (chunk: Buffer) => ((length += chunk.length) > maxBytes ? refuse() : chunks.push(chunk)));
        request.on('end', () => resolve(Buffer.concat(chunks)));
        request.on('error', () => reject(new HttpError(400, 'bad_request', 'The body was cut short')));
    });
}

export function sendJson(response: ServerResponse, status: number, body: unknown, headers = {}): void {
    response.writeHead(status, { 'content-type': 'application/json', 'x-content-type-options': 'nosniff', ...headers });
    response.end(JSON.stringify(body));
}
