import { createPrivateKey, X509Certificate } from 'node:crypto';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import { createServer as createTlsServer, Server as TlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { createSecureContext } from 'node:tls';
import { InvalidInputError } from '../../wrappers/common/errors';
import { checkMilliseconds } from '../input/duration';
import { checkPort } from '../input/host';
import { checkInRange } from '../input/range';

export interface ListenOptions {
    /** 0 takes any free port. */
    port: number;
    /** Loopback if left out. */
    host?: string;
}

/** Both in PEM. The chain's other certificates follow the server's own. */
export interface Certificate {
    cert: string | Buffer;
    key: string | Buffer;
}

export interface TransportOptions extends ListenOptions {
    /** Plain HTTP if left out. */
    tls?: Certificate;
    /** 1,024 if left out. */
    maxConnections?: number;
    /** How long a client may take to send its request. 10,000 if left out. */
    requestTimeoutMs?: number;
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

export interface Listener extends RunningServer {
    /** For new connections. Those that are open go on. */
    setCertificate(tls: Certificate): void;
}

export function checkCertificate({ cert, key }: Certificate, field = 'tls'): Certificate {
    try {
        createSecureContext({ cert, key });
        // An empty one passes the above, and then fails every handshake.
        if (new X509Certificate(cert).checkPrivateKey(createPrivateKey(key))) {
            return { cert, key };
        }
    } catch {
        // OpenSSL's own words name neither file.
    }
    throw new InvalidInputError(field, 'must be a certificate and its own unencrypted key, both in PEM');
}

export async function listen(
    { port, host = '127.0.0.1', tls, maxConnections = 1024, requestTimeoutMs = 10_000 }: TransportOptions,
    handle: (request: IncomingMessage, response: ServerResponse) => Promise<void>,
): Promise<Listener> {
    checkPort('port', port, 0);
    const inProgress = new Set<Promise<unknown>>();
    const listener: RequestListener = (request, response) => {
        const closed = new Promise((resolve) => response.once('close', resolve));
        const work = Promise.all([closed, handle(request, response).catch(() => response.destroy())]);
        inProgress.add(work);
        void work.then(() => inProgress.delete(work));
    };
    const ms = Math.ceil(checkMilliseconds('requestTimeoutMs', requestTimeoutMs));
    const timeouts = { requestTimeout: ms, headersTimeout: ms, connectionsCheckingInterval: 1000 };
    const server = tls
        ? createTlsServer({ ...timeouts, ...checkCertificate(tls), handshakeTimeout: ms }, listener)
        : createServer(timeouts, listener);
    server.maxConnections = checkInRange('maxConnections', maxConnections, 1, 1_000_000);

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
        url: `${tls ? 'https' : 'http'}://${address.includes(':') ? `[${address}]` : address}:${boundPort}`,
        setCertificate(next) {
            if (!(server instanceof TlsServer)) {
                throw new InvalidInputError('tls', 'cannot be turned on while the server runs');
            }
            server.setSecureContext(checkCertificate(next));
        },
        async close() {
            const closed = new Promise((resolve) => server.close(resolve));
            // A closed server no longer times requests out, so a client that stalls would hold it for ever.
            const timer = setTimeout(() => server.closeAllConnections(), ms);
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
