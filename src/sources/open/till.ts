// Turns a stranger's payment into one publication.
import type { Address } from '@ton/core';
import path from 'node:path';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { unixTime } from '../../../wrappers/common/time';
import { type Connection, isActive } from '../../chain/node/connection';
import { requireNetwork } from '../../chain/node/identity';
import { formatTon } from '../../chain/outcome/outcome';
import type { WriteSession } from '../../chain/write/write';
import { limiter } from '../../input/concurrency';
import { HttpError } from '../../web/http';
import { contentId } from '../model/content-id';
import { formatManifest } from '../model/manifest';
import { withReadableCopies } from '../model/tact-package';
import { mostToPublish, type Publisher } from '../operations/publish';
import type { Accepted, Published, Verifications } from '../site/verifications';
import { Allowances, type Limits } from './allowances';
import { Inbox, type Payment } from './inbox';
import { type Entry, Ledger, sizeOnDisk, sum } from './ledger';

export interface TillOptions extends Limits {
    /** In nanotons, for one publication. */
    price: bigint;
    /** A mainnet service's wallet on testnet. Any other service is paid its tickets in its own wallet. */
    testnet?: Connection & { wallet: Address };
}

/** A text is stored before the backends answer, so one that they refuse takes room too. */
const MAX_TEXTS = 3;

/** What tells one upload from another, and what it takes on a disk. */
export function measure({ submission }: Accepted): { id: string; bytes: number } {
    const { codeHash, grade, address } = submission;
    const bundle = withReadableCopies(submission.bundle);
    const facts = { codeHash, grade, knownContractAddress: address?.toRawString() ?? null, verificationDate: 0 };
    const manifest = formatManifest(bundle, facts);
    const files = [manifest, ...bundle.files.map(({ content }) => content)];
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

    private constructor(
        readonly ledger: Ledger,
        /** The most that a publication is expected to take. */
        readonly cost: bigint,
        private readonly verifications: Verifications,
        session: WriteSession,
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
        return new Till(
            new Ledger(path.join(publisher.store.folder, 'payments')),
            cost,
            verifications,
            session,
            options,
        );
    }

    /** Writes a payment down when it is first shown, since a node soon forgets it. */
    enter(payment: Payment): Entry {
        const known = this.ledger.get(payment.hash);
        const entry = known ?? { ...payment, status: 'unspent', texts: {}, charges: [] };
        if (!known && this.allowances.hasSpace(sizeOnDisk(0))) {
            this.ledger.save(entry);
        }
        return entry;
    }

    /** The payment is spent only by a publication that reaches the chain. */
    redeem(payment: Payment, accepted: Accepted, by: { client: string; isTicket: boolean }): Promise<Published> {
        return this.inTurn(() => {
            let entry = this.enter(payment);
            const save = (change: Partial<Entry>) => this.ledger.save((entry = { ...entry, ...change }));
            const { id, bytes } = measure(accepted);
            if (entry.status === 'spent') {
                throw new HttpError(409, 'payment_used', 'This payment has been used');
            }
            if (by.isTicket) {
                this.allowances.requireBudget(this.cost);
            }
            if (!(id in entry.texts)) {
                if (Object.keys(entry.texts).length >= MAX_TEXTS) {
                    const problem = `This payment has been tried with ${MAX_TEXTS} other texts, and is good only for those`;
                    throw new HttpError(409, 'too_many_texts', problem);
                }
                this.allowances.takeRoom(by.client, bytes);
                save({ texts: { ...entry.texts, [id]: bytes } });
            }

            const earlier = entry.charges;
            const charged = (amount: bigint) =>
                by.isTicket && amount > 0n ? [...earlier, { time: unixTime(), amount: Number(amount) }] : earlier;
            // With the payment's date, another attempt stores the very same manifest.
            const submission = { ...accepted.submission, date: payment.time * 1000 };
            return this.verifications.publish(
                { ...accepted, submission },
                {
                    before: () => save({ charges: charged(this.cost) }),
                    after: ({ status, paid, cost }) =>
                        save({
                            status: status === 'delivered' ? 'spent' : 'unspent',
                            charges: charged(paid === 'never' ? 0n : cost.attached + cost.walletFees - cost.returned),
                        }),
                },
            );
        });
    }
}
