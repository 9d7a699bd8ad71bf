// A collector that may do anything, with every reading that honest members ever gave and with the false members' keys.
import fc from 'fast-check';
import { createRequest, keySigner } from '../../../src';
import { FeedService } from '../../../src/registry/cosigner/feed';
import { testAddress, testKeys } from '../../support/keys';
import { ASKING, message, readingBy, RULES, TOPIC } from './support';

const NOW = 1_800_000_000;
const [MAX_AGE, VALID] = [30, 300];
const [KEYS, [OUTSIDER]] = [testKeys('feed', 9), testKeys('outsider', 1)];
const middle = (items) => items.toSorted((a, b) => Number(a - b))[(items.length - 1) >> 1];
const rarely = (odd, usual) => fc.oneof({ arbitrary: odd, weight: 1 }, { arbitrary: usual, weight: 6 });

/** What the collector has of an honest member beside its fresh reading. Each has a value that would move the median. */
const TRICKS = {
    stale: (key, value) => readingBy(key, value, { time: NOW - MAX_AGE - 1 }),
    redated: (key, value) => ({ ...readingBy(key, value, { time: NOW - 1000 }), time: NOW }),
    changed: (key, value) => ({ ...readingBy(key, 1000), value: BigInt(value) }),
    'other topic': (key, value) => readingBy(key, value, { topic: 'BTC/USD' }),
    relabelled: (key, value) => ({ ...readingBy(key, value, { topic: 'BTC/USD' }), topic: TOPIC }),
    'other network': (key, value) => readingBy(key, value, { place: { network: 'mainnet' } }),
    'other registry': (key, value) => readingBy(key, value, { place: { registry: testAddress('other') } }),
    'other verifier': (key, value) => readingBy(key, value, { place: { verifierId: 1n } }),
    outsider: (_, value) => readingBy(OUTSIDER, value),
    'false again': (_, value, isAnyFalse) => readingBy(isAnyFalse ? KEYS[0] : OUTSIDER, value),
};

const attempts = fc.record({
    threshold: fc.integer({ min: 1, max: 7 }),
    spare: fc.nat(2),
    honest: fc.array(fc.record({ value: fc.integer({ min: 990, max: 1010 }), age: fc.nat(MAX_AGE) }), {
        minLength: 9,
        maxLength: 9,
    }),
    lie: fc.record({
        value: fc.constantFrom(0, 989, 1011, 5000),
        age: fc.constantFrom(-1000, -MAX_AGE, 0, MAX_AGE, 1000),
    }),
    dropped: fc.nat(3),
    trick: fc.constantFrom(...Object.keys(TRICKS)),
    tricked: fc.oneof(fc.constant(0), fc.nat(9)),
    valueOff: rarely(fc.constantFrom(1n, 100n), fc.constant(0n)),
    timeOff: rarely(fc.constantFrom(-100, 1, 100), fc.constant(0)),
    life: rarely(fc.constant(VALID + 100), fc.constant(VALID)),
});

/** `null` if an honest backend refuses, and else whether what it approved is within the promise. */
async function attack({ threshold, spare, honest, lie, dropped, trick, tricked, valueOff, timeOff, life }, falseOf) {
    const [keys, falseCount] = [KEYS.slice(0, threshold + spare), falseOf(threshold)];
    const own = keys.map((key, at) => {
        const { value, age } = at < falseCount ? lie : honest[at];
        return readingBy(key, value, { time: NOW - age });
    });
    const readings = own
        .map((reading, at) =>
            at >= falseCount && at < falseCount + tricked
                ? TRICKS[trick](keys[at], lie.value, falseCount > 0)
                : reading,
        )
        .slice(0, Math.max(1, keys.length - dropped));
    const value = middle(readings.map((each) => each.value)) + valueOff;
    const time = Math.min(...readings.map((each) => each.time)) + timeOff;
    const request = createRequest({ ...ASKING, ...message({ value, time }), validUntil: time + life });

    // The tolerance is out of the way, so that it cannot hide a fault in the rest.
    const feed = { read: (topic) => (topic === TOPIC ? 1000 : undefined), message, toleranceBps: 10 ** 12 };
    const backend = new FeedService({ ...feed }, RULES, keySigner(keys.at(-1).seed, 'local'));
    const members = { threshold, members: keys.map(({ publicKey }) => publicKey) };
    const refusal = await backend.judge({ ...request, readings }, members).catch((error) => error);
    if (refusal) {
        expect([403, 404]).toContain(refusal.status);
        return null;
    }
    const noOlder = own.slice(falseCount).filter((each) => each.time >= time);
    return (
        noOlder.some((each) => each.value <= value) &&
        noOlder.some((each) => each.value >= value) &&
        time >= NOW - MAX_AGE &&
        request.description.validUntil <= NOW + VALID
    );
}

beforeAll(() => void jest.spyOn(Date, 'now').mockReturnValue(NOW * 1000));
afterAll(() => jest.restoreAllMocks());

test('no collector gets a value signed outside the fresh honest readings, while under half of the threshold are false', async () => {
    let approved = 0;
    const holds = async (attempt) => {
        const result = await attack(attempt, (threshold) => (threshold - 1) >> 1);
        approved += Number(result !== null);
        return result !== false;
    };
    await fc.assert(fc.asyncProperty(attempts, holds), { seed: 91, numRuns: 3000 });
    expect(approved).toBeGreaterThan(300);
}, 120_000);

test('with one more false member, the same search does find such a value', async () => {
    const holds = async (attempt) => (await attack(attempt, (threshold) => (threshold + 1) >> 1)) !== false;
    const property = fc.asyncProperty(
        attempts.filter(({ threshold }) => threshold >= 3),
        holds,
    );
    const { failed, errorInstance } = await fc.check(property, { seed: 91, numRuns: 3000, endOnFailure: true });
    expect([failed, String(errorInstance)]).toEqual([true, expect.stringContaining('returning false')]);
}, 120_000);
