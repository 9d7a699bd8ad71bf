// Rent that an account could not pay. Contracts take it out of the next message's value, and refuse if that is short.
import type { Transaction } from '@ton/core';
import { formatWalletAddress } from '../../input/address';
import type { Network } from '../../input/network';
import { formatTon } from './outcome';
import { stepsOf, type Trace } from './trace';

export function debtAfter({ description }: Transaction): bigint {
    return ('storagePhase' in description && description.storagePhase?.storageFeesDue) || 0n;
}

/** For a write that failed: each debt that can be the cause, and what to do about it. An emulation changes nothing. */
export function debtAdvice(trace: Trace, network: Network, isReal: boolean): string[] {
    const steps = stepsOf(trace);
    const advice = steps.filter(mayHaveFailedForDebt).map(({ to }) => {
        const transactions = steps.flatMap((step) => (step.to.equals(to) && step.transaction) || []);
        const transaction = transactions.at(isReal ? -1 : 0) as Transaction;
        // A message that can bounce is credited only after the rent is charged, and so could freeze the account.
        const account = `The account ${formatWalletAddress(to, network)}`;
        const debt = debtAfter(transaction);
        if (debt === 0n) {
            return `${account} owed rent, which came out of the value. That is paid now, so try again.`;
        }
        const pay =
            'Send it more than that from any wallet, with no comment and to this non-bounceable form of its address';
        const owes = `${account} owes ${formatTon(debt)} of rent`;
        return (isReal ? transaction.endStatus : transaction.oldStatus) === 'active'
            ? `${owes}, which comes out of the value of a message and can leave too little. ${pay}, and try again.`
            : `${owes}, and was frozen for it. ${pay}, and then deploy it again with its last code and data.`;
    });
    return [...new Set(advice)];
}

/** An account that took the message may have kept so much for its debt that a later one had too little. */
function mayHaveFailedForDebt(step: Trace): boolean {
    const debt = step.transaction ? debtAfter(step.transaction) : 0n;
    const hasFailed = ({ exitCode }: Trace) => exitCode !== 0;
    return debt > 0n && (hasFailed(step) || (10n * debt >= step.value && stepsOf(step).some(hasFailed)));
}
