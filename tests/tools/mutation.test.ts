import { mutate } from '../../tools/mutation/mutants';
import { judge, Outcomes } from '../../tools/mutation/outcomes';

const CONSTANTS = new Map([
    ['send::value', 64],
    ['limit::keys', 100],
]);
const wrap = (body: string) => `() check(slice s) impure { ${body} }`;
const mutantsOf = (source: string) => mutate('contracts/a.fc', source, CONSTANTS);

test.each([
    [
        'throw_if(1, a | b);',
        [
            ';',
            'throw_unless(1, a | b);',
            ...['0 | b', '((a) == 0) | b', 'a | 0', 'a | ((b) == 0)'].map((c) => `throw_if(1, ${c});`),
        ],
    ],
    ['s.end_parse();', [';', 'throw_if(9, s.slice_empty?());']],
    ['if (a) { }', ['if (((a) == 0)) { }', 'if (((a) | -1)) { }', 'if (((a) & 0)) { }']],
    ['return a < b;', ['return a + 1 < b;', 'return a - 1 < b;']],
    ['return a == b;', ['return a <= b;', 'return a >= b;']],
    ['return limit::keys;', ['return (limit::keys + 1);', 'return (limit::keys - 1);']],
    [
        'return send_raw_message(m, send::value | 16);',
        [81, 82, 64, 16, 144].map((mode) => `return send_raw_message(m, ${mode});`),
    ],
    ['return raw_reserve(a, 4 | b);', [1, 2, 4, 8, 16].map((flag) => `return raw_reserve(a, (4 | b) ^ ${flag});`)],
    ['return begin_bounceable(a);', ['return begin_non_bounceable(a);']],
    ['int a = b; ;; throw_if(1, a < b);\n', []],
])('the mutants of %s', (body, expected) => {
    expect(mutantsOf(wrap(body)).map(({ content }) => content)).toEqual(expected.map(wrap));
});

test('names tell repeats apart, and do not change when lines move', () => {
    const source = '() empty(slice s) asm "DUP ENDS" "ENDS";';
    const names = (text: string) => mutantsOf(text).map(({ name }) => name);
    expect(names(source)).toEqual([
        'a.fc empty: ENDS => DROP',
        'a.fc empty: ENDS => SEMPTY 9 THROWIF',
        'a.fc empty: ENDS => DROP #2',
        'a.fc empty: ENDS => SEMPTY 9 THROWIF #2',
    ]);
    expect(names(`;; A comment\nconst int a = 1;\n\n${source}`)).toEqual(names(source));
});

describe('a run', () => {
    const outcomes: Outcomes = new Map([
        ['dead', { status: 'killed', seconds: 1 }],
        ['hung', { status: 'timed out', seconds: 1 }],
        ['alive', { status: 'survived', seconds: 1 }],
        ['invalid', { status: 'did not compile', seconds: 1 }],
    ]);
    const judgeWith = (...equivalents: string[]) => judge(outcomes, [...outcomes.keys(), 'filtered out'], equivalents);

    test('passes when its survivors are listed, and does not count what did not compile', () => {
        expect(judgeWith('alive', 'filtered out')).toEqual({
            score: 'Killed 2 of 3 mutants (1 by timeout); 1 are listed as equivalent and 0 are not. 1 more did not compile.',
            problems: [],
        });
    });

    test('fails on a survivor that is not listed', () => {
        expect(judgeWith().problems).toEqual([expect.stringMatching(/^Survived.*: alive$/)]);
    });

    test.each(['dead', 'invalid', 'gone'])('fails on the stale entry "%s"', (name) => {
        expect(judgeWith('alive', name).problems).toEqual([expect.stringMatching(`^No such survivor.*: ${name}$`)]);
    });
});
