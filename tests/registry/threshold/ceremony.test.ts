import { formatMessage, parseMessage, signedBytes } from '../../../src/registry/threshold/messages';
import { parseProgress } from '../../../src/registry/threshold/private-files';
import { Rounds } from '../../../src/registry/threshold/rounds';
import { loadFrost } from '../../../src/registry/threshold/frost';
import { hashOf } from '../../../src/registry/threshold/sealing';
import { ceremonyStep, createCeremony, openShare, parseCeremony, parseGroup } from '../../../src/threshold';
import { testKey } from '../../support/keys';
import { GROUP, KEYS, saved } from './fixtures';

const keys = KEYS.slice(0, 3);
const terms = { network: 'local', threshold: 2, members: keys.map(({ publicKey }) => publicKey) } as const;
const ceremony = createCeremony(terms);

const step = (member: number, progress?: string, messages = {}) =>
    ceremonyStep({ ceremony, privateKey: keys[member - 1].seed, progress, messages });
const fileOf = (round: number, member: number) => `round-${round}-member-${member}.json`;

/** What each member had after each step of an honest run, and all the messages by then. */
const honest = [];
beforeAll(async () => {
    for (let turn = 0; turn < 4; turn++) {
        const { steps: last = [], messages = {} } = honest.at(-1) ?? {};
        const steps = await Promise.all([1, 2, 3].map((member) => step(member, last[member - 1]?.progress, messages)));
        honest.push({ steps, messages: Object.assign({}, ...steps.map((each) => each.messages)) });
    }
});

const bodyOf = (round: number, member: number) =>
    parseMessage(ceremony, honest[3].messages[fileOf(round, member)]).body;

function signedBy(member: number, round: number, body: Buffer) {
    const { signature } = keys[member - 1].sign(signedBytes(ceremony, round, member, hashOf(body)));
    return formatMessage(ceremony, { round, member, body, signature: Buffer.from(signature) });
}

/** Member 1's next step, with member 3's message of this round replaced by one that it has really signed. */
const withThird = (round: number, body: Buffer) =>
    step(1, honest[round - 1].steps[0].progress, {
        ...honest[round - 1].messages,
        [fileOf(round, 3)]: signedBy(3, round, body),
    });

const overwritten = (body: Buffer, at: number, part: Buffer) =>
    Buffer.concat([body.subarray(0, at), part, body.subarray(at + part.length)]);
const flipped = (body: Buffer, at: number) => overwritten(body, at, Buffer.from([body[at] ^ 1]));
const stoppedBy = (member: number, fault: string) => ({
    name: 'CeremonyError',
    member,
    message: expect.stringContaining(fault),
});

test('four steps give every member the same group, and a share that only its key opens', async () => {
    expect(honest.map(({ steps: [{ round, waitingFor }] }) => `${round}: ${waitingFor}`)).toEqual([
        '1: 2,3',
        '2: 2,3',
        '3: 2,3',
        '3: ',
    ]);
    const results = honest[3].steps.map(({ result }) => result);
    expect(new Set(results.map(({ group }) => group)).size).toBe(1);
    expect(parseGroup(results[0].group)).toMatchObject(terms);
    expect((await openShare(results[1].share, keys[1].seed)).member).toBe(2);
    await expect(openShare(results[1].share, keys[0].seed)).rejects.toThrow('belongs to another backend key');
});

test('a step can be run again, and sends nothing new', async () => {
    const again = await step(1, honest[1].steps[0].progress, { late: honest[0].messages[fileOf(1, 2)] });
    expect(again).toMatchObject({ messages: honest[1].steps[0].messages, round: 1, waitingFor: [3] });
});

test('a member that is restored from an earlier step sends the same again', async () => {
    expect((await step(1, honest[0].steps[0].progress, honest[1].messages)).messages).toEqual(
        honest[2].steps[0].messages,
    );
});

test('no share and no seed is in what is sent or saved', async () => {
    const { seed, outcome } = parseProgress(honest[2].steps[0].progress, ceremony, keys[0].seed);
    const everything = JSON.stringify(honest);
    expect([seed, outcome.share].filter((secret) => everything.includes(secret))).toEqual([]);
});

test('a ceremony that an earlier release left halfway is finished', async () => {
    // Its own confirmation is among them, so it must come to the same group.
    const messages = { ...JSON.parse(saved('messages.json')).map((each) => JSON.stringify(each)) };
    const options = { ceremony: parseCeremony(saved('ceremony.json')), privateKey: KEYS[0].seed, messages };
    const { result } = await ceremonyStep({ ...options, progress: saved('1.share.progress') });
    expect(parseGroup(result.group)).toEqual(GROUP);
});

describe('a bad contribution stops the ceremony and names its sender', () => {
    const TORSION = Buffer.from('c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a', 'hex');

    test.each([
        ['a false proof', 1, () => flipped(bodyOf(1, 3), 64), 'not sound'],
        ["a copy of another's", 1, () => bodyOf(1, 2), 'not sound'],
        ['a point of small order', 1, () => overwritten(bodyOf(1, 3), 128, TORSION), 'not sound'],
        ['a higher threshold', 1, () => Buffer.concat([bodyOf(1, 3), bodyOf(1, 2).subarray(-32)]), 'wrong length'],
        ['an encryption key of zero', 1, () => overwritten(bodyOf(1, 3), 0, Buffer.alloc(32)), 'keep nothing secret'],
        ['a share that is garbled', 2, () => flipped(bodyOf(2, 3), 3 * 96 + 20), 'cannot decrypt'],
        ["a false report of another's first round", 2, () => flipped(bodyOf(2, 3), 96), 'member 2 did not sign'],
    ])('%s', async (_, round, body, fault) => {
        await expect(withThird(round, body())).rejects.toMatchObject(stoppedBy(3, fault));
    });

    test('a share that is well encrypted and wrong', async () => {
        const frost = await loadFrost();
        const cheating = Object.create(frost);
        cheating.dealer = (...args: Parameters<typeof frost.dealer>) => ({
            ...frost.dealer(...args),
            deal: () => [Buffer.alloc(32, 1), Buffer.alloc(32, 1)],
        });
        const seed = Buffer.from(parseProgress(honest[0].steps[2].progress, ceremony, keys[2].seed).seed, 'hex');
        const first = [1, 2, 3].map((member) => parseMessage(ceremony, honest[0].messages[fileOf(1, member)]));
        const body = new Rounds(cheating, ceremony, 3, seed).deal(first);
        await expect(withThird(2, body)).rejects.toMatchObject(stoppedBy(3, 'not the one it committed to'));
    });
});

describe('a relay', () => {
    test('that shows members different second rounds gets no honest one blamed, and the copies name the culprit', async () => {
        // What is changed is the share for member 1, which member 2 cannot check.
        const other = { [fileOf(2, 3)]: signedBy(3, 2, flipped(bodyOf(2, 3), 3 * 96 + 20)) };
        const misled = await step(2, honest[1].steps[1].progress, { ...honest[1].messages, ...other });
        const [{ progress }] = honest[2].steps;
        const shown = { ...honest[2].messages, ...misled.messages };
        await expect(step(1, progress, shown)).rejects.toMatchObject(stoppedBy(null, 'confirmed another group'));
        await expect(step(1, progress, { ...shown, copy: other[fileOf(2, 3)] })).rejects.toMatchObject(
            stoppedBy(3, 'two different'),
        );
    });

    test('that shows members different first rounds is found out, with the member that signed both', async () => {
        const other = (await step(3)).messages;
        const second = await step(2, honest[0].steps[1].progress, { ...honest[0].messages, ...other });
        const shown = { ...honest[1].messages, ...second.messages };
        await expect(step(1, honest[1].steps[0].progress, shown)).rejects.toMatchObject(
            stoppedBy(3, 'member 2 was shown the other'),
        );
        await expect(
            step(1, honest[0].steps[0].progress, { ...honest[0].messages, copy: other[fileOf(1, 3)] }),
        ).rejects.toMatchObject(stoppedBy(3, 'two different messages'));
    });

    test('that swaps a first round after a member has dealt gets no confirmation', async () => {
        const swapped = { ...honest[1].messages, ...(await step(3)).messages };
        await expect(step(1, honest[1].steps[0].progress, swapped)).rejects.toMatchObject(
            stoppedBy(3, 'two first rounds'),
        );
    });

    test('that alters a message or brings one of another ceremony blames no member', async () => {
        const progress = honest[0].steps[0].progress;
        const message = JSON.parse(honest[0].messages[fileOf(1, 2)]);
        for (const change of [{ member: 3 }, { round: 2 }, { body: `${message.body}00` }]) {
            await expect(step(1, progress, { 'a.json': JSON.stringify({ ...message, ...change }) })).rejects.toThrow(
                /^a.json: signature: .*get it again/,
            );
        }
        const foreign = await ceremonyStep({ ceremony: createCeremony(terms), privateKey: keys[1].seed, messages: {} });
        await expect(step(1, progress, foreign.messages)).rejects.toThrow('ceremony: is another');
    });
});

test('a member does not begin twice, or with a key or a progress that is not its own', async () => {
    await expect(step(1, undefined, honest[0].messages)).rejects.toThrow('has already begun');
    await expect(step(1, honest[0].steps[1].progress)).rejects.toThrow('another ceremony or another key');
    await expect(ceremonyStep({ ceremony, privateKey: testKey('stranger').seed, messages: {} })).rejects.toThrow(
        'not one of the members',
    );
});

test.each([
    [{ threshold: 1 }, 'from 2 to 3'],
    [{ threshold: 4 }, 'from 2 to 3'],
    [{ members: [keys[0].publicKey, keys[0].publicKey] }, 'a key of its own'],
    [{ members: [keys[0].publicKey, Buffer.alloc(32)] }, 'small-order'],
])('terms are checked: %#', (change, problem) => {
    expect(() => createCeremony({ ...terms, ...change })).toThrow(problem);
});
