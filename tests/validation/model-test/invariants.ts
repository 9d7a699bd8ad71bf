// What must hold of the real accounts, whatever order their messages arrived in.
import assert from 'node:assert/strict';
import { Author, buildChange, Change, LogEntry, ValidationReader, validatorKey } from '../../../src/validation';
import { gasFee, rentFee, WorkchainPrices } from '../../../wrappers/common/prices';
import { summarise, YEAR } from '../../support/chain';
import { Account, Execution } from '../../support/model-test/emulator';
import { Reach } from '../../support/model-test/runner';
import { ACTORS, DEPLOYMENTS, Place, placeOf, PROJECTS, THE_ROOT } from './cast';
import { Entry, Model } from './model';

type Logs = Map<Place, LogEntry[]>;

const ALL_PLACES = [THE_ROOT, ...PROJECTS, ...DEPLOYMENTS.flat(), ...ACTORS.map(({ validator }) => validator)];
const TWO_LOG_CHANGES = ['createProject', 'registerValidator', 'addDeployment', 'validate'];

const contentOf = (change: Entry['change']) =>
    change.kind === 'pointer'
        ? `${change.recordKind}/${change.recordKey}/${change.index}`
        : `${change.kind}/${buildChange(change).hash().toString('hex')}`;

export const statementOf = (author: Author, change: Change) => `${validatorKey(author)}/${contentOf(change)}`;

/** The contracts prepay by upper bounds of size and gas. These are how far off they may be. */
const SLACK = { cells: 12, bits: 4000, gas: 6000 };

/** Besides its escrow, an account gains only up to 20 years of rent, and loses only what rent collects. */
export function requireNothingStranded(
    before: { account: Account; escrow: bigint },
    { after, transaction }: Execution,
    escrow: bigint,
    prices: WorkchainPrices,
) {
    const { rent, exitCode } = summarise(transaction);
    const [had, has] = [before.account.balance - before.escrow, after.balance - escrow];
    const { cells = 0n, bits = 0n } = after.fields?.storageStats.used ?? {};
    const size = { cells: Number(cells) + SLACK.cells, bits: Number(bits) + SLACK.bits };
    const mayKeep = exitCode === 0 ? rentFee(prices, size, 20 * YEAR) + gasFee(prices, SLACK.gas) : 0n;
    assert(has >= had - rent, `The account lost ${had - rent - has} nanotons that were not owed`);
    assert(has <= had || has <= mayKeep, `The account keeps ${has} nanotons, and needs at most ${mayKeep}`);
}

/** An account that holds an entry holds the same one ever after. */
export function requireEntryUnchanged(before: Account, after: Account) {
    assert(before.contract.data.equals(after.contract.data), 'An entry was rewritten');
}

/** Once no message is in flight. `statements` counts what each author really sent or signed. */
export async function requireSettled(live: ValidationReader, model: Model, statements: string[], reach: Reach) {
    const reader = await live.snapshot();
    const logs: Logs = new Map();
    for (const place of ALL_PLACES) {
        const { items = [] } = (await reader.history(place.kind, place.key, { limit: 500 })) ?? {};
        const entries = items.filter((item) => item.status === 'ok');
        assert.equal(entries.length, items.length, `The log of a ${place.kind} has a gap or a broken chain`);
        assert.deepEqual(entries.map(lineOf), (model.logs.get(place) ?? []).map(lineOf));
        logs.set(place, entries);
    }
    requireAuthorship(logs, statements);
    requireWholeRecords(logs);
    for (const deployment of DEPLOYMENTS.flat().filter((place) => model.logs.has(place))) {
        await requireSummary(reader, model, deployment, reach);
    }
}

const lineOf = ({ author, time, change }: Entry | LogEntry) =>
    `${author.address.toRawString()}/${author.verifierId} ${time} ${contentOf(change)}`;

function requireAuthorship(logs: Logs, statements: string[]) {
    const unused = [...statements];
    for (const { author, change } of [...logs.values()].flat()) {
        if (change.kind !== 'pointer') {
            const index = unused.indexOf(statementOf(author, change));
            assert(index >= 0, `A ${change.kind} is logged more often than its author sent it`);
            unused.splice(index, 1);
        }
    }
}

/** Each change that touches two logs has one pointer, by the same author, and no pointer leads elsewhere. */
function requireWholeRecords(logs: Logs) {
    const entries = [...logs.values()].flat();
    const unpointed = new Set(entries.filter(({ change }) => TWO_LOG_CHANGES.includes(change.kind)));
    for (const { author, change } of entries) {
        if (change.kind === 'pointer') {
            const target = logs.get(placeOf(change.recordKind, change.recordKey))[change.index];
            assert(unpointed.delete(target), 'A pointer leads to no change, or to one that has a pointer');
            assert.equal(validatorKey(target.author), validatorKey(author));
        }
    }
    assert.equal(unpointed.size, 0, 'A change has no pointer');
}

async function requireSummary(reader: ValidationReader, model: Model, deployment: Place, reach: Reach) {
    const { successes, failures, bounties, results } = await reader.summary(deployment.key);
    assert.deepEqual({ successes, failures }, model.counts(deployment));
    const stateOf = ({ index, placesLeft, paid }) => ({ index, placesLeft, paid: paid.toSorted() });
    const expected = model.bounties.filter((bounty) => bounty.deployment === deployment);
    assert.deepEqual(bounties.map(stateOf), expected.map(stateOf));

    const logged = model.logs.get(deployment).filter(({ change }) => change.kind === 'validate').length;
    if (results.items.length < logged) {
        reach('read a superseded result');
    }
    if (results.items.some(({ byOwner }) => byOwner)) {
        reach("read an owner's result");
    }
    if (successes > 0 && failures > 0) {
        reach('read a dispute');
    }
}
