// Who may ask, and how much.
import type { IncomingMessage } from 'node:http';
import { checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { checkToken } from '../../input/host';
import { clientFinder } from '../../web/client';
import { HttpError, readBody } from '../../web/http';
import { rateLimiter } from '../../web/rate-limit';
import { secretMatcher } from '../../web/secret';
import { checkAboveZero, type CosignerOptions } from './options';

/** Gives the name of a token's holder, which is empty for the unnamed token or if none is wanted. `null` refuses. */
export type Authoriser = (request: IncomingMessage) => string | null;

export function authoriser({ token, tokens }: Pick<CosignerOptions, 'token' | 'tokens'>): Authoriser {
    if (token === undefined && tokens === undefined) {
        return () => '';
    }
    checkObject('tokens', tokens ?? {});
    const entries = [...Object.entries(tokens ?? {}), ...(token === undefined ? [] : [['', token] as const])];
    if (entries.length === 0 || new Set(entries.map(([, each]) => each)).size < entries.length) {
        throw new InvalidInputError('tokens', 'must be at least one, and all differ');
    }
    const holders = entries.map(([name, each]) => ({ name, matches: secretMatcher(checkToken('token', each)) }));
    return ({ headers }) => {
        const offered = /^Bearer (.+)/i.exec(headers.authorization ?? '')?.[1] ?? '';
        return holders.find(({ matches }) => matches(offered))?.name ?? null;
    };
}

export class Admission {
    authorise: Authoriser;
    private readonly clientOf;
    private readonly isWithinRate;
    private readonly maxBodyBytes: number;
    private readonly retryAfter: string;

    constructor(options: CosignerOptions) {
        const perSecond = checkAboveZero('requestsPerSecond', options.requestsPerSecond ?? 20);
        this.maxBodyBytes = checkAboveZero('maxBodyBytes', options.maxBodyBytes ?? 65_536);
        this.authorise = authoriser(options);
        this.clientOf = clientFinder(options.trustedProxies);
        this.isWithinRate = rateLimiter(perSecond);
        this.retryAfter = String(Math.ceil(1 / perSecond));
    }

    /** Gives the body, or throws an `HttpError`. Either way it tells `note` who asked. */
    async admit(request: IncomingMessage, note: (fields: object) => void): Promise<Buffer> {
        const [client, caller] = [this.clientOf(request), this.authorise(request)];
        note({ client: client.address, ...(caller && { caller }) });
        // Each token has buckets of its own, and so have callers without one, so that nobody starves another.
        if (!this.isWithinRate(JSON.stringify([caller, client.network]))) {
            throw new HttpError(429, 'rate_limited', 'Too many requests', { 'retry-after': this.retryAfter });
        }
        if (caller === null) {
            throw new HttpError(401, 'unauthorised', 'A bearer token is needed', { 'www-authenticate': 'Bearer' });
        }
        // A web page cannot send this type to another origin without asking first.
        if (!/^application\/json\b/i.test(request.headers['content-type'] ?? '')) {
            throw new HttpError(415, 'not_json', 'The content type must be application/json');
        }
        return readBody(request, this.maxBodyBytes);
    }
}
