// Strangers' uploads have a queue of their own, so they never take a key holder's place, nor one stranger another's.
import type { IncomingMessage } from 'node:http';
import { MIB } from '../../compilers/limits';
import { limiter } from '../../input/concurrency';
import { clientFinder } from '../../web/client';
import { HttpError } from '../../web/http';
import { rateLimiter } from '../../web/rate-limit';
import { readForm } from '../site/upload';

const MAX_UPLOAD_BYTES = 4 * MIB;
const [MAX_CLIENTS, REQUESTS_PER_SECOND] = [16, 2];

export class Door {
    readonly toCompile = limiter(1);
    /** Each client's upload, and at most one more that waits for it. */
    private readonly inside = new Map<string, Set<Promise<unknown>>>();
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

    /** A second upload waits, since Acton gives up on a slow answer and sends the same again. */
    async admit<T>(incoming: IncomingMessage, work: (form: FormData, client: string) => Promise<T>): Promise<T> {
        const client = this.knock(incoming);
        const own = this.inside.get(client) ?? new Set();
        if (own.size > 1) {
            throw new HttpError(429, 'rate_limited', 'Other uploads from your network are not finished');
        }
        if (own.size === 0 && this.inside.size >= MAX_CLIENTS) {
            throw new HttpError(503, 'busy', 'The queue is full');
        }
        const ahead = Promise.allSettled(own);
        const done = readForm(incoming, MAX_UPLOAD_BYTES).then(async (form) => {
            await unlessGone(incoming, ahead);
            return work(form, client);
        });
        this.inside.set(client, own.add(done));
        try {
            return await done;
        } finally {
            own.delete(done);
            if (own.size === 0) {
                this.inside.delete(client);
            }
        }
    }
}

function unlessGone({ socket }: IncomingMessage, waiting: Promise<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
        const leave = () => reject(new HttpError(400, 'bad_request', 'The client has left'));
        socket.once('close', leave);
        void waiting.then(resolve).finally(() => socket.off('close', leave));
    });
}
