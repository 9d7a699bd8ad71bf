// Assertions on a whole transaction of the registry: its codes, its one message out and every nanoton.
import { Address, beginCell, Cell, comment } from '@ton/core';
import { buildDescription, type MessageDescription } from '../../src';
import { Outcome } from './chain';
import { ADMIN, STAKE } from './registry';

/** TVM's exit code for a cell that is cut short, or longer than it should be. */
export const CELL_UNDERFLOW = 9;
/** Action codes. */
export const INVALID_DESTINATION = 36;
export const NOT_ENOUGH_COINS = 37;

const FULL_BODY_BOUNCE = 3n;

type Transaction = Outcome['all'][number];

const source = ({ transaction }: Transaction) => transaction.inMessage.info.src as Address;
const hex = (cell: Cell) => cell.hash().toString('hex');

/** The codes and the messages out, in a form that Jest can compare and print. */
function effects({ exitCode, actionCode, out }: Transaction) {
    const messages = out.map(({ to, value, body, bounce, bounced, extraFlags }) => ({
        to: to.toRawString(),
        value,
        ...(bounced ? { bounced } : { body: hex(body), bounce, extraFlags }),
    }));
    return { exitCode, actionCode, messages };
}

function expectSent(transaction: Transaction, to: Address, value: bigint, body: Cell, bounce = false) {
    const extraFlags = bounce ? FULL_BODY_BOUNCE : 0n;
    const message = { to: to.toRawString(), value, body: hex(body), bounce, extraFlags };
    expect(effects(transaction)).toEqual({ exitCode: 0, actionCode: 0, messages: [message] });
}

/** The message failed, in the compute phase or else with `actionCode`, and all but the fees bounced. */
export function expectBounced(outcome: Outcome, exitCode: number, actionCode?: number) {
    const bounce = { to: source(outcome).toRawString(), value: outcome.value - outcome.fees, bounced: true };
    expect(effects(outcome)).toEqual({ exitCode, actionCode, messages: [bounce] });
    expect(outcome.balanceChange).toBe(-outcome.rent);
}

/** The message ended with `exitCode`, nothing was sent, and all but the fees joined the reserve. */
export function expectKept(outcome: Outcome, exitCode: number) {
    expect(effects(outcome)).toMatchObject({ exitCode, messages: [] });
    expect(outcome.balanceChange).toBe(outcome.value - outcome.fees - outcome.rent);
}

function expectReply(outcome: Outcome, text: string, kept: bigint) {
    expectSent(outcome, source(outcome), outcome.value - outcome.fees - kept, comment(text));
    expect(outcome.balanceChange).toBe(kept - outcome.rent);
}

export function expectRegistered(outcome: Outcome, stake = STAKE) {
    expectReply(outcome, 'You were successfully registered as a verifier', stake);
}

export function expectUpdated(outcome: Outcome) {
    expectReply(outcome, 'You successfully updated verifier data', 0n);
}

export function expectRemoved(outcome: Outcome, payout = STAKE) {
    expectReply(outcome, 'Withdrawal and exit from the verifier registry', -payout);
}

/** The registry sent the verified message, with all but the fees. It says nothing of what the target did. */
export function expectVerifiedMessage(outcome: Outcome, description: MessageDescription, admin = ADMIN) {
    const body = beginCell()
        .storeRef(buildDescription(description))
        .storeRef(description.payload)
        .storeRef(beginCell().storeAddress(admin))
        .endCell();
    expectSent(outcome, description.target, outcome.value - outcome.fees, body, true);
}

export function expectForwarded(outcome: Outcome, description: MessageDescription, admin = ADMIN) {
    expectVerifiedMessage(outcome, description, admin);
    expect(outcome.all.map(({ exitCode }) => exitCode)).toEqual([0, 0]);
    expect(outcome.balanceChange).toBe(-outcome.rent);
}

/** The target bounced the verified message with `exitCode`, and the sender got all but the fees. */
export function expectRefunded(outcome: Outcome, description: MessageDescription, exitCode: number) {
    expectVerifiedMessage(outcome, description);
    const [, atTarget, refund] = outcome.all;
    const notice = beginCell()
        .storeUint(0x6b2b387f, 32)
        .storeUint(0, 64)
        .storeBuffer(buildDescription(description).hash())
        .storeInt(exitCode, 32)
        .endCell();
    expectSent(refund, description.sender, outcome.value - outcome.fees - atTarget.fees - refund.fees, notice);
    expect(outcome.balanceChange).toBe(-outcome.rent);
}
