import type { Address, ContractState } from '@ton/core';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { formatAddress, formatWalletAddress } from '../../input/address';
import { Fork, type Run } from '../emulator/fork';
import { clockFault } from '../node/clock-fault';
import { chainTime } from '../node/connection';
import { requireHistory } from '../node/history';
import { requireNetwork } from '../node/identity';
import { costLines, costOf, NO_COST } from '../outcome/cost';
import { debtAdvice } from '../outcome/debts';
import { formatTon, type Outcome } from '../outcome/outcome';
import { messageToOrder, WriteFailedError, type WriteReport } from '../outcome/report';
import { stepsOf } from '../outcome/trace';
import type { Unpaid } from '../payment/follow';
import { JournalEntry, journalFolder } from '../payment/journal';
import { Payment, SIGNED_VALIDITY_SECONDS } from '../payment/payment';
import { once } from '../payment/poller';
import { DeclinedError, type Transfer } from '../wallet/payer';
import type { Perform, Write, WriteSession } from './write';

/** How often a write is signed again for each reason. A node that loses two messages running will lose a third. */
const SIGNING_AGAIN: Record<Unpaid, { times: number; reason: string }> = {
    superseded: { times: 10, reason: "Another payment took the wallet's seqno, so this message can no longer land" },
    expired: { times: 1, reason: 'The message expired, and the wallet has not paid it' },
};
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
    const pipeline = new Pipeline({ ...session, client: session.client.remembering() });
    try {
        const result = await command((write) => pipeline.perform(write));
        pipeline.finish();
        return result;
    } finally {
        pipeline.releaseClaims();
    }
}

class Pipeline {
    private readonly performed: { id: string; entry: JournalEntry }[] = [];
    /** By file. Two live runs that shared an attempt would both pay afresh if it expired. */
    private readonly claims = new Map<string, () => void>();
    /** In a dry run, the chain as the writes so far would have left it. */
    private rehearsal?: Fork;
    private networkChecked?: Promise<void>;
    private historyChecked?: Promise<void>;

    constructor(private readonly session: WriteSession) {}

    async perform(write: Write): Promise<WriteReport> {
        await (this.networkChecked ??= this.checkNetwork());
        const entry = this.entryOf(write);
        if (!this.session.dryRun && !this.claims.has(entry.file)) {
            this.claims.set(entry.file, entry.claim());
        }
        const report = (await this.recover(write, entry)) ?? (await this.performAnew(write, entry));
        if (hasFailed(report)) {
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

    releaseClaims(): void {
        this.claims.forEach((release) => release());
    }

    /** The first read is repeated until the node shows the present, so it is not that of the large configuration. */
    private async checkNetwork(): Promise<void> {
        const { client, payer, note } = this.session;
        await client.account(payer.address);
        await requireNetwork(this.session, note);
    }

    private entryOf({ id }: Write): JournalEntry {
        const { network, named = network, payer, journal = journalFolder() } = this.session;
        const repeats = this.performed.filter((earlier) => earlier.id === id).length;
        return new JournalEntry(journal, `${named} ${payer.address.toRawString()} ${id} #${repeats + 1}`);
    }

    /** The end of an earlier run's attempt at this write. `null` if there is none, or it no longer counts. */
    private async recover(write: Write, entry: JournalEntry): Promise<WriteReport | null> {
        const { note, dryRun } = this.session;
        const attempt = entry.read();
        if (!attempt) {
            return null;
        }
        if (dryRun) {
            note('An earlier run left this write unfinished. Without --dry-run, that attempt is looked for first.');
            return null;
        }
        note('An earlier run left this write unfinished. Looking for that attempt.');
        const end = await new Payment(this.session, entry).resume(attempt);
        if (typeof end === 'string') {
            const unpaid = 'It has not been paid, and is given up. Make sure that nobody approves it now';
            note(`${end === 'abandoned' ? unpaid : SIGNING_AGAIN[end].reason}. Starting afresh.`);
            return null;
        }
        const report = this.reportOf(write, end, 'earlier');
        if (hasFailed(report) || ((await write.stillHolds?.(this.session)) ?? true)) {
            return report;
        }
        note('That attempt succeeded, and has since been undone. Starting afresh.');
        entry.remove();
        return null;
    }

    /** Each round starts from the chain as it is, since the payment that took the seqno may have changed it. */
    private async performAnew(write: Write, entry: JournalEntry): Promise<WriteReport> {
        const { client, payer, dryRun } = this.session;
        const note = once(this.session.note);
        const payment = new Payment(this.session, entry);
        const unpaid = { superseded: 0, expired: 0 };
        for (let confirmed: Transfer | undefined; ;) {
            const transfer = await write.prepare({ ...this.session, note, client: this.rehearsal?.chain ?? client });
            if ('unchanged' in transfer) {
                return {
                    status: 'unchanged',
                    summary: transfer.unchanged,
                    paid: 'never',
                    cost: NO_COST,
                    transactions: [],
                };
            }
            const { report: forecast, expected } = await this.forecast(write, transfer);
            if (hasFailed(forecast)) {
                return forecast;
            }
            if (dryRun) {
                return { ...forecast, message: messageToOrder(transfer, this.session.network) };
            }
            await (this.historyChecked ??= requireHistory(client, payer.address));
            if (!confirmed || !isSameTransfer(confirmed, transfer)) {
                await this.confirm(forecast, (confirmed = transfer));
            }
            const end = await payment.make(transfer, expected);
            if (typeof end !== 'string') {
                return this.reportOf(write, end, 'now');
            }
            const { times, reason } = SIGNING_AGAIN[end];
            if (++unpaid[end] > times) {
                const advice =
                    (end === 'expired' && (await clockFault(client, payer.address))) || 'Run the command again';
                throw new VerifierRegistryError(`${reason}. Nothing was paid. ${advice}`);
            }
            this.session.note(`${reason}. Signing again.`);
        }
    }

    /** What the transfer would do, as far as that can be told before paying, and in which accounts. */
    private async forecast(write: Write, transfer: Transfer): Promise<{ report: WriteReport; expected: Address[] }> {
        const { client, payer, dryRun, emulation = true } = this.session;
        if (!emulation) {
            this.requireFunds(await client.account(payer.address), transfer);
            const cost = { ...NO_COST, attached: transfer.value };
            const summary = 'The message passed the checks that need no emulator.';
            // Most writes are answered.
            const expected = [payer.address, transfer.to, payer.address];
            return { report: { status: 'prepared', summary, paid: 'never', cost, transactions: [] }, expected };
        }
        const fork = this.rehearsal ?? (await this.fork());
        this.rehearsal = dryRun ? fork : undefined;
        const wallet = await fork.stateOf(payer.address);
        this.requireFunds(wallet, transfer);
        const run = await ('sign' in payer
            ? fork.runSigned(payer.sign(wallet, transfer, (fork.chain.now as number) + SIGNED_VALIDITY_SECONDS))
            : fork.runUnsigned(payer.address, transfer));
        const report = this.reportOf(write, run, 'never');
        if (hasFailed(report)) {
            fork.requireFaithful(run);
        } else if (run.trace) {
            await write.review?.(run.trace, fork.chain, this.session);
        }
        const steps = (run.trace ? stepsOf(run.trace) : []).filter(
            (step) => step.transaction?.endStatus !== 'non-existing',
        );
        return { report, expected: [payer.address, ...steps.map(({ to }) => to)] };
    }

    private async fork(): Promise<Fork> {
        const { client: node, network, payer, note } = this.session;
        const onUnknownDebt = (account: Address) =>
            note(
                `Warning: ${formatAddress(account, network)} holds little and has long been quiet, so it may owe rent. ` +
                    'Only a node with an archive could tell, so the emulation charges none.',
            );
        return Fork.create({ node, now: await chainTime(node, payer.address), onUnknownDebt });
    }

    private requireFunds({ balance }: ContractState, { value }: Transfer): void {
        const { network, payer } = this.session;
        if (balance <= value) {
            const holds = `The wallet ${formatWalletAddress(payer.address, network)} holds ${formatTon(balance)}`;
            throw new VerifierRegistryError(`${holds}, and needs ${formatTon(value)} and its own fees`);
        }
    }

    private async confirm({ status, summary, cost }: WriteReport, { to, value }: Transfer): Promise<void> {
        const { network, payer, note, confirm } = this.session;
        if (status === 'prepared') {
            note(`Not emulated: ${summary}`);
        } else {
            note(`Emulated: ${summary}`);
            costLines('Expected', cost).forEach((line) => note(line));
        }
        const from = formatWalletAddress(payer.address, network);
        const payment = `${formatTon(value)} from ${from} to ${formatAddress(to, network)}`;
        if (network === 'mainnet' && !(await confirm(`Send ${payment} on mainnet?`))) {
            throw new DeclinedError('It was not confirmed. Nothing was sent');
        }
        note(`Paying ${payment}.`);
    }

    private reportOf(write: Write, { payment, trace }: Run, paid: WriteReport['paid']): WriteReport {
        const transactions = [payment, ...(trace ? stepsOf(trace) : []).map(({ transaction }) => transaction)];
        const outcome = trace ? write.judge(trace) : WALLET_SENT_NOTHING;
        const untraced = (trace ? stepsOf(trace) : []).filter(({ isUntraced }) => isUntraced);
        const remarks = untraced.map(
            ({ to }) =>
                `The message to ${formatAddress(to, this.session.network)} left no trace: that account has deleted ` +
                'itself, or does not exist and the value was too small to bounce.',
        );
        const debts = trace && hasFailed(outcome) ? debtAdvice(trace, this.session.network, paid !== 'never') : [];
        return {
            ...outcome,
            summary: [outcome.summary, ...remarks, ...debts].join(' '),
            paid,
            cost: costOf(this.session.payer.address, payment, trace, write.keptAs),
            transactions: paid === 'never' ? [] : transactions.flatMap((each) => each?.hash().toString('hex') ?? []),
        };
    }
}

function hasFailed({ status }: Pick<WriteReport, 'status'>): boolean {
    return status === 'refused' || status === 'refunded';
}

function isSameTransfer(a: Transfer, b: Transfer): boolean {
    return a.to.equals(b.to) && a.value === b.value && a.body.equals(b.body);
}
