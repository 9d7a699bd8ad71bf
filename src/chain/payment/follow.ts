import type { Address, Message, Transaction } from '@ton/core';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { codeAndData } from '../../../wrappers/common/provider';
import { formatAddress } from '../../input/address';
import type { Run } from '../emulator/fork';
import type { AccountAnswer } from '../node/api';
import type { ChainNode } from '../node/chain-node';
import { describeClocks } from '../node/clocks';
import type { Connection } from '../node/connection';
import { NodeError, unlessMissing } from '../node/errors';
import { History, PAGE } from '../node/history';
import { formatTon } from '../outcome/outcome';
import {
    type Arrival,
    buildTrace,
    exitCodeOf,
    type InternalMessage,
    receives,
    sentBy,
    stepsOf,
    type Trace,
} from '../outcome/trace';
import { readWallet, signedSeqno } from '../wallet/kinds';
import type { Transfer } from '../wallet/payer';
import type { Attempt } from './journal';
import type { Poller } from './poller';

/** Why a signed message can no longer land: its time is up, or another message of the wallet has used its seqno. */
export type Unpaid = 'expired' | 'superseded';

/** A shard's clock can be a little behind the masterchain's, which is the one that some APIs tell. */
export const EXPIRY_MARGIN_SECONDS = 30;
/** A node that took a message may still lose it. */
const RESEND_EVERY_MS = 10_000;
/** A message takes a few blocks. After this long, one to an account that does not exist will never show. */
const UNTRACED_AFTER_SECONDS = 120;

/** Watches the chain for one attempt. */
export class Follower {
    /** Whether the wallet's payment has been seen. */
    hasPaid = false;
    private readonly node: ChainNode;
    private readonly history: History;

    constructor(
        private readonly connection: Connection,
        private readonly payer: Address,
        private readonly poller: Poller,
        /** The account of each transaction that is foreseen. It only says where to look first. */
        private readonly expected: Address[] = [],
    ) {
        this.node = connection.client.forPolling();
        this.history = new History(this.node);
    }

    /**
     * Waits until the wallet has paid, and follows all that it causes. A signed message is sent for as long as it can
     * land. A request to a person has no end: a wallet app may ignore its expiry, and a multisig knows of none.
     * `wallet` is its state, if that has only just been read.
     */
    async follow(attempt: Attempt, wallet?: AccountAnswer): Promise<Run | Unpaid> {
        const { signed, transfer } = attempt;
        const payment = signed
            ? await this.deliver(attempt, signed, wallet)
            : await this.poller.until("the wallet's transaction", async () => (await this.look(attempt)) ?? undefined);
        const end = typeof payment === 'string' ? payment : await this.followPayment(payment, transfer);
        this.node.keepToNewestBlock();
        return end;
    }

    /** The wallet's transaction for a request to a person, if there is one by now. */
    async look({ transfer, afterLt }: Attempt): Promise<Transaction | null> {
        const { last } = await this.node.account(this.payer);
        return this.history.find(this.payer, { last, afterLt }, (transaction) =>
            sentBy(transaction).some((message) => carries(message, transfer)),
        );
    }

    /** Waits for all that a message causes. */
    trace(sent: InternalMessage): Promise<Trace> {
        return buildTrace(sent, (message) => this.locate(message));
    }

    private deliver(
        { afterLt, validUntil }: Attempt,
        signed: Message,
        justRead?: AccountAnswer,
    ): Promise<Transaction | Unpaid> {
        const isPayment = ({ inMessage }: Transaction) =>
            inMessage?.info.type === 'external-in' && inMessage.body.equals(signed.body);
        let nextSend = 0;
        let looks = 0;
        return this.poller.until("the wallet's transaction", async () => {
            const landed = ++looks === 2 && (await this.lookWhereExpected(this.payer, afterLt, isPayment));
            if (landed) {
                return landed;
            }
            // The seqno, the history and the time are all of one block, so together they prove what did not happen.
            const wallet = (looks === 1 && justRead) || (await this.node.account(this.payer));
            const seqno = seqnoStatus(wallet, signed);
            const found =
                seqno !== 'free' && (await this.history.find(this.payer, { last: wallet.last, afterLt }, isPayment));
            if (found) {
                return found;
            }
            if (seqno === 'used' || wallet.blockTime > validUntil + EXPIRY_MARGIN_SECONDS) {
                await this.requireWalletSurvived(wallet, afterLt);
                return seqno === 'used' ? 'superseded' : 'expired';
            }
            // A node that is behind is the likeliest reason for a long wait or a rejected message.
            if (looks > 2) {
                this.poller.noteClocks(describeClocks(wallet));
            }
            if (wallet.blockTime < validUntil && performance.now() >= nextSend) {
                nextSend = (await this.broadcast(signed, nextSend > 0)) ? performance.now() + RESEND_EVERY_MS : 0;
            }
            return undefined;
        });
    }

    /** One request in place of two, if the transaction is there already. A miss proves nothing. */
    private async lookWhereExpected(
        account: Address,
        afterLt: bigint,
        matches: (transaction: Transaction) => boolean,
    ): Promise<Transaction | undefined> {
        const limit = Math.min(this.expected.filter((each) => each.equals(account)).length, PAGE);
        return limit > 0 ? this.history.findInLatest(account, { limit, afterLt }, matches) : undefined;
    }

    /** A wallet that was deleted has forgotten its seqno and its payments, so neither proves anything. */
    private async requireWalletSurvived({ last }: AccountAnswer, afterLt: bigint): Promise<void> {
        const wasDeleted =
            afterLt > 0n &&
            // History that the node has dropped is no sign of it, and must not cost an unused seqno its meaning.
            (await this.history.isAbsentOrNew(this.payer, { last, afterLt }).catch(unlessMissing));
        if (wasDeleted) {
            throw new VerifierRegistryError(
                'The wallet has been deleted since, with its history. Look for the payment at its destination, and if ' +
                    'it is not there, delete the file named below',
            );
        }
    }

    /** An error proves nothing: the reply may be all that was lost, and a message that has landed is rejected too. */
    private async broadcast(signed: Message, wasTaken: boolean): Promise<boolean> {
        try {
            await this.node.send(signed);
            this.poller.noteOnce('Sent.');
            return true;
        } catch (error) {
            if (!wasTaken) {
                const reason = error instanceof NodeError ? error.message : 'The node did not confirm it';
                this.poller.noteOnce(`${reason}. Unless it has landed, the same signed message goes out again.`);
            }
            return wasTaken;
        }
    }

    private async followPayment(payment: Transaction, transfer: Transfer): Promise<Run> {
        this.hasPaid = true;
        this.poller.note(`The wallet accepted it, in transaction ${payment.hash().toString('hex')}.`);
        const sent = sentBy(payment).find((message) => carries(message, transfer));
        const trace = sent ? await this.trace(sent) : null;
        // What is read next must show all of this. A block that has the end of a chain has the whole chain.
        if (!trace) {
            this.node.keepPast(this.payer, payment.lt);
        }
        for (const { to, transaction, children } of trace ? stepsOf(trace) : []) {
            if (transaction && transaction.endStatus !== 'non-existing' && children.length === 0) {
                this.node.keepPast(to, transaction.lt);
            }
        }
        return { payment, trace };
    }

    private async locate(message: InternalMessage): Promise<Arrival> {
        const { dest, value, bounced, createdLt } = message.info;
        const account = dest.equals(this.payer) ? 'the wallet' : formatAddress(dest, this.connection.network);
        let looks = 0;
        const arrival = await this.poller.until(
            `the message to ${account}`,
            async () =>
                (++looks === 1 && (await this.lookWhereExpected(dest, createdLt, (each) => receives(each, message)))) ||
                this.lookForArrival(message),
        );
        const exitCode = 'bounce' in arrival ? null : exitCodeOf(arrival);
        const result = exitCode === 0 ? 'accepted' : exitCode === null ? 'no such account' : `exit code ${exitCode}`;
        this.poller.note(`  ${formatTon(value.coins)} ${bounced ? 'bounced ' : ''}to ${account}: ${result}`);
        return arrival;
    }

    private async lookForArrival(message: InternalMessage): Promise<NonNullable<Arrival> | undefined> {
        const { src, dest, createdLt: afterLt, createdAt } = message.info;
        const look = async () => {
            const { last, blockTime } = await this.node.account(dest);
            const found = await this.history.find(dest, { last, afterLt }, (each) => receives(each, message));
            return { found, last, blockTime };
        };
        const { found, last, blockTime } = await look();
        if (found || !(await this.history.isAbsentOrNew(dest, { last, afterLt }))) {
            return found ?? undefined;
        }
        // An account that does not exist has no history, so only its bounce shows that the message arrived.
        const bounce = (await this.findBounce(dest, src, afterLt)) ?? null;
        if (!bounce && (message.init || blockTime < createdAt + UNTRACED_AFTER_SECONDS)) {
            return undefined;
        }
        this.node.keepToNewestBlock();
        return (await look()).found ?? { bounce };
    }

    private async findBounce(
        bouncer: Address,
        account: Address,
        afterLt: bigint,
    ): Promise<InternalMessage | undefined> {
        const { last } = await this.node.account(account);
        const transaction = await this.history.find(account, { last, afterLt }, ({ inMessage }) => {
            const info = inMessage?.info;
            return info?.type === 'internal' && info.bounced && info.src.equals(bouncer);
        });
        return transaction?.inMessage as InternalMessage | undefined;
    }
}

/** Whether the seqno that a message was signed for has been used, by it or by another. */
function seqnoStatus(wallet: AccountAnswer, { body }: Message): 'free' | 'used' | 'unknown' {
    const contract = codeAndData(wallet);
    const current = contract && readWallet(contract.code, contract.data)?.seqno;
    const signed = contract && signedSeqno(contract.code, body);
    if (typeof current !== 'number' || signed === null) {
        return 'unknown';
    }
    return current > signed ? 'used' : 'free';
}

function carries({ info, body }: InternalMessage, transfer: Transfer): boolean {
    return info.dest.equals(transfer.to) && info.value.coins === transfer.value && body.equals(transfer.body);
}
