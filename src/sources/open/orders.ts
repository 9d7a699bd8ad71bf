// Uploads from the site that wait for their payment. They are held in memory, so an unpaid one takes no disk.
import { unixTime } from '../../../wrappers/common/time';
import { MIB } from '../../compilers/limits';
import { HttpError } from '../../web/http';
import { refusalOf } from '../../web/site';
import type { Accepted } from '../site/verifications';
import type { Payment } from './inbox';
import { BLOCK_BYTES, sum } from './ledger';
import { measure, type Till } from './till';

export interface Order {
    /** The same for the same files, so a payment is found again after a restart. */
    id: string;
    /** It names the files, so that nobody else's text is published with the payment. */
    comment: string;
    accepted: Accepted;
    client: string;
    /** Another network has uploaded the same files, and may be about to pay. */
    isShared?: boolean;
    bytes: number;
    until: number;
    /** The publication, once a payment has been seen. */
    attempt?: { done: Promise<void>; time: number; outcome?: 'ended' | { problem: string } };
}

const HOLD_SECONDS = 3600;
/** A wallet refuses the link this long before the files are dropped. */
export const GRACE_SECONDS = 600;
const [FOR_ALL, FOR_CLIENT] = [
    { count: 400, bytes: 128 * MIB },
    { count: 4, bytes: 8 * MIB },
];
const [WATCH_MS, RETRY_SECONDS] = [5000, 60];

export class Orders {
    private readonly held = new Map<string, Order>();
    /** Someone who has paid may never come back to the page. */
    private readonly watch = setInterval(() => void this.settle(), WATCH_MS).unref();

    constructor(
        private readonly till: Till,
        private readonly log: (line: string) => void,
    ) {}

    get(id: string): Order | undefined {
        return this.held.get(id);
    }

    place(accepted: Accepted, client: string): Order {
        const { id, bytes } = measure(accepted);
        const [known, until] = [this.held.get(id), unixTime() + HOLD_SECONDS];
        if (known) {
            const attempt = known.attempt?.outcome ? undefined : known.attempt;
            return Object.assign(known, { until, attempt, isShared: known.isShared || known.client !== client });
        }
        const order = { id, comment: `sources:v1:${id}`, accepted, client, bytes, until };
        this.makeRoom(order);
        this.held.set(id, order);
        return order;
    }

    /** Only the visitor's own unpaid uploads give way, since any other link may be paid at any moment. */
    private makeRoom(order: Order): void {
        const { allowances, ledger } = this.till;
        const waiting = () =>
            [...this.held.values(), order].filter(({ attempt }: Order) => attempt?.outcome !== 'ended');
        const own = () => waiting().filter(({ client }) => client === order.client);
        for (const oldest of own().filter((each: Order) => each !== order && !each.attempt && !each.isShared)) {
            if (!fits(own(), FOR_CLIENT)) {
                this.held.delete(oldest.id);
            }
        }
        if ((own().length > 1 && !fits(own(), FOR_CLIENT)) || !fits(waiting(), FOR_ALL)) {
            throw new HttpError(503, 'busy', 'Too many uploads are waiting for payment. Try again within the hour');
        }
        if (!ledger.unspentByComment().get(order.comment)?.texts[order.id]) {
            const promised = sum(waiting().map(({ bytes }) => bytes + BLOCK_BYTES));
            allowances.requireRoom(order.client, order.bytes, promised);
        }
    }

    /** Starts to publish whatever has been paid for. Gives false if the payments could not be read. */
    async settle(): Promise<boolean> {
        [...this.held.values()].filter(({ until }) => until < unixTime()).forEach(({ id }) => this.held.delete(id));
        if (![...this.held.values()].some(isDue)) {
            return true;
        }
        try {
            await this.till.own.refresh();
        } catch {
            return false;
        }
        const { ledger, own } = this.till;
        const unseen = own.all().filter(({ hash }) => !ledger.get(hash));
        const payments = new Map([
            ...unseen.map((each) => [each.comment, each] as const),
            ...ledger.unspentByComment(),
        ]);
        for (const order of [...this.held.values()].filter(isDue)) {
            const payment = payments.get(order.comment);
            if (payment) {
                this.start(order, payment);
            }
        }
        return true;
    }

    async close(): Promise<void> {
        clearInterval(this.watch);
        const attempts = [...this.held.values()].flatMap(({ attempt }) => attempt?.done ?? []);
        this.held.clear();
        await Promise.all(attempts);
    }

    private start(order: Order, payment: Payment): void {
        const end = (outcome: 'ended' | { problem: string }, line: string) => {
            Object.assign(attempt, { outcome, time: unixTime() });
            this.log(`The payment ${payment.hash}: ${line}`);
        };
        const done = this.till.redeem(payment, order.accepted, { client: order.client, isTicket: false }).then(
            ({ result }) => end('ended', result === 'match' ? 'published' : 'not needed, as other sources came first'),
            (error: Error) => end({ problem: refusalOf(error).message }, String(error)),
        );
        const attempt = (order.attempt = { done, time: unixTime() });
    }
}

function fits(orders: Order[], most: { count: number; bytes: number }): boolean {
    return orders.length <= most.count && sum(orders.map(({ bytes }) => bytes)) <= most.bytes;
}

function isDue({ attempt }: Order): boolean {
    return !attempt || (typeof attempt.outcome === 'object' && attempt.time + RETRY_SECONDS <= unixTime());
}
