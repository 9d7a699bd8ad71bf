// The random steps, and the message that each stands for in a given state. A step says "the admin" or "one
// signature short", not an address or a count, so that most of them get past the first check.
import { type Address, beginCell, Cell, toNano } from '@ton/core';
import fc from 'fast-check';
import { YEAR } from '../../support/chain';
import { testAddress, testKeys } from '../../support/keys';
import { ModelState } from './model';
import { BODY_FLAWS, Envelope, Request, Settings, SETTINGS_FLAWS, Signature } from './requests';

export const ACTORS = [testAddress('alice'), testAddress('bob'), testAddress('alice', -1)];

/** Three pairs with the same last byte, which the contract's search for repeats must tell apart. */
export const KEYS = testKeys('model', 64)
    .sort((a, b) => a.publicKey[31] - b.publicKey[31])
    .filter((key, _, all) => all.some((other) => other !== key && other.publicKey[31] === key.publicKey[31]))
    .slice(0, 6);

const URLS = ['', 'https://example.org', 'u'.repeat(127)];
const TARGETS = ['accepting', 'refusing', 'missing', 'missing in masterchain', 'the registry', 'nowhere'] as const;
export type Target = (typeof TARGETS)[number];

function weighted<T>(...choices: [number, fc.Arbitrary<T>][]) {
    return fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

/** `usual`, but for one time in `odds`. */
function mostly<T, U>(usual: T, odds: number, ...others: U[]) {
    return weighted<T | U>([odds - 1, fc.constant(usual)], [1, fc.constantFrom(...others)]);
}

/** Each order of magnitude is as likely as the next. */
function magnitude(fewestBits: number, mostBits: number) {
    return fc
        .tuple(fc.integer({ min: fewestBits, max: mostBits }), fc.nat(1023))
        .map(([bits, fraction]) => (BigInt(1024 + fraction) << BigInt(bits)) >> 10n);
}

const index = fc.nat(5);

const sending = {
    /** Picks among the actors, unless the step is the admin's. */
    actor: index,
    // Dust, about the size of the fees, plenty, and up to a million TON.
    value: weighted(
        [1, fc.constantFrom(0n, 1n)],
        [1, magnitude(0, 18)],
        [6, magnitude(19, 24)],
        [24, fc.constant(toNano('0.2'))],
        [2, magnitude(25, 49)],
    ),
    bounce: mostly(true, 8, false),
};

const aboutVerifier = {
    ...sending,
    name: index,
    /** Whether the name is picked among those registered, if there are any. */
    registered: mostly(true, 10, false),
};

const signatureFault = fc.record({
    at: fc.nat(2),
    fault: fc.constantFrom('repeated', 'unlisted', 'with spare data', 'corrupted', 'of another message', 'cut short'),
});

const updateStep = fc.record({
    op: fc.constant('update' as const),
    ...aboutVerifier,
    registered: fc.constant(false),
    byAdmin: mostly(true, 4, false),
    withStake: mostly(true, 8, false),
    keys: fc.shuffledSubarray([...KEYS.keys()], { minLength: 1, maxLength: 4 }),
    threshold: weighted<number | string>([10, index], [1, fc.constantFrom('zero', 'too high')]),
    url: index,
    rightId: mostly(true, 12, false),
    flaw: weighted(
        [20, fc.constant(undefined)],
        [3, fc.constantFrom(...SETTINGS_FLAWS)],
        [1, fc.constant('id cut short' as const)],
    ),
});

const removeStep = fc.record({
    op: fc.constant('remove' as const),
    ...aboutVerifier,
    byAdmin: mostly(true, 4, false),
    flaw: mostly(undefined, 8, ...BODY_FLAWS),
});

const forwardStep = fc.record({
    op: fc.constant('forward' as const),
    ...aboutVerifier,
    bySignedSender: mostly(true, 14, false),
    secondsLeft: weighted([8, fc.constantFrom(0, 1, 600, 900)], [1, fc.constantFrom(-1, 901, -YEAR, YEAR)]),
    target: weighted<Target>([1, fc.constantFrom('accepting', 'refusing')], [1, fc.constantFrom(...TARGETS)]),
    refusalCode: fc.integer({ min: 2, max: 0xffff }),
    firstSigner: index,
    reversed: fc.boolean(),
    spareSignatures: mostly(0, 4, -1, 1, 2),
    faults: weighted([3, fc.constant([])], [2, fc.array(signatureFault, { minLength: 1, maxLength: 2 })]),
    flaw: mostly(undefined, 25, ...BODY_FLAWS),
    descriptionFlaw: mostly(undefined, 25, ...BODY_FLAWS),
});

const otherStep = fc.record({
    op: fc.constant('other' as const),
    ...sending,
    // No op, or a comment, a pretended bounce, the registry's own notice or an op that is one bit off.
    opcode: fc.constantFrom(undefined, undefined, 0, 0xfffffffe, 0xffffffff, 0x6b2b387f, 0x75217759),
    withRef: mostly(false, 4, true),
});

const waitStep = fc.record({
    op: fc.constant('wait' as const),
    seconds: weighted([1, fc.integer({ min: 1, max: 100_000 })], [2, fc.integer({ min: 1, max: 30 * YEAR })]),
});

type ValueOf<A> = A extends fc.Arbitrary<infer T> ? T : never;
type MessageStep = ValueOf<typeof updateStep | typeof removeStep | typeof forwardStep | typeof otherStep>;
export type Step = MessageStep | ValueOf<typeof waitStep>;

export const step = weighted<Step>([7, updateStep], [4, removeStep], [11, forwardStep], [1, otherStep], [1, waitStep]);

export interface Scene {
    state: ModelState;
    now: number;
    names: string[];
    targets: Record<Target, Address>;
}

const pick = <T>(items: readonly T[], position: number) => items[position % items.length];

export function envelopeOf(step: MessageStep, scene: Scene): Envelope {
    const { value, bounce } = step;
    const actor = pick(ACTORS, step.actor);
    if (step.op === 'other') {
        return { from: actor, value, bounce, request: otherRequest(step) };
    }

    const { records, stake } = scene.state;
    const registeredNames = scene.names.filter((name) => records.has(name));
    const name = pick(step.registered && registeredNames.length > 0 ? registeredNames : scene.names, step.name);
    const record = records.get(name);
    if (step.op === 'forward') {
        const from = step.bySignedSender ? actor : pick(ACTORS, step.actor + 1);
        return { from, value, bounce, request: forwardRequest(step, name, actor, scene) };
    }

    const from = step.byAdmin && record ? record.admin : actor;
    if (step.op === 'remove') {
        return { from, value, bounce, request: { op: 'remove', name, flaw: step.flaw } };
    }
    const staked = step.withStake && !record ? stake : 0n;
    return { from, value: value + staked, bounce, request: updateRequest(step, name) };
}

function otherRequest({ opcode, withRef }: ValueOf<typeof otherStep>): Request {
    const body = opcode === undefined ? beginCell() : beginCell().storeUint(opcode, 32).storeUint(0, 64);
    if (withRef) {
        body.storeRef(Cell.EMPTY);
    }
    return opcode === undefined && !withRef ? { op: 'top up' } : { op: 'unknown', body: body.endCell() };
}

function updateRequest(step: ValueOf<typeof updateStep>, name: string): Request {
    const keys = step.keys.map((key) => KEYS[key]);
    const threshold = { zero: 0, 'too high': keys.length + 1 }[step.threshold] ?? 1 + (+step.threshold % keys.length);
    const settings = { name, url: pick(URLS, step.url), threshold, keys };
    return { op: 'update', idOf: step.rightId ? name : `${name}?`, settings, flaw: step.flaw };
}

function forwardRequest(step: ValueOf<typeof forwardStep>, name: string, sender: Address, scene: Scene): Request {
    const description = {
        name,
        validUntil: scene.now + step.secondsLeft,
        sender,
        target: scene.targets[step.target],
        payload: beginCell().storeUint(step.refusalCode, 16).endCell(),
        flaw: step.descriptionFlaw,
    };
    const signatures = signaturesOf(step, scene.state.records.get(name) ?? { keys: [KEYS[0]], threshold: 1 });
    return { op: 'forward', description, signatures, flaw: step.flaw };
}

function signaturesOf(step: ValueOf<typeof forwardStep>, { keys, threshold }: Pick<Settings, 'keys' | 'threshold'>) {
    const order = step.reversed ? keys.toReversed() : keys;
    const signatures = Array.from(
        { length: Math.max(1, threshold + step.spareSignatures) },
        (_, position): Signature => ({ key: pick(order, step.firstSigner + position), form: 'plain' }),
    );
    for (const { at, fault } of step.faults) {
        const signature = pick(signatures, at);
        if (fault === 'repeated') {
            signature.key = pick(signatures, at + 1).key;
        } else if (fault === 'unlisted') {
            signature.key = KEYS.find((key) => !keys.includes(key));
        } else {
            signature.form = fault;
        }
    }
    return signatures;
}
