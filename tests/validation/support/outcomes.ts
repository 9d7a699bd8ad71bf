// Assertions on a whole write: every message of every hop, the logs, and every nanoton.
import { Address, beginCell, Cell } from '@ton/core';
import { Blockchain, internal } from '@ton/sandbox';
import {
    type Author,
    type Change,
    deploymentKey,
    projectKey,
    type RecordKind,
    type RecordState,
    validatorKey,
} from '../../../src/validation';
import { ChangeTag, RECORD_KINDS, ValidationOp as Op } from '../../../wrappers/validation/constants';
import { Outcome, SendParams, summarise } from '../../support/chain';
import { SENDER } from '../../support/registry';
import { AMPLE, beginBody, changeCell, FUNDER, OWNER, PopulatedFixture, QUERY_ID, wallet } from './fixture';
import { pricesOn } from './prices';

export type Hop = Outcome['all'][number];
export type RecordName = { kind: RecordKind; key: bigint };
type Account = { address: Address };

/** A bounce brings back the bits of the body, and the exit code. */
const SHORT_BOUNCE = 1n;

export const sum = (amounts: bigint[]) => amounts.reduce((total, amount) => total + amount, 0n);
export const exitCodes = ({ all }: { all: Hop[] }) => all.map(({ exitCode }) => exitCode);

export const authorCell = ({ address, verifierId }: Author) =>
    beginCell().storeAddress(address).storeMaybeUint(verifierId, 256).endCell();

const storeName = ({ kind, key }: RecordName) =>
    beginCell().storeUint(RECORD_KINDS.indexOf(kind), 2).storeUint(key, 256);

export const pointerTo = (record: RecordName, index: number) =>
    beginCell().storeUint(ChangeTag.pointer, 8).storeBuilder(storeName(record)).storeUint(index, 32).endCell();

/** Bodies that carry on the write of `author`. */
export function bodiesFor(author: Author, queryId = author.verifierId === null ? QUERY_ID : 0n) {
    const payer = author.verifierId === null ? author.address : SENDER;
    const begin = (op: number) => beginCell().storeUint(op, 32).storeUint(queryId, 64);
    return {
        payer,
        relay: (from: RecordName, change: Cell) =>
            begin(Op.relay)
                .storeAddress(payer)
                .storeBuilder(storeName(from))
                .storeRef(authorCell(author))
                .storeRef(change)
                .endCell(),
        storeEntry: (entry: Cell) => begin(Op.storeEntry).storeRef(entry).endCell(),
        openBounty: (terms: Cell) => begin(Op.openBounty).storeAddress(payer).storeRef(terms).endCell(),
        claim: begin(Op.claimBounty).storeAddress(payer).storeRef(authorCell(author)).endCell(),
        refund: (failedOp: number, code: number) =>
            begin(Op.refund).storeUint(failedOp, 32).storeInt(code, 32).endCell(),
        excesses: begin(Op.excesses).endCell(),
        reward: begin(Op.bountyReward).endCell(),
    };
}

export const CLOSE_BOUNTY = beginBody(Op.closeBounty).endCell();

/** A message in a form that Jest can compare and print. With no `value`, any will do. */
export function message(to: Address, body: Cell, value?: bigint, { bounce = false, deploys = false } = {}) {
    const extraFlags = bounce ? SHORT_BOUNCE : 0n;
    const fields = { to: to.toRawString(), body: body.hash().toString('hex'), bounce, deploys, extraFlags };
    return { ...fields, value: value ?? expect.anything() };
}

/** The hop succeeded, and sent just these. */
export function expectHop({ exitCode, actionCode, out, transaction }: Hop, messages: ReturnType<typeof message>[]) {
    const deploys = transaction.outMessages.values().map(({ init }) => Boolean(init));
    const sent = out.map(({ to, body, value, bounce, extraFlags }, index) => ({
        ...message(to, body, value, { bounce, deploys: deploys[index] }),
        extraFlags,
    }));
    expect({ exitCode, actionCode, sent }).toEqual({ exitCode: 0, actionCode: 0, sent: messages });
}

/** Sends a message, and gives a function that runs one more hop each time. What is never run is dropped. */
export async function stepThrough(chain: Blockchain, { value = AMPLE, init, ...rest }: SendParams) {
    const hops = await chain.sendMessageIter(internal({ ...rest, value, stateInit: init }), { allowParallel: true });
    return async () => summarise((await hops.next()).value);
}

/** The record that commits a change, if that is not the first. */
export function secondRecord(first: RecordName, author: Author, change: Change): RecordName | undefined {
    switch (change.kind) {
        case 'createProject':
            return { kind: 'project', key: projectKey(author.address, change.id) };
        case 'registerValidator':
            return { kind: 'validator', key: validatorKey(author) };
        case 'addDeployment':
            return { kind: 'deployment', key: deploymentKey(first.key, change) };
        case 'validate':
            return { kind: 'deployment', key: change.deployment };
    }
}

export const escrowOf = (change: Change) =>
    change.kind === 'fundBounty' ? change.terms.reward * BigInt(change.terms.places) : 0n;

/** How many signed messages a validator remembers. */
export async function guardedMessages({ verifiers }: PopulatedFixture, { address }: Account) {
    return (await verifiers.storage(address)).refs[1].beginParse().loadUint(16);
}

/**
 * Writes a change and requires all that should follow: each message, the new entry of each log, records that hold
 * 20 years of rent, and the rest back with the payer. What bounties do with their claims is left to the caller.
 */
export async function expectLogged(
    fixture: PopulatedFixture,
    author: Author,
    record: Account,
    change: Change,
    value = AMPLE,
) {
    const { chain, root } = fixture;
    const [cell, prices, bodies] = [changeCell(change), pricesOn(chain), bodiesFor(author)];

    /** The append of `logged` to a log that is as `before` says. */
    function appending(before: Pick<RecordState, 'kind' | 'key' | 'count' | 'head' | 'balance'>, logged: Cell) {
        const { address } = root.record(before.kind, before.key);
        const entry = beginCell()
            .storeBuffer(before.head)
            .storeUint(chain.now, 32)
            .storeSlice(authorCell(author).asSlice())
            .storeRef(logged)
            .endCell();
        const account = root.entry(address, before.count);
        const store = message(account.address, bodies.storeEntry(entry), prices.entry(logged), { deploys: true });
        return { ...before, address, entry, account, store };
    }

    const firstState = await fixture.recordState(record);
    const name = secondRecord(firstState, author, change);
    const unborn = { ...name, count: 0, head: Buffer.alloc(32), balance: 0n };
    const second = name && appending((await fixture.recordState(root.record(name.kind, name.key))) ?? unborn, cell);
    const pointer = second && pointerTo(second, second.count);
    const first = appending(firstState, pointer ?? cell);

    const outcome = await fixture.writeAs(author, record, change, { value });
    const hopsAt = ({ address }: Account) => outcome.all.filter((hop) => hop.address.equals(address));

    let spent = 0n;
    for (const log of second ? [first, second] : [first]) {
        // Bounces of claims come later, and are refunded from their own value.
        const hops = hopsAt(log).filter(({ transaction }) => !(transaction.inMessage.info as { bounced }).bounced);
        const guarded = log.kind === 'validator' ? await guardedMessages(fixture, log) : 0;
        const [left, needed] = [log.balance - sum(hopsAt(log).map(({ rent }) => rent)), prices.record(guarded)];
        const balance = left > needed ? left : needed;
        expect(await fixture.recordState(log)).toMatchObject({ count: log.count + 1, head: log.entry.hash(), balance });
        expect((await chain.openContract(log.account).getEntry()).hash).toEqual(log.entry.hash());
        spent += balance - left + log.store.value + sum(hops.map(({ fees }) => fees));
    }

    const bounty = (deployment: Account, index: number) => root.bounty(deployment.address, index).address;
    const claims = (change.kind === 'validate' ? change.bounties : []).map((index) =>
        message(bounty(second, index), bodies.claim, prices.claim, { bounce: true }),
    );
    const opening = (change.kind === 'fundBounty' ? [escrowOf(change) + prices.bounty(cell)] : []).map((amount) =>
        message(bounty(first, first.count), bodies.openBounty(cell), amount, { bounce: true, deploys: true }),
    );
    spent += sum([...claims, ...opening].map((sent) => sent.value));

    if (second) {
        const deploys = change.kind !== 'validate';
        expectHop(outcome, [message(second.address, bodies.relay(first, cell), undefined, { bounce: true, deploys })]);
        const back = message(first.address, bodies.relay(second, pointer), undefined, { bounce: true });
        expectHop(outcome.all[1], [...claims, second.store, back]);
    }
    expectHop(hopsAt(first).at(-1), [first.store, ...opening, message(bodies.payer, bodies.excesses, value - spent)]);
    return { ...outcome, hopsAt, first, second, spent };
}

/** The second record bounced the relay with `exitCode`, and the first sent the payer all but fees and its own top-up. */
export function expectRelayRefunded(outcome: Pick<Outcome, 'all'>, author: Author, exitCode: number) {
    const [first, second, refund] = outcome.all;
    const bodies = bodiesFor(author);
    expect(first).toMatchObject({ exitCode: 0, actionCode: 0, out: { length: 1 } });
    const value = first.out[0].value - second.fees - refund.fees;
    expectHop(refund, [message(bodies.payer, bodies.refund(Op.relay, exitCode), value)]);
}

/** The author and the record at which each kind of change succeeds, in a populated fixture. */
export function rightfulWriter(fixture: PopulatedFixture, kind: Change['kind']): [Author, Account] {
    const { root, project, deployment, checker } = fixture;
    switch (kind) {
        case 'createProject':
        case 'registerValidator':
            return [wallet(OWNER), root];
        case 'describeValidator':
        case 'endorse':
        case 'validate':
            return [checker.author, checker];
        case 'fundBounty':
            return [wallet(FUNDER), deployment];
        default:
            return [wallet(OWNER), project];
    }
}
