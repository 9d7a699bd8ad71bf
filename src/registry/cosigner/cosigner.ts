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
import { parseJson } from '../../input/json';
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
import type { Shareholder } from '../threshold/shareholder';
import { COMMIT_PATH, formatOffer, formatSignatureShare, parseSecondRound, SHARE_PATH } from '../threshold/wire';
import { approve, decide, type DecisionRules, type Policy, rememberingApprovals } from './decision';

export interface CosignerOptions extends ListenOptions {
    network: Network;
    registry: Address;
    /** A name or an id. */
    verifier: string | bigint;
    /** This backend's one key, such as `keySigner(privateKey, network)`. It may be left out if `share` is given. */
    signer?: RequestSigner;
    /** From `openShare`, if this backend is a member of a group. */
    share?: Shareholder;
    policy: Policy;
    /** If given, every route that signs wants it as a bearer token. */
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
 * Starts the HTTP service that one backend runs: `POST /sign` and `GET /health`, and a group's two rounds.
 *
 * @example
 * const policy = ({ description }) => description.target.equals(myContract) && isTrue(description.payload);
 * const server = await startCosigner({ port: 8091, network, registry, verifier: 'acme', signer, policy });
 */
export async function startCosigner(options: CosignerOptions): Promise<RunningServer> {
    const rules = checkedRules(options);
    const { signer, share, maxBodyBytes = 65_536, requestsPerSecond = 20 } = options;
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

    async function admit(incoming: IncomingMessage): Promise<Buffer> {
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
        return readBody(incoming, maxBodyBytes);
    }

    const app = exactApp();
    app.notFound((c) => json(c, 404, { error: 'not_found', message: 'There are POST /sign and GET /health' }));
    // Hono sends HEAD here too.
    app.get('/health', (c) => (c.req.method === 'GET' ? json(c, 200, health) : c.notFound()));

    /** `answer` tells `about` what it has read, for the log. */
    function route(
        path: string,
        success: string,
        answer: (body: Buffer, about: (subject: object) => void) => object | Promise<object>,
    ) {
        app.post(path, async (c) => {
            const { incoming } = c.env;
            const client = incoming.socket.remoteAddress;
            let subject = {};
            const record = (decision: string, reason?: string) =>
                log(logLine({ client, decision, reason: reason?.slice(0, MAX_LOGGED_TEXT), ...subject }));
            try {
                const reply = await answer(await admit(incoming), (read) => (subject = read));
                // Logged first: no signature leaves without a record of it.
                record(success);
                return json(c, 200, reply);
            } catch (error) {
                const { status, code, message, headers, cause } = asHttpError(error);
                const { message: causeMessage } = Object(cause) as { message?: string };
                record(code, causeMessage ? `${message}: ${causeMessage}` : message);
                return json(c, status, { error: code, message }, headers);
            }
        });
    }

    route('/sign', 'signed', async (body, about) => {
        const request = parseRequest(body);
        about(subjectOf(request));
        if (!signer) {
            throw new HttpError(404, 'group_only', 'This co-signer signs only as a member of a group');
        }
        return formatSignature(await decide(request, rules, signer));
    });
    if (share) {
        const groupRules = { ...rules, policy: rememberingApprovals(rules.policy) };
        route(COMMIT_PATH, 'committed', async (body, about) => {
            const request = parseRequest(body);
            about(subjectOf(request));
            await approve(request, groupRules);
            return formatOffer(share.commit(request));
        });
        route(SHARE_PATH, 'signed', (body, about) => {
            const round = parseSecondRound('round', parseJson('round', body));
            about({ hash: toHex(round.hash), members: round.commitments.map(({ member }) => member) });
            return formatSignatureShare(share.sign(round));
        });
    }
    return serveApp(app, options);
}

function checkedRules(options: CosignerOptions): DecisionRules {
    const { policy, signer, share, policyTimeoutMs = 10_000 } = options;
    if (typeof policy !== 'function') {
        throw new InvalidInputError('policy', 'must be a function that decides each request; there is no default');
    }
    if (typeof signer !== 'function' && !(signer === undefined && share)) {
        throw new InvalidInputError('signer', 'must be a function, such as keySigner(privateKey, network)');
    }
    const network = parseNetwork('network', options.network);
    if (share && (typeof share.commit !== 'function' || share.group.network !== network)) {
        throw new InvalidInputError('share', `must be what openShare gives, for a group on ${network}`);
    }
    return {
        network,
        registry: checkAddress('registry', options.registry),
        verifierId: verifierId(options.verifier),
        policyTimeoutMs: checkMilliseconds('policyTimeoutMs', policyTimeoutMs),
        policy,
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

function logLine(fields: object): string {
    return printable(JSON.stringify({ time: new Date().toISOString(), ...fields }));
}

function subjectOf(request: SigningRequest): object {
    const { sender, target, payload } = request.description;
    const hash = toHex(requestHash(request));
    return { hash, sender: sender.toRawString(), target: target.toRawString(), ...meaningOf(payload) };
}

function meaningOf(payload: Cell): { comment: string } | { op: string } | null {
    const [comment, op] = [commentOf(payload), opOf(payload)];
    if (comment !== null) {
        return { comment: comment.length > MAX_LOGGED_TEXT ? `${comment.slice(0, MAX_LOGGED_TEXT)}…` : comment };
    }
    return op === null ? null : { op: formatOp(op) };
}
