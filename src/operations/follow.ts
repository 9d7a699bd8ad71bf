import type { Address, Message, Transaction } from '@ton/core';
import { VerifierRegistryError } from '../../wrappers/errors';
import { formatAddress } from '../input/address';
import { formatSeconds } from '../input/duration';
import type { Connection } from './connection';
import type { Run } from './emulate';
import { HistorySearch } from './history';
import type { Attempt } from './journal';
import { formatTon } from './outcome';
import type { Transfer } from './payer';
import { NodeError, sleep } from './retry';
import { buildTrace, exitCodeOf, type InternalMessage, receives, sentBy } from './trace';

/** The last block in which a payment could land takes a while to be seen. */
const EXPIRY_MARGIN_SECONDS = 30;
const POLL_MS = { first: 100, longest: 2000 };
const PROGRESS_EVERY_MS = 10_000;
/** A node that took a message may still lose it. */
const RESEND_EVERY_MS = 10_000;

/** Watches the chain for one attempt, until a deadline. */
export class Follower {
    private readonly deadline: number;

    constructor(
        private readonly connection: Connection,
        private readonly payer: Address,
        private readonly note: (line: string) => void,
        private readonly timeoutSeconds: number,
    ) {
        this.deadline = performance.now() + timeoutSeconds * 1000;
    }

    /**
     * Sends an attempt's signed message until the wallet has taken it, and follows all that it causes.
     * `null` once it has expired unpaid. `whileOpen` is called if the first look finds it neither paid nor expired.
     */
    async follow(attempt: Attempt, whileOpen?: () => void): Promise<Run | null> {
        const payment = await this.awaitPayment(attempt, whileOpen);
        if (!payment) {
            return null;
        }
        this.note(`The wallet took it, in transaction ${payment.hash().toString('hex')}.`);
        const sent = sentBy(payment).find((message) => carries(message, attempt.transfer));
        return { payment, trace: sent ? await buildTrace(sent, (message) => this.locate(message)) : null };
    }

    private awaitPayment(attempt: Attempt, whileOpen?: () => void): Promise<Transaction | null> {
        const { signed, transfer, afterLt, validUntil } = attempt;
        const search = new HistorySearch(this.connection.client, this.payer, afterLt, (transaction) =>
            signed
                ? transaction.inMessage?.info.type === 'external-in' && transaction.inMessage.body.equals(signed.body)
                : sentBy(transaction).some((message) => carries(message, transfer)),
        );
        let nextSend = 0;
        return this.poll("the wallet's transaction", async (isFirst) => {
            const { found, now } = await search.poll();
            if (found || now > validUntil + EXPIRY_MARGIN_SECONDS) {
                return found;
            }
            if (isFirst && now < validUntil) {
                whileOpen?.();
            }
            if (signed && now < validUntil && performance.now() >= nextSend && (await this.broadcast(signed))) {
                nextSend = performance.now() + RESEND_EVERY_MS;
            }
            return undefined;
        });
    }

    /** An error proves nothing: the reply may be all that was lost, and a message that has landed is rejected too. */
    private async broadcast({ init, body }: Message): Promise<boolean> {
        try {
            await this.connection.client.provider(this.payer, init).external(body);
            this.note('Sent.');
            return true;
        } catch (error) {
            const reason = error instanceof NodeError ? error.message : 'The node did not confirm it';
            this.note(`${reason}. Unless it has landed, the same signed message goes out again.`);
            return false;
        }
    }

    private async locate(message: InternalMessage): Promise<Transaction | null> {
        const { client, network } = this.connection;
        const { src, dest, createdLt, value, bounced } = message.info;
        const arrival = new HistorySearch(client, dest, createdLt, (each) => receives(each, message));
        const bounce = new HistorySearch(client, src, createdLt, ({ inMessage }) => {
            const info = inMessage?.info;
            return info?.type === 'internal' && info.bounced && info.src.equals(dest);
        });
        const account = dest.equals(this.payer) ? 'the wallet' : formatAddress(dest, network);
        const transaction = await this.poll(`the message to ${account}`, async () => {
            const { found, last } = await arrival.poll();
            if (found || last) {
                return found ?? undefined;
            }
            // An account that does not exist has no history, so only its bounce shows that the message arrived.
            return (await bounce.poll()).found && !(await arrival.poll()).last ? null : undefined;
        });
        const exitCode = transaction && exitCodeOf(transaction);
        const result = exitCode === 0 ? 'taken' : exitCode === null ? 'no such account' : `exit code ${exitCode}`;
        this.note(`  ${formatTon(value.coins)} ${bounced ? 'bounced ' : ''}to ${account}: ${result}`);
        return transaction;
    }

    /** Repeats `look` until it gives anything but `undefined`. */
    private async poll<T>(what: string, look: (isFirst: boolean) => Promise<T | undefined>): Promise<T> {
        let nextProgress = performance.now() + POLL_MS.longest;
        for (let round = 0; ; round++) {
            const result = await look(round === 0);
            if (result !== undefined) {
                return result;
            }
            if (performance.now() >= this.deadline) {
                throw new VerifierRegistryError(
                    `There is no sign of ${what} after ${formatSeconds(this.timeoutSeconds)}`,
                );
            }
            if (performance.now() >= nextProgress) {
                this.note(`Waiting for ${what}…`);
                nextProgress = performance.now() + PROGRESS_EVERY_MS;
            }
            await sleep(Math.min(POLL_MS.first * 2 ** round, POLL_MS.longest));
        }
    }
}

function carries({ info, body }: InternalMessage, transfer: Transfer): boolean {
    return info.dest.equals(transfer.to) && info.value.coins === transfer.value && body.equals(transfer.body);
}
