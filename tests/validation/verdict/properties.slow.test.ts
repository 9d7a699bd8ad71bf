// From any history: strangers move no verdict, and owners hide no failure.
import fc from 'fast-check';
import { sha256 } from '../../support/keys';
import { BACKDOOR, createStage, WRONG_FILES } from './stage';

const PEOPLE = 7;
const SPELLINGS = [{}, { chain: 'EIP155:0x1' }, { address: '0xA1' }, { codeHash: sha256('other') }];
/** High, so that a few endorsements are enough to fall below it. */
const minShare = 0.1;

const ACTIONS = ['list', 'pass', 'pass', 'refute', 'accuse', 'endorse', 'endorse', 'withdraw', 'hand over'] as const;
const move = fc.noBias(fc.record({ action: fc.constantFrom(...ACTIONS), who: fc.nat(99), whom: fc.nat(99) }));
const moves = (minLength: number) => fc.array(move, { minLength, maxLength: minLength + 8 });

/** The first two people are trusted, and the next two own a listing each. */
function replay(history) {
    const stage = createStage();
    const people = Array.from({ length: PEOPLE }, (_, number) => stage.person(`person ${number}`));
    const listings = [people[2].lists(), people[3].lists()];
    const results: { by: bigint }[] = [];

    function play({ action, who, whom }, actors = people, heirs = actors) {
        const [actor, listing, other] = [
            actors[who % actors.length],
            listings[whom % listings.length],
            people[whom % PEOPLE],
        ];
        const heir = heirs[whom % heirs.length];
        if (action === 'list') {
            listings.push(actor.lists(SPELLINGS[whom % SPELLINGS.length]));
        } else if (action === 'endorse' || action === 'withdraw') {
            actor.endorses(other, action === 'endorse');
        } else if (action !== 'hand over') {
            results.push({ by: actor.key });
            (action === 'pass' ? actor.passes : actor.fails)(listing, action === 'refute' ? WRONG_FILES : BACKDOOR);
        } else if (actor.project !== undefined && heir.project === undefined) {
            actor.handsOverTo(heir);
            [heir.project, actor.project] = [actor.project, undefined];
            // Whoever lists again starts a project with the same id, which the contracts would refuse.
            actor.lists = () => listings[0];
        }
    }

    history.forEach((each) => play(each));
    const trust = { trusted: [people[0].key, people[1].key], minShare };
    const summaries = async (keys: bigint[]) => {
        const reader = await stage.open();
        return Promise.all(keys.map((key) => reader.summary(key, trust)));
    };
    return { stage, people, listings, results, play, trust, summaries };
}

const check = (property) => fc.assert(property, { seed: 91, numRuns: 30 });

test('nothing that untrusted accounts add changes the status of a listing', async () => {
    const seen = new Set();
    await check(
        fc.asyncProperty(moves(16), moves(10), async (history, additions) => {
            const { stage, people, listings, play, trust, summaries } = replay(history);
            const keys = [...listings];
            const before = (await summaries(keys)).map(({ verdict }) => verdict.status);
            const reader = await stage.open();
            const shares = await reader.shares(trust);
            // Whoever has a failure that counts may still replace it.
            const counted = (await summaries(keys)).flatMap(({ countedFailures }) =>
                countedFailures.map(({ validator }) => validator),
            );
            const untrusted = [
                ...people.filter(({ key }) => !shares.has(key) && !counted.includes(key)),
                stage.person('newcomer'),
            ];
            additions.forEach((each) => play(each, untrusted));

            expect((await summaries(keys)).map(({ verdict }) => verdict.status)).toEqual(before);
            before.forEach((status) => seen.add(status));
        }),
    );
    expect(seen.size).toBe(4);
});

test("nothing that an owner does hides another's counted failure", async () => {
    let held = 0;
    await check(
        fc.asyncProperty(moves(16), moves(10), async (history, additions) => {
            const { people, listings, results, play, summaries } = replay(history);
            const keys = [...listings];
            const before = await summaries(keys);
            const logged = results.length;
            for (const each of additions) {
                play(
                    each,
                    people.filter(({ project }) => project !== undefined),
                    people,
                );
            }
            const withNewResult = results.slice(logged).map(({ by }) => by);
            const failuresOf = ({ countedFailures }) =>
                countedFailures
                    .filter(({ validator }) => !withNewResult.includes(validator))
                    .map(({ deployment, index }) => `${deployment}/${index}`);

            (await summaries(keys)).forEach((after, place) => {
                const failures = failuresOf(before[place]);
                expect(failuresOf(after)).toEqual(expect.arrayContaining(failures));
                expect(failures.length === 0 || ['failed', 'disputed'].includes(after.verdict.status)).toBe(true);
                held += failures.length;
            });
        }),
    );
    expect(held).toBeGreaterThan(30);
});
