// Turns a stranger's payment into one publication.
import type { Address } from '@ton/core';
import path from 'node:path';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { unixTime } from '../../../wrappers/common/time';
import { type Connection, isActive } from '../../chain/node/connection';
import { requireNetwork } from '../../chain/node/identity';
import { NO_COST } from '../../chain/outcome/cost';
import { formatTon } from '../../chain/outcome/outcome';
import type { WriteSession } from '../../chain/write/write';
import { messageOf } from '../../compilers/child/job';
import { limiter } from '../../input/concurrency';
import { HttpError } from '../../web/http';
import { contentId } from '../model/content-id';
import { withReadableCopies } from '../model/tact-package';
import { mostToPublish, type Publisher, readPublished } from '../operations/publish';
import {
    type Accepted,
    type Accounting,
    type Published,
    undatedManifest,
    type Verifications,
} from '../site/verifications';
import { Allowances, type Limits } from './allowances';
import { Inbox, type Payment } from './inbox';
import { BLOCK_BYTES, type Entry, Ledger, sizeOnDisk, sum } from './ledger';

export interface TillOptions extends Limits {
    /** In nanotons, for one publication. */
    price: bigint;
    /** A mainnet service's wallet on testnet. Any other service is paid its tickets in its own wallet. */
    testnet?: Connection & { wallet: Address };
}

const STILL_GOOD = 'The service could not publish these sources just now. The payment still counts';
/** A publication attaches about twice what it may cost. */
const FUNDS_FOR_ONE = 3n;
const KEEP_BALANCE_MS = 10_000;

/** What tells one upload from another, and what it takes on a disk. */
export function measure({ submission }: Accepted): { id: string; bytes: number } {
    const manifest = undatedManifest(submission);
    const files = [manifest, ...withReadableCopies(submission.bundle).files.map(({ content }) => content)];
    return { id: contentId(manifest), bytes: sum(files.map((file) => sizeOnDisk(Buffer.byteLength(file)))) };
}

export class Till {
    readonly allowances: Allowances;
    readonly price: bigint;
    /** Where the site's visitors pay. */
    readonly own: Inbox;
    /** Where tickets are paid, if they are taken. */
    readonly tickets?: Inbox;
    /** It keeps a payment from being used twice at once, and all but one stranger out of the key holders' way. */
    private readonly inTurn = limiter(1);
    private wallet?: { state: Promise<{ balance: bigint }>; until: number };

    private constructor(
        readonly ledger: Ledger,
        /** The most that a publication is expected to take. */
        readonly cost: bigint,
        private readonly publisher: Publisher,
        private readonly verifications: Verifications,
        private readonly session: WriteSession,
        { price, testnet, ...limits }: TillOptions,
    ) {
        this.price = price;
        this.allowances = new Allowances(ledger, limits);
        this.own = new Inbox(session, session.payer.address, price);
        this.tickets = session.network === 'mainnet' ? testnet && new Inbox(testnet, testnet.wallet, price) : this.own;
    }

    /** Refuses settings under which strangers would pay in vain, or the operator would pay for them unawares. */
    static async open(
        publisher: Publisher,
        verifications: Verifications,
        session: WriteSession,
        options: TillOptions,
    ): Promise<Till> {
        const { price, dailyBudget, testnet } = options;
        const cost = await mostToPublish(session, publisher);
        for (const [flag, amount] of Object.entries({ '--price': price, '--daily-budget': dailyBudget })) {
            if (amount !== undefined && amount < cost) {
                throw new InvalidInputError(flag, `is under the ${formatTon(cost)} that one publication may take`);
            }
        }
        if (testnet) {
            await requireNetwork(testnet, session.note);
            if (!(await isActive(testnet.client, testnet.wallet))) {
                const problem = 'is not deployed on testnet, so tickets would bounce. Send something from it first';
                throw new InvalidInputError('--ticket-wallet', problem);
            }
        }
        // Every network has the same store by default, and test coins must never count on mainnet.
        const ledger = new Ledger(path.join(publisher.store.folder, 'payments', session.network));
        return new Till(ledger, cost, publisher, verifications, session, options);
    }

    /** Tickets on another network do not refill the wallet that pays for them. */
    async requireFunds(): Promise<void> {
        const { client, payer } = this.session;
        if (this.tickets === this.own) {
            return;
        }
        if (!this.wallet || this.wallet.until < performance.now()) {
            this.wallet = { state: client.account(payer.address), until: performance.now() + KEEP_BALANCE_MS };
        }
        if ((await this.wallet.state).balance < this.cost * FUNDS_FOR_ONE) {
            throw new HttpError(503, 'no_funds', "This service's wallet is empty. Tell its operator");
        }
    }

    /** Writes a payment down when it is first shown, since a node soon forgets it. */
    enter(payment: Payment): Entry {
        const known = this.ledger.get(payment.hash);
        const entry = known ?? { ...payment, status: 'unspent', texts: {}, charges: [] };
        if (!known && this.allowances.hasSpace(BLOCK_BYTES)) {
            this.ledger.save(entry);
        }
        return entry;
    }

    /** The payment is spent only by its own publication, once that has reached the chain. */
    redeem(payment: Payment, accepted: Accepted, by: { client: string; isTicket: boolean }): Promise<Published> {
        return this.inTurn(async () => {
            const { texts } = this.unspent(payment);
            const { id, bytes } = measure(accepted);
            if (by.isTicket) {
                this.allowances.requireBudget(this.cost);
            }
            if (!(id in texts)) {
                this.allowances.takeRoom(by.client, bytes);
                this.change(payment, { texts: { ...texts, [id]: bytes } });
            }
            // With the payment's date, another attempt stores the very same manifest.
            const submission = { ...accepted.submission, date: payment.time * 1000 };
            const accounting = this.accountingFor(payment, submission.codeHash, by.isTicket);
            const published = await this.verifications
                .publish({ ...accepted, submission }, accounting)
                .catch((error: unknown) => {
                    if (error instanceof HttpError && error.status < 500) {
                        throw error;
                    }
                    // The cause may name the operator's hosts and files.
                    this.session.note(`The payment ${payment.hash}: ${messageOf(error)}`);
                    throw new HttpError(502, 'failed', STILL_GOOD);
                });
            return this.enter(payment).status === 'spent' ? published : { ...published, result: 'already_verified' };
        });
    }

    private accountingFor(payment: Payment, codeHash: Buffer, isTicket: boolean): Accounting {
        const earlier = this.enter(payment).charges;
        const charged = (amount: bigint) =>
            isTicket && amount > 0n ? [...earlier, { time: unixTime(), amount: Number(amount) }] : earlier;
        let isSending = false;
        return {
            before: async (url) => {
                await this.spendWhatLanded(codeHash);
                this.unspent(payment);
                isSending = true;
                this.change(payment, { sent: url, charges: charged(this.cost) });
            },
            after: async (report) => {
                if (isSending) {
                    const { attached, walletFees, returned } = report?.paid === 'now' ? report.cost : NO_COST;
                    const status = report?.status === 'delivered' ? 'spent' : 'unspent';
                    this.change(payment, {
                        status,
                        sent: undefined,
                        charges: charged(attached + walletFees - returned),
                    });
                } else if (report) {
                    await this.spendWhatLanded(codeHash);
                }
            },
        };
    }

    /** After a kill, only the chain can tell whose publication it was. */
    private async spendWhatLanded(codeHash: Buffer): Promise<void> {
        const open = this.ledger.all().filter(({ sent }) => sent !== undefined);
        const record = open.length > 0 ? await readPublished(this.session, this.publisher, codeHash) : null;
        const landed = open.find(({ sent }) => sent === record?.url);
        if (landed) {
            this.change(landed, { status: 'spent', sent: undefined });
        }
    }

    private unspent(payment: Payment): Entry {
        const entry = this.enter(payment);
        if (entry.status === 'spent') {
            throw new HttpError(409, 'payment_used', 'This payment has been used');
        }
        return entry;
    }

    private change(payment: Payment, change: Partial<Entry>): void {
        this.ledger.save({ ...this.enter(payment), ...change });
    }
}
