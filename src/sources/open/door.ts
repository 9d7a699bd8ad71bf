// Strangers' uploads have a queue of their own, so they never take a key holder's place, nor one stranger another's.
import type { IncomingMessage } from 'node:http';
import { MIB } from '../../compilers/limits';
import { limiter } from '../../input/concurrency';
import { clientFinder } from '../../web/client';
import { HttpError } from '../../web/http';
import { rateLimiter } from '../../web/rate-limit';

export const MAX_STRANGER_BYTES = 4 * MIB;
const [MAX_UNFINISHED, REQUESTS_PER_SECOND] = [16, 2];

export class Door {
    readonly toCompile = limiter(1);
    private readonly inside = new Set<string>();
    private readonly isInRate = rateLimiter(REQUESTS_PER_SECOND);
    private readonly clientOf: ReturnType<typeof clientFinder>;

    constructor(trustedProxies?: string[]) {
        this.clientOf = clientFinder(trustedProxies);
    }

    /** Gives the client's network, unless it asks too often. */
    knock(incoming: IncomingMessage): string {
        const { network } = this.clientOf(incoming);
        if (!this.isInRate(network)) {
            throw new HttpError(429, 'rate_limited', 'Too many requests', { 'retry-after': '1' });
        }
        return network;
    }

    async admit<T>(incoming: IncomingMessage, work: (client: string) => Promise<T>): Promise<T> {
        const client = this.knock(incoming);
        if (this.inside.has(client)) {
            throw new HttpError(429, 'rate_limited', 'Another upload from your network is not finished');
        }
        if (this.inside.size >= MAX_UNFINISHED) {
            throw new HttpError(503, 'busy', 'The queue is full');
        }
        this.inside.add(client);
        try {
            return await work(client);
        } finally {
            this.inside.delete(client);
        }
    }
}
