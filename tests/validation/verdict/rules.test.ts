// The rules of docs/validation/verdicts.md, each by an example.
import { beginCell } from '@ton/core';
import { findingAtStake } from '../../../src/validation/reader/findings';
import { speakerFirst } from '../../../src/validation/verdict/address';
import { sha256, testAddress } from '../../support/keys';
import { BACKDOOR, createStage, WRONG_FILES } from './stage';

let stage: ReturnType<typeof createStage>;
let alice, bob, owner, stranger, listing;

beforeEach(() => {
    stage = createStage();
    [alice, bob, owner, stranger] = ['alice', 'bob', 'owner', 'stranger'].map(stage.person);
    listing = owner.lists();
});

/** A live reader and a snapshot, which the pages use, must agree. */
async function verdict(key = listing, options = {}) {
    const reader = await stage.open();
    const trust = { trusted: [alice.key, bob.key], ...options };
    const { verdict } = await reader.summary(key, trust);
    expect(await (await reader.snapshot(trust)).verdict(key, trust)).toEqual(verdict);
    return verdict;
}

const status = async (...args) => (await verdict(...args)).status;

async function speaker() {
    const reader = await stage.open();
    const found = await reader.findDeployments({ address: '0xa1' });
    const judged = await Promise.all(
        found.map(async (deployment) => ({ deployment, verdict: await verdict(deployment.key) })),
    );
    return speakerFirst(judged)[0].verdict.status;
}

describe('a failure of another listing', () => {
    test.each([
        ['the owner', 'the same', BACKDOOR, 'disputed'],
        ['the owner', 'the same', WRONG_FILES, 'disputed'],
        ['the owner', 'another', BACKDOOR, 'validated'],
        ['a stranger', 'the same', BACKDOOR, 'disputed'],
        ['a stranger', 'the same', 'Step flaws failed: delta equals gamma. This refutes the code.', 'disputed'],
        ['a stranger', 'the same', WRONG_FILES, 'validated'],
        ['a stranger', 'the same', 'Step contribution failed: the key has no phase 2 contribution.', 'validated'],
        ['a stranger', 'another', BACKDOOR, 'validated'],
    ])('by %s, with %s code hash, saying "%s", leaves it %s', async (who, hash, comment, expected) => {
        bob.passes(listing);
        alice.fails(
            (who === 'the owner' ? owner : stranger).lists(hash === 'another' ? { codeHash: sha256('other') } : {}),
            comment,
        );
        const { status, line } = await verdict();
        expect([status, line]).toEqual([expected, expect.stringContaining('another listing')]);
        // The success is by hand, so it does not show that the owner's other hash is not the real one.
        const isCleared = expected === 'validated' && who !== 'the owner';
        expect(await speaker()).toMatch(isCleared ? /validated/ : /failed|disputed/);
    });

    const onTon = { chain: 'tvm:-239', address: testAddress('a').toString() };
    const asLibrary = beginCell().storeUint(2, 8).storeBuffer(sha256('code')).endCell({ exotic: true }).hash();
    test.each([
        [{}, { chain: 'EIP155:0x1', address: '0xA1' }],
        [{}, { chain: 'eip155:01', address: `${'0'.repeat(38)}a1\u200b` }],
        [onTon, { chain: 'ton:-239', address: testAddress('a').toRawString() }],
        [onTon, { ...onTon, chain: 'ton:mainnet', codeHash: asLibrary }],
    ])('is not shed by another spelling (%#)', async (first, second) => {
        alice.fails(owner.lists(first));
        expect(await status(owner.lists(second))).toBe('failed');
    });

    test('gives way to its author on the corrected listing, unless it is against the code', async () => {
        alice.fails(listing, WRONG_FILES);
        const corrected = owner.lists();
        bob.passes(corrected);
        expect(await status(corrected)).toBe('disputed');
        alice.passes(corrected);
        expect([await status(corrected), await status(listing)]).toEqual(['validated', 'failed']);
        alice.fails(listing);
        alice.passes(corrected);
        expect(await status(corrected)).toBe('disputed');
    });
});

describe('a counted failure', () => {
    let carol;
    beforeEach(() => {
        carol = stage.person('carol');
        alice.endorses(carol);
        bob.passes(listing);
        carol.fails(listing);
    });

    test.each([
        ['its author takes the project over', () => owner.handsOverTo(carol)],
        ["its author's endorser takes the project over", () => owner.handsOverTo(alice)],
        ['the endorsement is withdrawn', () => alice.endorses(carol, false)],
        [
            'the endorsement is diluted',
            () => Array.from({ length: 30 }, (_, key) => alice.endorses({ key: BigInt(key) })),
        ],
        ["its author's record is lost", () => stage.chain.loseRecord('validator', carol.key)],
        ["the project's record is lost", () => stage.chain.loseRecord('project', owner.project)],
    ])('still counts after %s', async (_, event) => {
        event();
        expect(await status()).toBe('disputed');
    });

    test("ends with its author's new result", async () => {
        carol.passes(listing);
        expect(await status()).toBe('validated');
    });

    test('stays in sight behind a crowd', async () => {
        ['a', 'b', 'c'].forEach((name) => stage.person(name).fails(listing, 'Noise.'));
        const { countedFailures } = await (await stage.open()).summary(listing, { limit: 1 });
        expect(countedFailures[0]).toMatchObject({ validator: carol.key, comment: BACKDOOR });
    });

    test.each([
        ['validator', () => carol.key],
        ['project', () => owner.project],
    ])("reaches another project's listing although the %s that leads to it is lost", async (kind, keyOf) => {
        const copy = stranger.lists();
        stage.chain.loseRecord(kind as never, keyOf());
        expect([await status(copy), await status(copy, { trusted: [] })]).toEqual(['disputed', 'disputed']);
    });

    test('that a lost endorsement hides is owned up to', async () => {
        stage.chain.loseEntry('validator', alice.key, 1);
        expect((await verdict()).line).toMatch(
            /1 failure from others not counted; 1 record on the path of trust could not be read/,
        );
    });
});

describe('an endorsed account', () => {
    let puppets;
    beforeEach(() => {
        bob.passes(listing);
        alice.endorses(stranger);
        puppets = Array.from({ length: 20 }, (_, number) => stage.person(`puppet ${number}`));
        puppets.forEach((puppet) => puppet.fails(listing));
    });

    test('can bring in nobody once it is withdrawn', async () => {
        alice.endorses(stranger, false);
        stranger.endorses(puppets[0]);
        expect(await status()).toBe('validated');
    });

    test('cannot bring in a crowd one at a time', async () => {
        puppets.forEach((puppet) => [true, false].forEach((endorsed) => stranger.endorses(puppet, endorsed)));
        expect(await verdict()).toMatchObject({ failures: 12 });
    });
});

describe('what is lost', () => {
    test("the root's pointer to a trusted validator changes nothing", async () => {
        alice.endorses(stranger);
        bob.passes(listing);
        stranger.fails(listing);
        stage.chain.loseEntry('root', 0n, 0);
        expect(await status()).toBe('disputed');
    });

    test("a project's record hides no failed listing from a search", async () => {
        alice.fails(listing);
        stage.chain.loseRecord('project', owner.project);
        expect(await speaker()).toBe('failed');
    });

    test('a later result does not bring back the success that it replaced', async () => {
        alice.passes(listing);
        alice.fails(listing);
        stage.chain.loseEntry('deployment', listing, 2);
        expect(await verdict()).toMatchObject({ status: 'not yet validated', unreadable: 1 });
    });

    test("a failed listing's description leaves the failure on its project's other listings", async () => {
        alice.fails(listing);
        const second = owner.lists();
        bob.passes(second);
        stage.chain.loseEntry('deployment', listing, 0);
        expect(await status(second)).toBe('disputed');
    });
});

describe('an owner whose listing has failed', () => {
    test('does not clear the address with a made-up hash that is passed by hand', async () => {
        alice.fails(listing);
        bob.passes(owner.lists({ codeHash: sha256('made up') }), 'A contract exists.');
        expect(await speaker()).toBe('failed');
    });

    test('does not vouch for a copy that another wallet lists', async () => {
        alice.endorses(owner);
        bob.fails(listing, WRONG_FILES);
        const copy = stranger.lists();
        owner.passes(copy);
        expect(await status(copy)).toBe('not yet validated');
    });
});

test('an owner vouches neither itself nor through those whom it endorses, even if it is trusted', async () => {
    const trusted = [alice.key, owner.key];
    owner.endorses(stranger);
    [owner, stranger].forEach((each) => each.passes(listing));
    expect(await status(listing, { trusted })).toBe('not yet validated');
    alice.endorses(stranger);
    expect(await verdict(listing, { trusted })).toMatchObject({ status: 'validated', successes: 1 });
});

test('a crowd behind one careless endorsement does not count, unless the reader lowers the share', async () => {
    alice.endorses(stranger);
    const crowd = Array.from({ length: 14 }, (_, number) => stage.person(`puppet ${number}`));
    crowd.forEach((puppet) => stranger.endorses(puppet));
    crowd.forEach((puppet, number) => (number % 2 ? puppet.passes : puppet.fails)(listing));
    expect(await verdict()).toMatchObject({ successes: 0, failures: 0 });
    expect(await verdict(listing, { minShare: 0.01 })).toMatchObject({ successes: 7, failures: 7 });
    await expect(verdict(listing, { minShare: 2 })).rejects.toThrow('minShare: must be at least 0 and below 1');
});

test.each([
    ['func', 'Every step of the func recipe passed.', 'rebuilt'],
    ['func', 'Every step of the func recipe passed. Not checked: its proxy.', 'rebuilt'],
    ['func', 'I rebuilt it.', 'by hand'],
    ['func', 'Every step of the groth16-solidity recipe passed.', 'by hand'],
    [undefined, 'Every step of the func recipe passed.', 'by hand'],
])('with the recipe %s, "%s" is graded %s', async (kind, comment, grade) => {
    const recipe = kind && { kind, func: '0.4.6', targets: ['a.fc'] };
    const key = owner.lists({
        instructions: JSON.stringify({ version: 1, steps: ['Confirm that a contract exists.'], recipe }),
    });
    alice.passes(key, comment);
    stranger.passes(key, 'Every step of the func recipe passed.');
    expect((await verdict(key)).grade).toBe(grade);
});

describe('what a success rests on', () => {
    const KEY = { kind: 'groth16-key', verificationKey: 'vk' };
    const SOLIDITY = {
        kind: 'plonk-solidity',
        circuit: 'c',
        powersOfTau: 't',
        source: 's',
        snarkjs: '0.7.6',
        solc: '0.8.28',
    };
    const lists = (recipe, fields = {}, who = owner) =>
        who.lists({ instructions: JSON.stringify({ version: 3, steps: ['Run.'], recipe }), ...fields });
    const passed = ({ kind }, rest = '') => `Every step of the ${kind} recipe passed.${rest}`;

    test.each([
        [SOLIDITY, ' The powers of tau are known, at 2^8.', [], 'binary'],
        [
            { ...SOLIDITY, circom: { release: '0.2.23', main: 'a', optimization: 1 } },
            ' Not checked: a; b.',
            ['a', 'b'],
            'source',
        ],
        [
            { kind: 'func', func: '0.4.6', targets: ['a'] },
            '',
            [expect.stringContaining('the verification key')],
            'binary',
        ],
        [
            KEY,
            ' Not checked: the code around the key, and how the key was made.',
            ['whether its answer follows the pairing', expect.any(String)],
            'binary',
        ],
    ])(
        'is read from the comment, and that of an earlier release for what it was (%#)',
        async (recipe, rest, notChecked, startsAt) => {
            const key = lists(recipe);
            alice.passes(key, passed(recipe, rest));
            expect(await verdict(key)).toMatchObject({
                notChecked,
                startsAt,
                line: expect.stringMatching(notChecked.length ? /^Validated in part.*not checked/ : /^Validated:/),
            });
        },
    );

    const [ONE, TWO] = ['11', '22'].map((byte) => `0x${byte.repeat(20)}`);
    test.each([
        ['a clone', KEY, KEY, BACKDOOR, ' The address is a clone.', 'disputed'],
        ['a flaw that a recipe found', KEY, KEY, 'Step flaws failed: it is. This refutes the code.', '', 'disputed'],
        ['a proxy', KEY, { ...KEY, implementation: ONE }, BACKDOOR, '', 'disputed'],
        [
            'a proxy with another implementation',
            { ...KEY, implementation: TWO },
            { ...KEY, implementation: ONE },
            BACKDOOR,
            '',
            'validated',
        ],
        ['plain code', KEY, KEY, BACKDOOR, '', 'validated'],
    ])("a failure under the address's other hash, for %s", async (_, first, second, failure, rest, status) => {
        alice.fails(lists(first), failure);
        const key = lists(second, { codeHash: sha256('the other') }, stranger);
        bob.passes(key, passed(KEY, rest));
        expect((await verdict(key)).status).toBe(status);
    });
});

test.each([
    [BACKDOOR, true, false],
    ['The files are not those of the audit. This refutes the listing.', true, true],
    [WRONG_FILES, false, false],
])(
    'after "%s", a finding is at stake on its listing (%s) and on the corrected one (%s)',
    async (comment, here, there) => {
        alice.fails(listing, comment);
        const corrected = owner.lists();
        const reader = await stage.open();
        const isAtStake = async (key) => (await findingAtStake(reader, alice.key, key)) !== null;
        expect([await isAtStake(listing), await isAtStake(corrected)]).toEqual([here, there]);
    },
);
