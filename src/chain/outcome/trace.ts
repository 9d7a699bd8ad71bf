import type { Address, Cell, CommonMessageInfoInternal, Message, Transaction } from '@ton/core';
import { receiptOf } from './receipt';

export type InternalMessage = Message & { info: CommonMessageInfoInternal };

/** A message, what it did at its destination, and all that followed from it. */
export interface Trace {
    from: Address;
    to: Address;
    value: bigint;
    body: Cell;
    bounced: boolean;
    /** 0 if it was taken. Else the compute phase's code, the action phase's, or below 0 why no code ran. */
    exitCode: number;
    /** `null` if it bounced off an account that does not exist, of which nodes keep no history. */
    transaction: Transaction | null;
    /** Its account does not exist, and nothing bounced. It counts as taken, since it is most often that. */
    isUntraced?: true;
    children: Trace[];
}

/** The transaction that a message caused; or, if a node keeps none, the bounce that shows that it arrived, if any. */
export type Arrival = Transaction | { bounce: InternalMessage | null } | null;

/** Finds a message's arrival, in the emulator or on the chain. */
export type Locate = (message: InternalMessage) => Promise<Arrival>;

/** The codes that a TVM 12 bounce gives for a compute phase that was skipped. */
const SKIPPED: Record<string, number> = { 'no-state': -1, 'bad-state': -2, 'no-gas': -3 };
const NO_CONTRACT = -1;
const SUSPENDED = -4;

export function sentBy(transaction: Transaction): InternalMessage[] {
    return transaction.outMessages.values().filter((sent): sent is InternalMessage => sent.info.type === 'internal');
}

/** An account gives each message that it sends a logical time of its own. */
export function receives({ inMessage }: Transaction, { info }: InternalMessage): boolean {
    const received = inMessage?.info;
    return received?.type === 'internal' && received.src.equals(info.src) && received.createdLt === info.createdLt;
}

export async function buildTrace(message: InternalMessage, locate: Locate): Promise<Trace> {
    const { src: from, dest: to, value, bounced } = message.info;
    const arrival = await locate(message);
    const step = { from, to, value: value.coins, body: message.body, bounced };
    if (arrival && 'bounce' in arrival) {
        return arrival.bounce
            ? {
                  ...step,
                  exitCode: NO_CONTRACT,
                  transaction: null,
                  children: [await buildTrace(arrival.bounce, locate)],
              }
            : { ...step, exitCode: 0, transaction: null, isUntraced: true, children: [] };
    }
    const children = [];
    for (const sent of arrival ? sentBy(arrival) : []) {
        children.push(await buildTrace(sent, locate));
    }
    const exitCode = arrival ? exitCodeOf(arrival) : message.info.bounce ? NO_CONTRACT : 0;
    return { ...step, exitCode, transaction: arrival, children };
}

/** Every step of a trace, each before those that it caused. */
export function stepsOf(trace: Trace): Trace[] {
    return [trace, ...trace.children.flatMap(stepsOf)];
}

export function exitCodeOf(transaction: Transaction): number {
    const { description, inMessage } = transaction;
    if (description.type === 'generic' && description.computePhase.type === 'skipped') {
        // Coins that cannot bounce are credited though no code runs, as to a wallet that is not yet deployed.
        const isCredited = inMessage?.info.type === 'internal' && !inMessage.info.bounce;
        return isCredited ? 0 : (SKIPPED[description.computePhase.reason] ?? SUSPENDED);
    }
    return receiptOf(transaction).exitCode ?? 0;
}
