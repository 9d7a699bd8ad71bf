import type { ChainClient } from '../../../wrappers/common/prices';
import type { Network } from '../../input/network';
import type { ChainView } from '../node/connection';
import type { KeptAs } from '../outcome/cost';
import type { Outcome } from '../outcome/outcome';
import type { WriteReport } from '../outcome/report';
import type { Trace } from '../outcome/trace';
import type { PaymentContext } from '../payment/payment';
import type { Payer, Transfer } from '../wallet/payer';

/** One message to one contract: all that the pipeline needs to know of either. */
export interface Write {
    /** Names what was asked for, in a way that no change of state or prices alters. A rerun is known by it. */
    id: string;
    /** Reads the chain and gives the message, or says why none is needed. It throws to refuse. */
    prepare(context: WriteContext): Promise<Transfer | { unchanged: string }>;
    /** Judges the emulated trace, and then the real one. Its root is the message that `prepare` gave. */
    judge(trace: Trace): Outcome;
    /** Names the coins that accounts keep, for the cost. */
    keptAs?: KeptAs;
    /** Warns, before paying, of what only the emulated chain shows. `after` is that chain once the write has run. */
    review?(trace: Trace, after: ChainClient, context: WriteContext): Promise<void>;
    /** For what a later write can undo: whether an earlier run's success still stands. */
    stillHolds?(context: WriteContext): Promise<boolean>;
}

export interface WriteContext extends ChainView {
    payer: Payer;
    /** Shows progress and warnings. */
    note: (line: string) => void;
}

export interface WriteSession extends PaymentContext {
    /** Asked before each payment on mainnet. */
    confirm: (question: string) => Promise<boolean>;
    dryRun?: boolean;
    /** True if left out. */
    emulation?: boolean;
    /** What the network was called, if the node's word replaced that. A rerun is known by it. */
    named?: Network;
    /** The folder of unfinished writes. */
    journal?: string;
}

export type Perform = (write: Write) => Promise<WriteReport>;

/** The longest that a timer can run is under 25 days. */
export const MAX_TIMEOUT_SECONDS = 21 * 86_400;
