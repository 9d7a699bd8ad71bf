// A step starts something, then lets a few of the messages in flight arrive.
import { toNano } from '@ton/core';
import fc from 'fast-check';
import { Change } from '../../../src/validation';
import { PROJECT, PROOF_VERIFIER, VALIDATOR } from '../support/samples';
import { Actor, ACTORS, DEPLOYMENTS, LISTINGS, Place, PROJECT_ID, PROJECTS, THE_ROOT, WALLETS } from './cast';
import { Model } from './model';

/** The values are judged by the least that the first record takes. Only a staked verifier has keys. */
const TWISTS = ['exact value', 'a nanoton short', 'wrong author', 'wrong record', 'wrong keys'] as const;

export interface WriteAction {
    op: 'write';
    kind: Change['kind'];
    by: number;
    project: number;
    listing: number;
    /** These choose the change's fields. */
    flag: boolean;
    pick: number;
    twist?: (typeof TWISTS)[number];
}

export type Action =
    | WriteAction
    /** A bounty opens, and three validators claim it at once. `late` moves the clock to that long after its deadline. */
    | { op: 'rush'; pick: number; late?: number }
    /** Each counts back from the newest signed message, message of a contract, or bounty. */
    | { op: 'replay' | 'forge' | 'close'; pick: number }
    | { op: 'wait'; seconds: number }
    /** Until the newest bounty's deadline, and then `seconds` more. */
    | { op: 'wait for the deadline'; seconds: number }
    /** Delivers all that is in flight, then reads everything back. */
    | { op: 'land' };

export interface Step {
    action: Action;
    /** Each chooses among the messages that may arrive next. */
    arrivals: number[];
}

const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
    fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const mostly = <T>(usual: T, ...others: T[]) => weighted<T>([2, fc.constant(usual)], [1, fc.constantFrom(...others)]);

const kind = weighted<Change['kind']>(
    [3, fc.constantFrom('validate', 'validate', 'validate', 'fundBounty')],
    [3, fc.constantFrom('createProject', 'registerValidator', 'describeValidator', 'endorse')],
    [
        5,
        fc.constantFrom(
            'describeProject',
            'describeProofVerifier',
            'addDeployment',
            'offerOwnership',
            'acceptOwnership',
        ),
    ],
);

const write = fc.record({
    op: fc.constant('write'),
    kind,
    by: fc.nat(ACTORS.length - 1),
    project: mostly(0, 0, 0, 1, 2),
    listing: mostly(0, 0, 1),
    flag: fc.boolean(),
    pick: fc.nat(59),
    twist: weighted([1, fc.constant(undefined)], [1, fc.constantFrom(...TWISTS)]),
});

const picking = (op: string, max: number) => fc.record({ op: fc.constant(op), pick: fc.nat(max) });
const waiting = (op: string, ...seconds: number[]) =>
    fc.record({ op: fc.constant(op), seconds: fc.constantFrom(...seconds) });

export const step = fc.record({
    action: weighted<unknown>(
        [2, fc.constant({ op: 'land' })],
        [18, write],
        [2, fc.record({ op: fc.constant('rush'), pick: fc.nat(59), late: fc.constantFrom(undefined, 0, 1) })],
        [3, picking('replay', 1)],
        [5, picking('forge', 29)],
        [3, picking('close', 2)],
        [1, waiting('wait', 600, 901, 901, 7 * 24 * 3600)],
        [1, waiting('wait for the deadline', 0, 1)],
    ),
    arrivals: fc.array(fc.nat(59), { maxLength: 8, size: 'max' }),
}) as fc.Arbitrary<Step>;

export function plainWrite(kind: Change['kind'], by: number, fields: Partial<WriteAction> = {}): WriteAction {
    return { op: 'write', kind, by, project: 0, listing: 0, flag: true, pick: 0, ...fields };
}

/** A project with a deployment, and all validators but one. */
export const OPENING = [
    plainWrite('createProject', 0),
    plainWrite('describeProofVerifier', 0),
    plainWrite('addDeployment', 0),
    ...[0, 1, 2, 3].map((by) => plainWrite('registerValidator', by)),
];

/** Far above any fee, so that a reward is never mistaken for change. */
const REWARD = toNano(100);

export const cycle = <T>(items: T[], index: number) => items[index % items.length];

/** Who writes what to which record. Without a twist it is someone who may, as things stand when it is sent. */
export function intentOf(
    action: WriteAction,
    model: Model,
    now: number,
): { author: Actor; place: Place; change: Change } {
    const { kind, by, project, listing, pick, twist } = action;
    const state = model.projects.get(PROJECTS[project]);
    const [anyone, wallet] = [ACTORS[by], cycle(WALLETS, by)];
    const heir = WALLETS.find(({ address }) => state?.heir.equals(address));
    const routes: Partial<Record<Change['kind'], [Actor, Place]>> = {
        createProject: [wallet, THE_ROOT],
        registerValidator: [anyone, THE_ROOT],
        describeValidator: [anyone, anyone.validator],
        endorse: [anyone, anyone.validator],
        validate: [anyone, anyone.validator],
        fundBounty: [wallet, DEPLOYMENTS[project][listing]],
        acceptOwnership: [heir ?? wallet, PROJECTS[project]],
    };
    const [author, place] = routes[kind] ?? [state?.owner ?? wallet, PROJECTS[project]];
    const anyRecord = cycle([THE_ROOT, PROJECTS[0], DEPLOYMENTS[0][0], author.validator], pick);
    return {
        author: twist === 'wrong author' ? cycle(ACTORS, pick) : author,
        place: twist === 'wrong record' ? anyRecord : place,
        change: changeOf(action, model, now),
    };
}

function changeOf({ kind, project, listing, flag, pick }: WriteAction, model: Model, now: number): Change {
    const deployment = DEPLOYMENTS[project][listing];
    switch (kind) {
        case 'createProject':
            return { kind, id: PROJECT_ID, profile: PROJECT };
        case 'describeProject':
            return { kind, profile: { ...PROJECT, title: `Title ${pick}` } };
        case 'describeProofVerifier':
            return { kind, number: pick % 3, profile: PROOF_VERIFIER };
        case 'addDeployment':
            return LISTINGS[listing];
        case 'offerOwnership':
            return { kind, heir: cycle(WALLETS, pick).address };
        case 'acceptOwnership':
            return { kind };
        case 'registerValidator':
        case 'describeValidator':
            return { kind, profile: { ...VALIDATOR, name: `Name ${pick}` } };
        case 'endorse':
            return { kind, validator: cycle(ACTORS, pick).validator.key, endorsed: flag };
        case 'validate': {
            // No bounty has the index 0.
            const [newest = 0, older = 0] = model.bounties
                .filter((bounty) => bounty.deployment === deployment)
                .map(({ index }) => index)
                .reverse();
            const bounties = cycle([[newest], [], [newest, newest], [older, newest]], pick);
            return { kind, deployment: deployment.key, success: flag, comment: `Comment ${pick}`, bounties };
        }
        case 'fundBounty': {
            const eligible = ACTORS.filter((_, index) => index !== pick % 5).map(({ validator }) => validator.key);
            const deadline = now + cycle([100, 200, 100, 3600, 100, 200, 0], pick);
            return { kind, terms: { reward: REWARD, places: cycle([1, 2, 1, 4], pick), deadline, eligible } };
        }
    }
}
