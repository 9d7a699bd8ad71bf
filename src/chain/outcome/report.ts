import { stateInitCell, toBase64 } from '../../../wrappers/common/cells';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import type { Network } from '../../input/network';
import { type Cost, costLines } from './cost';
import { formatTon, type Outcome } from './outcome';
import { destinationOf, type Transfer } from '../wallet/payer';

/** A message as the form of a multisig order asks for it. Cells are BoCs in base64. */
export interface MessageToOrder {
    destination: string;
    /** In nanotons. */
    amount: bigint;
    body: string;
    stateInit: string | null;
    bounce: boolean;
}

export interface WriteReport extends Omit<Outcome, 'status'> {
    /** `prepared` in a dry run without emulation, which has no outcome. */
    status: Outcome['status'] | 'unchanged' | 'prepared';
    /** When it was paid for. With `never`, the status and the cost are the emulator's. */
    paid: 'now' | 'earlier' | 'never';
    cost: Cost;
    /** The hashes of its transactions on the chain. */
    transactions: string[];
    /** In a dry run that did not fail: what would have been sent. */
    message?: MessageToOrder;
}

/** A write was refused or refunded, in the emulator or on the chain. */
export class WriteFailedError extends VerifierRegistryError {
    override name = 'WriteFailedError';

    constructor(readonly report: WriteReport) {
        super(report.summary);
    }
}

export function messageToOrder(transfer: Transfer, network: Network): MessageToOrder {
    const { value: amount, body, init, bounce = true } = transfer;
    return {
        destination: destinationOf(transfer, network),
        amount,
        body: toBase64(body),
        stateInit: init ? toBase64(stateInitCell(init)) : null,
        bounce,
    };
}

/** A report as people read it. */
export function reportLines({ status, summary, paid, cost }: WriteReport): string[] {
    if (status === 'unchanged') {
        return [`${summary} Nothing was sent.`];
    }
    if (status === 'prepared') {
        return [`Not emulated: ${summary}`, `It would attach ${formatTon(cost.attached)}. Nothing was sent.`];
    }
    const ending = {
        now: [],
        earlier: ['An earlier run paid for this, and this run paid nothing.'],
        never: ['This was only emulated. Nothing was sent.'],
    };
    const label = paid === 'never' ? `Would be ${status}` : status.replace(/^./, (first) => first.toUpperCase());
    return [`${label}: ${summary}`, ...costLines('Cost', cost), ...ending[paid]];
}
