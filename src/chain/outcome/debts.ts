// Rent that an account could not pay. Contracts take it out of the next message's value, and refuse if that is short.
import type { Transaction } from '@ton/core';
import { formatWalletAddress } from '../../input/address';
import type { Network } from '../../input/network';
import { formatTon } from './outcome';
import { stepsOf, type Trace } from './trace';

export function debtAfter({ description }: Transaction): bigint {
    return ('storagePhase' in description && description.storagePhase?.storageFeesDue) || 0n;
}

/** For a write that failed: each account on its way that owes rent, and what to do about it. An emulation freezes nothing. */
export function debtAdvice(trace: Trace, network: Network, isReal: boolean): string[] {
    const advice = new Map<string, string>();
    for (const { to, transaction } of stepsOf(trace)) {
        // A message that can bounce is credited only after the rent is charged, and so could freeze the account.
        const account = formatWalletAddress(to, network);
        if (!transaction || advice.has(account)) {
            continue;
        }
        const debt = debtAfter(transaction);
        if (transaction.oldStatus === 'frozen' || (isReal && transaction.endStatus === 'frozen')) {
            advice.set(
                account,
                `The account ${account} is frozen for unpaid rent. A message that brings more than its debt and its last code and data unfreezes it.`,
            );
        } else if (debt > 0n) {
            advice.set(
                account,
                `The account ${account} owes ${formatTon(debt)} of rent, which comes out of the value of a message and can leave too little. ` +
                    'Send it more than that from any wallet, with no comment and to this non-bounceable form of its address, and try again.',
            );
        }
    }
    return [...advice.values()];
}
