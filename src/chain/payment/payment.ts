// Paying for one write, at most once, whatever the node, the wallet or an earlier run does.
import type { Address } from '@ton/core';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import type { Run } from '../emulator/fork';
import { networkTime } from '../node/clocks';
import type { Connection } from '../node/connection';
import { MissingHistoryError } from '../node/errors';
import { type AskingPayer, DeclinedError, type Payer, type Transfer } from '../wallet/payer';
import { Follower, type Unpaid } from './follow';
import type { Attempt, JournalEntry } from './journal';
import { Poller } from './poller';

export interface PaymentContext extends Connection {
    payer: Payer;
    /** Shows progress and warnings. */
    note: (line: string) => void;
    /** Gives up an earlier run's request to a person, if it is still unpaid. */
    newRequest?: boolean;
    /** How long to follow each write. */
    timeoutSeconds?: number;
}

/** A payment may have gone out, and its end was not seen. The journal keeps it for a rerun. */
export class OutcomeUnknownError extends VerifierRegistryError {
    override name = 'OutcomeUnknownError';
}

export const SIGNED_VALIDITY_SECONDS = 60;
/** A link is good for as long as it is waited for, and at least this long. */
const MIN_ASKED_VALIDITY_SECONDS = 300;
const DEFAULT_TIMEOUT_SECONDS = 600;

/** The attempts at one write. They share a journal entry and a deadline. */
export class Payment {
    private started?: Poller;

    constructor(
        private readonly session: PaymentContext,
        private readonly entry: JournalEntry,
    ) {}

    /** Signs or asks, and follows. Nothing leaves before the journal has it. `expected` is as for `Follower`. */
    async make(transfer: Transfer, expected: Address[]): Promise<Run | Unpaid> {
        const { client, payer } = this.session;
        // An older state would let an earlier payment of the same message pass for this one.
        client.forget();
        client.keepToNewestBlock();
        const wallet = await client.account(payer.address);
        const now = networkTime(wallet);
        const validUntil = now + ('sign' in payer ? SIGNED_VALIDITY_SECONDS : this.askedValidity);
        const signed = 'sign' in payer ? payer.sign(wallet, transfer, validUntil) : null;
        const attempt = { transfer, signed, afterLt: wallet.last?.lt ?? 0n, validUntil };
        this.entry.create(attempt);
        return this.watch(attempt, expected, (follower) => {
            if ('ask' in payer) {
                // TON Connect answers only once a person has, so the chain and the deadline are watched meanwhile.
                void this.ask(payer, attempt, follower);
            }
            return follower.follow(attempt, wallet);
        });
    }

    private async ask(payer: AskingPayer, attempt: Attempt, follower: Follower): Promise<void> {
        try {
            await payer.ask(attempt.transfer, attempt.validUntil);
        } catch (error) {
            if (!(error instanceof DeclinedError)) {
                // Its text is not shown: a client's error can hold the API key.
                return this.session.note(
                    'The wallet reported an error, and may have sent the message all the same. Looking for it.',
                );
            }
            // The app may have held an earlier request for the same payment, and that one may have been approved.
            const payment = await follower.look(attempt).catch(() => null);
            if (!payment && !follower.hasPaid) {
                this.poller.stop(error);
            }
        }
    }

    /** Takes up the attempt of an earlier run. */
    resume(attempt: Attempt): Promise<Run | Unpaid | 'abandoned'> {
        const { client, payer, note, newRequest } = this.session;
        this.poller.mayNeedArchive = true;
        return this.watch(attempt, [], async (follower) => {
            const giveUp = (error: unknown) => {
                if (!(newRequest && error instanceof MissingHistoryError)) {
                    throw error;
                }
                note(
                    'Warning: the node has dropped part of the history since, so a payment in that time would not show.',
                );
                return null;
            };
            const isOpen = async () => (await follower.look(attempt).catch(giveUp)) === null;
            if (!attempt.signed && (await this.poller.until("the wallet's transaction", isOpen))) {
                if (newRequest) {
                    return 'abandoned';
                }
                note('It has not been paid, and still can be.');
                if ('remind' in payer) {
                    const now = networkTime(await client.account(payer.address));
                    const { transfer, validUntil } = attempt;
                    payer.remind?.(transfer, now < validUntil ? validUntil : now + this.askedValidity);
                }
            }
            return follower.follow(attempt);
        });
    }

    /** The time limit runs from the first payment, since a confirmation can take any time. */
    private get poller(): Poller {
        const { note, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = this.session;
        return (this.started ??= new Poller(note, timeoutSeconds));
    }

    private get askedValidity(): number {
        return Math.max(this.poller.timeoutSeconds, MIN_ASKED_VALIDITY_SECONDS);
    }

    /** Only an attempt that is known to be over without a payment leaves the journal here. */
    private async watch<End>(
        attempt: Attempt,
        expected: Address[],
        follow: (follower: Follower) => Promise<End>,
    ): Promise<End> {
        const { client, payer } = this.session;
        try {
            const end = await follow(new Follower(this.session, payer.address, this.poller, expected));
            if (typeof end === 'string') {
                this.poller.mayNeedArchive = false;
                this.entry.remove();
            }
            return end;
        } catch (error) {
            if (error instanceof DeclinedError) {
                this.entry.remove();
                throw error;
            }
            const rerun = `Run the same command again: it takes up this attempt, kept in ${this.entry.file}, and does not pay twice`;
            const lines = [`${(error as Error).message}. The outcome is not known yet.`, rerun];
            if (!attempt.signed) {
                lines.splice(
                    1,
                    0,
                    'The request can still be paid. If it never will be, add --new-request to start afresh (to a script, without the dashes).',
                );
            }
            throw new OutcomeUnknownError(lines.join('\n'));
        } finally {
            client.forget();
        }
    }
}
