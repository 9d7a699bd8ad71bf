// The model's verdict, with the network's charges: the codes, the message out and the balance to the nanoton.
//
// Rent, gas and fees are read from the transaction, since predicting them would take a second TVM. A failure for
// want of coins is believed only where the tariff shows that the value was too small.
import { Address, Cell } from '@ton/core';
import assert from 'node:assert/strict';
import { Delivery } from '../../support/model-test/delivery';
import { Tariff } from '../../support/model-test/tariff';
import { Acceptance, judge, ModelState, Verdict } from './model';
import { Envelope } from './requests';

const OUT_OF_GAS = -14;
const INVALID_DESTINATION = 36;
/** Too little for the fee, and too little even to have the message's cells counted. */
const NOT_ENOUGH_COINS = [37, 40];
/** No message of this test needs more gas. */
const AMPLE_GAS = 25_000;
/** An exit may ask for the price of this much gas beyond what it uses. */
const EXIT_GAS_SLACK = 500;

interface Failure {
    outcome: string;
    exitCode?: number;
    actionCode?: number;
}

/** Throws unless `actual` is what the model predicts. */
export function settle(before: ModelState, sent: Envelope, now: number, tariff: Tariff, actual: Delivery) {
    // Rent is taken before a bounceable value is credited, and after any other, which it can then eat into.
    const available = before.balance + (sent.bounce ? 0n : sent.value);
    const total = before.balance + sent.value - actual.rent;
    const envelope = { ...sent, value: total < sent.value ? total : sent.value };
    const verdict = judge({ ...before, balance: total - envelope.value }, envelope, now);

    const frozen = actual.transaction.endStatus !== 'active';
    assert.ok(!frozen || actual.rent === available, 'The registry froze with coins left');
    const failure = frozen ? { outcome: 'frozen by rent' } : failureOf(verdict, envelope, tariff, actual);

    const change = envelope.value - actual.fees;
    const expected = failure
        ? afterFailure(failure, envelope, change, tariff, actual)
        : afterSuccess(verdict as Acceptance, change);
    const balance = expected.out.reduce((left, { value }) => left - value, total - actual.fees);
    const out = actual.out.map(({ to, value, body, bounce, bounced }) =>
        bounced ? bounceTo(to, value) : messageTo(to, value, body, bounce),
    );
    assert.deepEqual(
        { exitCode: actual.exitCode, actionCode: actual.actionCode, out, balance: actual.after.balance },
        { ...expected, balance },
    );

    const { outcome, records = before.records } = (failure ?? verdict) as Acceptance;
    const fate = failure ? [out.length > 0 ? 'value of a failure bounced' : 'value of a failure kept'] : [];
    return { state: { ...before, balance, records }, outcomes: [outcome, ...fate], frozen };
}

function failureOf(verdict: Verdict, { value, request }: Envelope, tariff: Tariff, actual: Delivery): Failure | null {
    if (value < tariff.gasFee(0)) {
        return { outcome: 'too poor to run' };
    }
    if (actual.exitCode === OUT_OF_GAS && value < tariff.gasFee(AMPLE_GAS)) {
        return { outcome: 'out of gas', exitCode: OUT_OF_GAS };
    }
    if (typeof verdict === 'number') {
        return { outcome: `${request.op} refused with ${verdict}`, exitCode: verdict };
    }
    if (!verdict.message) {
        return null;
    }

    const { to, body } = verdict.message;
    const feesOf = (gas: number) => tariff.gasFee(gas) + tariff.sendingFee(to, body);
    if (request.op === 'remove') {
        const mayRefuse = value < feesOf(actual.gas + EXIT_GAS_SLACK);
        const mustRefuse = value < feesOf(actual.gas);
        const refuses = mustRefuse || (mayRefuse && actual.exitCode === 410);
        return refuses ? { outcome: 'remove refused with 410', exitCode: 410 } : null;
    }
    if (to.workChain !== 0 && to.workChain !== -1) {
        return { outcome: 'no such workchain', exitCode: 0, actionCode: INVALID_DESTINATION };
    }
    if (NOT_ENOUGH_COINS.includes(actual.actionCode) && value - verdict.kept < feesOf(actual.gas)) {
        const outcome = verdict.kept > 0n ? 'too little above the stake' : 'too poor to send on';
        return { outcome, exitCode: 0, actionCode: actual.actionCode };
    }
    return null;
}

function afterSuccess({ message, kept }: Acceptance, change: bigint) {
    const out = message ? [messageTo(message.to, change - kept, message.body, message.bounce ?? false)] : [];
    return { exitCode: 0, actionCode: 0, out };
}

function afterFailure(failure: Failure, { from, bounce }: Envelope, change: bigint, tariff: Tariff, actual: Delivery) {
    // The bounce of a verified message holds the message, and costs more than the others.
    const { body } = actual.transaction.inMessage;
    const fullBounce = body.bits.length === 0 && body.refs.length === 3;
    const bounceFee = fullBounce ? 2n * tariff.sendingFee(from, body) : tariff.sendingFee(from);
    const bounces = bounce && (actual.out.length > 0 || change >= bounceFee);
    return { exitCode: failure.exitCode, actionCode: failure.actionCode, out: bounces ? [bounceTo(from, change)] : [] };
}

function messageTo(to: Address, value: bigint, body: Cell, bounce: boolean) {
    return { to: to.toRawString(), value, body: body.hash().toString('hex'), bounce };
}

function bounceTo(to: Address, value: bigint) {
    return { to: to.toRawString(), value, bounced: true };
}
