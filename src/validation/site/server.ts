import type { Address } from '@ton/core';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { checkUint } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { checkMilliseconds } from '../../input/duration';
import { type Network, parseNetwork } from '../../input/network';
import { printable } from '../../input/printable';
import { HttpError, listen, type ListenOptions, type RunningServer } from '../../web/http';
import { api } from './api/section';
import { Follower } from './follower';
import { pages } from './pages/section';
import type { Reply } from './reply';
import type { Site } from './visit';

export interface ValidationServerOptions extends ListenOptions {
    client: ChainClient;
    /** The address of the validation registry. */
    root: Address;
    network: Network;
    /** The keys of the validators from which scores start, unless a request names others. Without any, all count. */
    trusted?: readonly bigint[];
    /** The pause between two reads of the chain. 30 s if left out. */
    refreshMs?: number;
    /** Is told when the chain cannot be read, and when it can again. Standard error if left out. */
    log?: (line: string) => void;
}

export interface ValidationServer extends RunningServer {
    /** Resolves when the whole registry has been read once. Until then, questions about it get a 503. */
    loaded: Promise<void>;
}

const METHODS = ['GET', 'HEAD', 'OPTIONS'];
const HEADERS = {
    allow: METHODS.join(', '),
    'cache-control': 'no-cache',
    'content-security-policy':
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
};

/**
 * Serves a validation registry's pages, its JSON API and its badges from a copy that follows the chain.
 * It throws if the node cannot show that `root` is a validation registry.
 *
 * @example const server = await startValidationServer({ client, root, network: 'testnet', port: 8090 });
 */
export async function startValidationServer(options: ValidationServerOptions): Promise<ValidationServer> {
    const { client, root, trusted = [], refreshMs = 30_000 } = options;
    const log = (line: string) => (options.log ?? logToStandardError)(printable(line));
    const follower = new Follower(checkMilliseconds('refreshMs', refreshMs), log);
    const site: Site = {
        network: parseNetwork('network', options.network),
        root,
        trusted: [...new Set(trusted.map((key) => checkUint('trusted', key, 256)))],
        follower,
    };
    await follower.start(client, root);
    try {
        const server = await listen(options, (request, response) => respond(site, request, response, log));
        const close = () => {
            follower.stop();
            return server.close();
        };
        return { url: server.url, loaded: follower.loaded, close };
    } catch (error) {
        follower.stop();
        throw error;
    }
}

async function respond(site: Site, request: IncomingMessage, response: ServerResponse, log: (line: string) => void) {
    const { method = '', url: target = '' } = request;
    // Joined as text, since a base URL would take `//a/b` for another host.
    const url = new URL(`http://server/${target.slice(1)}`);
    const section = /^\/api(\/|$)/.test(url.pathname) ? api : pages;
    const headers = { ...HEADERS, ...section.headers };
    const send = (status: number, { type, body }: Reply, more = {}) => {
        const content = { 'content-type': `${type}; charset=utf-8`, 'content-length': Buffer.byteLength(body) };
        response.writeHead(status, { ...headers, ...content, ...more }).end(body);
    };
    try {
        if (!METHODS.includes(method)) {
            throw new HttpError(405, 'read_only', 'This server only reads; use GET');
        }
        if (method === 'OPTIONS') {
            response.writeHead(204, headers).end();
        } else {
            send(200, await section.answer(site, url));
        }
    } catch (error) {
        const refusal = refusalOf(error);
        if (refusal.status === 500) {
            log(`${url.pathname} failed: ${String(error)}`);
        }
        send(refusal.status, section.refuse(site, url, refusal), refusal.headers);
    }
}

function refusalOf(error: unknown): HttpError {
    if (error instanceof InvalidInputError) {
        return new HttpError(400, 'bad_request', error.message);
    }
    return error instanceof HttpError ? error : new HttpError(500, 'internal', 'The server failed');
}

function logToStandardError(line: string): void {
    process.stderr.write(`${line}\n`);
}
