// Uploads from the site that wait for their payment. They are held in memory, so an unpaid one takes no disk.
import { unixTime } from '../../../wrappers/common/time';
import { MIB } from '../../compilers/limits';
import { refusalOf } from '../../web/site';
import type { Accepted } from '../site/verifications';
import type { Payment } from './inbox';
import { sum } from './ledger';
import { measure, type Till } from './till';

export interface Order {
    /** The same for the same files, so a payment is found again after a restart. */
    id: string;
    /** It names the files, so that nobody else's text is published with the payment. */
    comment: string;
    accepted: Accepted;
    client: string;
    bytes: number;
    until: number;
    /** The publication, once a payment has been seen. */
    attempt?: { done: Promise<void>; time: number; outcome?: 'ended' | { problem: string } };
}

const HOLD_SECONDS = 3600;
/** A wallet refuses the link this long before the files are dropped. */
export const GRACE_SECONDS = 600;
const [MAX_HELD, MAX_BYTES, MAX_FOR_CLIENT] = [200, 64 * MIB, 4];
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
        const { attempt } = this.held.get(id) ?? {};
        const order = { id, comment: `sources:v1:${id}`, accepted, client, bytes, until: unixTime() + HOLD_SECONDS };
        if (!this.till.ledger.all().some(({ texts }) => id in texts)) {
            this.till.allowances.requireRoom(client, bytes);
        }
        this.held.delete(id);
        this.held.set(id, { ...order, attempt: attempt?.outcome ? undefined : attempt });
        const own = [...this.held.values()].filter((each) => each.client === client);
        own.slice(0, -MAX_FOR_CLIENT).forEach((oldest) => this.held.delete(oldest.id));
        while (this.held.size > MAX_HELD || sum([...this.held.values()].map((each) => each.bytes)) > MAX_BYTES) {
            this.held.delete(this.held.keys().next().value as string);
        }
        return order;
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
        for (const order of [...this.held.values()].filter(isDue)) {
            const payment = this.paymentFor(order);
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

    private paymentFor({ comment }: Order): Payment | undefined {
        const { ledger, own } = this.till;
        const payments = [...ledger.all().filter((entry) => entry.comment === comment), ...own.withComment(comment)];
        return payments.find(({ hash }) => ledger.get(hash)?.status !== 'spent');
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

function isDue({ attempt }: Order): boolean {
    return !attempt || (typeof attempt.outcome === 'object' && attempt.time + RETRY_SECONDS <= unixTime());
}
