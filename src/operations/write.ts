import type { Message } from '@ton/core';
import { VerifierRegistryError } from '../../wrappers/errors';
import { formatAddress } from '../input/address';
import type { Connection, NodeClient } from './connection';
import { Fork, type Run } from './emulate';
import { Follower } from './follow';
import { readHead } from './history';
import { type Attempt, JournalEntry, journalFolder } from './journal';
import { costOf, formatCost, formatTon, type Outcome } from './outcome';
import { DeclinedError, formatWalletAddress, type Payer, type Transfer } from './payer';
import { WriteFailedError, type WriteReport } from './report';
import { stepsOf, type Trace } from './trace';

/** One message to one contract: all that the pipeline needs to know of either. */
export interface Write {
    /** Names what was asked for, in a way that no change of state or prices alters. A rerun is known by it. */
    id: string;
    /** Reads the chain and gives the message, or says why none is needed. It throws to refuse. */
    prepare(context: WriteContext): Promise<Transfer | { unchanged: string }>;
    /** Judges the emulated trace, and then the real one. Its root is the message that `prepare` gave. */
    judge(trace: Trace): Outcome;
    /** For what a later write can undo: whether an earlier run's success still stands. */
    stillHolds?(context: WriteContext): Promise<boolean>;
}

export interface WriteContext extends Connection {
    payer: Payer;
    /** Shows progress and warnings. */
    note: (line: string) => void;
}

export interface WriteSession extends WriteContext {
    /** Asked before each payment on mainnet. */
    confirm: (question: string) => Promise<boolean>;
    dryRun?: boolean;
    /** How long to follow each payment. */
    timeoutSeconds?: number;
    /** The folder of unfinished writes. */
    journal?: string;
}

export type Perform = (write: Write) => Promise<WriteReport>;

/** A payment may have gone out, and its end was not seen. The journal keeps it for a rerun. */
export class OutcomeUnknownError extends VerifierRegistryError {
    override name = 'OutcomeUnknownError';
}

/** A person needs longer to approve than a key to sign; TON Connect is given five minutes. */
const VALIDITY_SECONDS = { signed: 60, asked: 300 };
const DEFAULT_TIMEOUT_SECONDS = 600;
const WALLET_SENT_NOTHING: Outcome = {
    status: 'refused',
    summary: 'The wallet did not pass the message on: its balance does not cover the value and the fees.',
};

/**
 * Runs a command that writes once or several times. Each write is emulated, confirmed, paid for and followed, and
 * throws unless it succeeds. Report the result inside `command`: until it returns, a rerun finds its payments in the
 * journal and does not make them again. In a dry run each write sees what those before it would have done.
 *
 * @example await runWrites(session, async (perform) => print(await perform(topUpRegistry(registry, toNano(1)))));
 */
export async function runWrites<T>(session: WriteSession, command: (perform: Perform) => Promise<T>): Promise<T> {
    const pipeline = new Pipeline(session);
    const result = await command((write) => pipeline.perform(write));
    pipeline.finish();
    return result;
}

class Pipeline {
    private readonly performed: { id: string; entry: JournalEntry }[] = [];
    /** In a dry run, the chain as the writes so far would have left it. */
    private rehearsal?: Fork;

    constructor(private readonly session: WriteSession) {}

    async perform(write: Write): Promise<WriteReport> {
        const entry = this.entryOf(write);
        const report = (await this.recover(write, entry)) ?? (await this.performAnew(write, entry));
        if (report.status === 'refused' || report.status === 'refunded') {
            if (report.paid !== 'never') {
                entry.remove();
            }
            throw new WriteFailedError(report);
        }
        if (report.paid !== 'never') {
            this.performed.push({ id: write.id, entry });
        }
        return report;
    }

    finish(): void {
        this.performed.forEach(({ entry }) => entry.remove());
    }

    private entryOf({ id }: Write): JournalEntry {
        const { network, payer, journal = journalFolder() } = this.session;
        const repeats = this.performed.filter((earlier) => earlier.id === id).length;
        return new JournalEntry(journal, `${network} ${payer.address.toRawString()} ${id} #${repeats + 1}`);
    }

    /** The end of an earlier run's attempt at this write. `null` if there is none, or it no longer counts. */
    private async recover(write: Write, entry: JournalEntry): Promise<WriteReport | null> {
        const { payer, note, dryRun } = this.session;
        const attempt = entry.read();
        if (!attempt) {
            return null;
        }
        if (dryRun) {
            note('An earlier run left this write unfinished. Without --dry-run, that attempt is looked for first.');
            return null;
        }
        note('An earlier run left this write unfinished. Looking for that attempt.');
        const run = await this.follow(attempt, entry, () => {
            if (!attempt.signed && 'remind' in payer) {
                payer.remind?.(attempt.transfer, attempt.validUntil);
            }
        });
        const report = run && this.reportOf(write, run, 'earlier');
        if (report && (report.status !== 'delivered' || ((await write.stillHolds?.(this.session)) ?? true))) {
            return report;
        }
        note(`That attempt ${report ? 'succeeded, and has since been undone' : 'expired unpaid'}. Starting afresh.`);
        entry.remove();
        return null;
    }

    private async performAnew(write: Write, entry: JournalEntry): Promise<WriteReport> {
        const { network, payer, note, dryRun, confirm } = this.session;
        const transfer = await write.prepare({ ...this.session, client: this.rehearsal?.chain ?? this.session.client });
        if ('unchanged' in transfer) {
            const cost = costOf(payer.address, null, null);
            return { status: 'unchanged', summary: transfer.unchanged, paid: 'never', cost, transactions: [] };
        }
        const emulated = this.reportOf(write, await this.emulate(transfer), 'never');
        if (dryRun || emulated.status !== 'delivered') {
            return emulated;
        }
        note(`Emulated: ${emulated.summary}`);
        note(`Expected: ${formatCost(emulated.cost)}.`);
        const from = formatWalletAddress(payer.address, network);
        const payment = `${formatTon(transfer.value)} from ${from} to ${formatAddress(transfer.to, network)}`;
        if (network === 'mainnet' && !(await confirm(`Send ${payment} on mainnet?`))) {
            throw new DeclinedError('It was not confirmed. Nothing was sent');
        }
        note(`Paying ${payment}.`);
        const run = await this.follow(await this.pay(transfer, entry), entry);
        if (!run) {
            // The entry stays, for a wallet app that lets a link be paid late.
            throw new VerifierRegistryError(`The message expired, and ${from} has not paid it. Run the command again`);
        }
        return this.reportOf(write, run, 'now');
    }

    private async emulate(transfer: Transfer): Promise<Run> {
        const { client, network, payer, dryRun } = this.session;
        const fork = this.rehearsal ?? (await Fork.create(client, (await readHead(client, payer.address)).now));
        this.rehearsal = dryRun ? fork : undefined;
        const balance = await fork.balanceOf(payer.address);
        if (balance <= transfer.value) {
            const holds = `The wallet ${formatWalletAddress(payer.address, network)} holds ${formatTon(balance)}`;
            throw new VerifierRegistryError(`${holds}, and needs ${formatTon(transfer.value)} and its own fees`);
        }
        const signed = await this.sign(fork.chain, transfer, fork.chain.now as number);
        return signed ? fork.runSigned(signed) : fork.runUnsigned(payer.address, transfer);
    }

    /** Signs afresh, since a confirmation can take any time. Nothing leaves before the journal has it. */
    private async pay(transfer: Transfer, entry: JournalEntry): Promise<Attempt> {
        const { client, payer, note } = this.session;
        const { last, now } = await readHead(client, payer.address);
        const signed = await this.sign(client, transfer, now);
        const validUntil = now + VALIDITY_SECONDS[signed ? 'signed' : 'asked'];
        const attempt = { transfer, signed, afterLt: last?.lt ?? 0n, validUntil };
        entry.create(attempt);
        try {
            if ('ask' in payer) {
                await payer.ask(transfer, validUntil);
            }
        } catch (error) {
            if (error instanceof DeclinedError) {
                entry.remove();
                throw error;
            }
            // Its text is not shown: a client's error can hold the API key.
            note('The wallet reported an error, and may have sent the message all the same. Looking for it.');
        }
        return attempt;
    }

    private async sign(client: NodeClient, transfer: Transfer, now: number): Promise<Message | null> {
        const { payer } = this.session;
        return 'sign' in payer ? await payer.sign(client, transfer, now + VALIDITY_SECONDS.signed) : null;
    }

    private async follow(attempt: Attempt, entry: JournalEntry, whileOpen?: () => void): Promise<Run | null> {
        const { payer, note, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = this.session;
        try {
            return await new Follower(this.session, payer.address, note, timeoutSeconds).follow(attempt, whileOpen);
        } catch (error) {
            throw new OutcomeUnknownError(
                `${(error as Error).message}. The outcome is not known yet.\n` +
                    `Run the same command again: it takes up this attempt, kept in ${entry.file}, and does not pay twice`,
            );
        }
    }

    private reportOf(write: Write, { payment, trace }: Run, paid: WriteReport['paid']): WriteReport {
        const transactions = [payment, ...(trace ? stepsOf(trace) : []).map(({ transaction }) => transaction)];
        return {
            ...(trace ? write.judge(trace) : WALLET_SENT_NOTHING),
            paid,
            cost: costOf(this.session.payer.address, payment, trace),
            transactions: paid === 'never' ? [] : transactions.flatMap((each) => each?.hash().toString('hex') ?? []),
        };
    }
}
