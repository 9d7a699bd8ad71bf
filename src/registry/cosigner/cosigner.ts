import type { Address, Cell } from '@ton/core';
import type { IncomingMessage } from 'node:http';
import { opOf } from '../../../wrappers/common/cells';
import { checkAddress } from '../../../wrappers/common/checks';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { verifierId } from '../../../wrappers/registry/settings';
import { formatAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import { checkMilliseconds } from '../../input/duration';
import { checkToken } from '../../input/host';
import { type Network, parseNetwork } from '../../input/network';
import { printable } from '../../input/printable';
import { exactApp, json, serveApp } from '../../web/app';
import { HttpError, type ListenOptions, readBody, type RunningServer } from '../../web/http';
import { rateLimiter } from '../../web/rate-limit';
import { secretMatcher } from '../../web/secret';
import { commentOf, formatOp } from '../quorum/comment';
import { requestHash, type SigningRequest } from '../quorum/request';
import { formatSignature, parseRequest } from '../quorum/request-file';
import type { RequestSigner } from '../quorum/signer';
import { decide, type DecisionRules, type Policy } from './decision';

export interface CosignerOptions extends ListenOptions {
    network: Network;
    registry: Address;
    /** A name or an id. */
    verifier: string | bigint;
    /** This backend's one key, such as `keySigner(privateKey, network)`. */
    signer: RequestSigner;
    policy: Policy;
    /** If given, `/sign` wants it as a bearer token. */
    token?: string;
    /** 65,536 if left out. */
    maxBodyBytes?: number;
    /** For each client address. 20 if left out. */
    requestsPerSecond?: number;
    /** For the policy, and again for the signer. 10,000 if left out. */
    policyTimeoutMs?: number;
    /** Takes one line of JSON for each decision. Standard output if left out. */
    log?: (line: string) => void;
}

const MAX_LOGGED_TEXT = 500;

/**
 * Starts the HTTP service that one backend runs: `POST /sign` and `GET /health`.
 *
 * @example
 * const policy = ({ description }) => description.target.equals(myContract) && isTrue(description.payload);
 * const server = await startCosigner({ port: 8091, network, registry, verifier: 'acme', signer, policy });
 */
export async function startCosigner(options: CosignerOptions): Promise<RunningServer> {
    const rules = checkedRules(options);
    const { maxBodyBytes = 65_536, requestsPerSecond = 20 } = options;
    const log = options.log ?? ((line) => process.stdout.write(`${line}\n`));
    for (const [field, value] of Object.entries({ maxBodyBytes, requestsPerSecond })) {
        if (typeof value !== 'number' || !(value > 0 && value < Infinity)) {
            throw new InvalidInputError(field, 'must be a number above 0');
        }
    }
    const isAuthorised = authoriser(options.token);
    const isWithinRate = rateLimiter(requestsPerSecond);
    const health = {
        status: 'ok',
        network: rules.network,
        registry: formatAddress(rules.registry, rules.network),
        verifierId: formatKey(rules.verifierId),
    };

    async function admit(incoming: IncomingMessage): Promise<SigningRequest> {
        const authorised = isAuthorised(incoming);
        // Callers without the token have a bucket of their own, so that behind a proxy they starve nobody.
        if (!isWithinRate(`${authorised} ${incoming.socket.remoteAddress}`)) {
            throw new HttpError(429, 'rate_limited', 'Too many requests', { 'retry-after': '1' });
        }
        if (!authorised) {
            throw new HttpError(401, 'unauthorised', 'A bearer token is needed', { 'www-authenticate': 'Bearer' });
        }
        // A web page cannot send this type to another origin without asking first.
        if (!/^application\/json\b/i.test(incoming.headers['content-type'] ?? '')) {
            throw new HttpError(415, 'not_json', 'The content type must be application/json');
        }
        return parseRequest(await readBody(incoming, maxBodyBytes));
    }

    const app = exactApp();
    app.notFound((c) => json(c, 404, { error: 'not_found', message: 'There are POST /sign and GET /health' }));
    // Hono sends HEAD here too.
    app.get('/health', (c) => (c.req.method === 'GET' ? json(c, 200, health) : c.notFound()));
    app.post('/sign', async (c) => {
        const { incoming } = c.env;
        const client = incoming.socket.remoteAddress;
        let request: SigningRequest | undefined;
        const record = (decision: string, reason?: string) =>
            log(logLine({ client, decision, reason: reason?.slice(0, MAX_LOGGED_TEXT) }, request));
        try {
            request = await admit(incoming);
            const signature = await decide(request, rules);
            // Logged first: no signature leaves without a record of it.
            record('signed');
            return json(c, 200, formatSignature(signature));
        } catch (error) {
            const { status, code, message, headers, cause } = asHttpError(error);
            const { message: causeMessage } = Object(cause) as { message?: string };
            record(code, causeMessage ? `${message}: ${causeMessage}` : message);
            return json(c, status, { error: code, message }, headers);
        }
    });
    return serveApp(app, options);
}

function checkedRules(options: CosignerOptions): DecisionRules {
    const { policy, signer, policyTimeoutMs = 10_000 } = options;
    if (typeof policy !== 'function') {
        throw new InvalidInputError('policy', 'must be a function that decides each request; there is no default');
    }
    if (typeof signer !== 'function') {
        throw new InvalidInputError('signer', 'must be a function, such as keySigner(privateKey, network)');
    }
    return {
        network: parseNetwork('network', options.network),
        registry: checkAddress('registry', options.registry),
        verifierId: verifierId(options.verifier),
        policyTimeoutMs: checkMilliseconds('policyTimeoutMs', policyTimeoutMs),
        policy,
        signer,
    };
}

function authoriser(token: string | undefined): (incoming: IncomingMessage) => boolean {
    if (token === undefined) {
        return () => true;
    }
    const matches = secretMatcher(checkToken('token', token));
    return ({ headers }) => matches(/^Bearer (.+)/i.exec(headers.authorization ?? '')?.[1] ?? '');
}

function asHttpError(error: unknown): HttpError {
    if (error instanceof HttpError) {
        return error;
    }
    return error instanceof VerifierRegistryError
        ? new HttpError(400, 'bad_request', error.message)
        : Object.assign(new HttpError(500, 'internal', 'The co-signer failed'), { cause: error });
}

function logLine(fields: object, request?: SigningRequest): string {
    const message = request && {
        hash: toHex(requestHash(request)),
        sender: request.description.sender.toRawString(),
        target: request.description.target.toRawString(),
        ...meaningOf(request.description.payload),
    };
    return printable(JSON.stringify({ time: new Date().toISOString(), ...fields, ...message }));
}

function meaningOf(payload: Cell): { comment: string } | { op: string } | null {
    const [comment, op] = [commentOf(payload), opOf(payload)];
    if (comment !== null) {
        return { comment: comment.length > MAX_LOGGED_TEXT ? `${comment.slice(0, MAX_LOGGED_TEXT)}…` : comment };
    }
    return op === null ? null : { op: formatOp(op) };
}
