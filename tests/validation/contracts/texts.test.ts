// The shape of a change: the limits of its texts and lists, and cells that a reader could not parse.
import { beginCell, Cell } from '@ton/core';
import { ValidationExitCode as Code, ValidationLimit as Limit } from '../../../src/validation';
import { ChangeTag } from '../../../wrappers/validation/constants';
import { CELL_UNDERFLOW, expectBounced } from '../../support/outcomes';
import { bits, extended, merkleProof, publishLibrary, rawCell, shortened, textCell } from '../../support/raw-cells';
import { ChangeKind, sampleChanges, times } from '../support/changes';
import { changeCell, deployPopulated, PopulatedFixture, writeBody } from '../support/fixture';
import { rightfulWriter, stepThrough } from '../support/outcomes';

let fixture: PopulatedFixture;
beforeAll(async () => void (fixture = await deployPopulated()));

const KINDS = Object.keys(sampleChanges()) as ChangeKind[];
const kindOf = (change: Cell) => KINDS.find((kind) => ChangeTag[kind] === change.beginParse().loadUint(8));

/** Of the first hop alone, which makes every check. */
async function exitCode(change: Cell, kind = kindOf(change)) {
    const [author, record] = rightfulWriter(fixture, kind);
    const next = await stepThrough(fixture.chain, {
        from: author.address,
        to: record.address,
        body: writeBody(change),
    });
    return (await next()).exitCode;
}

const text = (length: number) => beginCell().storeStringTail('a'.repeat(length)).endCell();
const node = (content: string, refs: Cell[], next?: Cell) =>
    next ? rawCell(`${content}1`, ...refs, next) : rawCell(`${content}0`, ...refs);
const chained = (items: [string, ...Cell[]][]) =>
    items.reduceRight<Cell>((next, [content, ...refs]) => node(content, refs, next), undefined);

const HASH = bits(1, 256);
const list = (texts: Cell[]) => chained(texts.map((item) => ['', item]));
const shortTexts = (count: number) => list(times(count, () => text(1)));
const artifacts = (count: number, texts = shortTexts(2)) => chained(times(count, () => [HASH, texts]));
const keys = (count: number) => chained(times(count, (index) => [bits(index, 256)]));

const change = (kind: ChangeKind, fields: string, ...refs: Cell[]) =>
    rawCell(bits(ChangeTag[kind], 8) + fields, ...refs);
const project = (texts: Cell) => change('createProject', HASH, texts);
const validator = (texts: Cell) => change('registerValidator', '', texts);
const deployment = (texts: Cell, first?: Cell) =>
    change('addDeployment', bits(0, 16 + 256 + 32) + (first ? '1' : '0'), texts, ...(first ? [first] : []));
const listing = (first: Cell) => deployment(shortTexts(5), first);
const validation = (comment: Cell, success = true, claims = 0) =>
    change('validate', HASH + bits(+success, 1) + bits(claims, 3) + bits(0, 32).repeat(claims), comment);
const bounty = (eligible: Cell) => new Cell({ bits: bountyOfOne.bits, refs: [eligible] });
const { terms } = sampleChanges().fundBounty;
const bountyOfOne = changeCell({ kind: 'fundBounty', terms: { ...terms, places: 1 } });

type Range = [min: number, max: number];
const [NAME, URL, LINK]: Range[] = [
    [1, Limit.name],
    [0, Limit.url],
    [1, Limit.url],
];
const PROJECT: Range[] = [NAME, [0, Limit.description], [0, Limit.team], URL, URL];
const VALIDATOR: Range[] = [NAME, [0, Limit.about], ...times(Limit.links, () => LINK)];

const TEXT_LISTS: [string, (texts: Cell) => Cell, Range[], number?][] = [
    ['a new project', project, PROJECT],
    ['a project', (texts) => change('describeProject', '', texts), PROJECT],
    [
        'a proof verifier',
        (texts) => change('describeProofVerifier', bits(0, 17), texts),
        [NAME, [1, Limit.proofSystem]],
    ],
    [
        'a deployment',
        deployment,
        [[1, Limit.chain], [1, Limit.address], [0, Limit.commit], URL, [1, Limit.instructions]],
    ],
    ['an artifact', (texts) => listing(artifacts(1, texts)), [NAME, LINK]],
    ['a new validator', validator, VALIDATOR, 2],
    ['a validator', (texts) => change('describeValidator', '', texts), VALIDATOR, 2],
];

describe.each(TEXT_LISTS.map(([name, build, ranges, fewest = ranges.length]) => ({ name, build, ranges, fewest })))(
    'the texts of $name',
    ({ build, ranges, fewest }) => {
        const withLengths = (lengths: number[]) => exitCode(build(list(lengths.map(text))));
        const shortest = ranges.map(([min]) => min);

        test('may each be as short and as long as its limits, and no more', async () => {
            expect([await withLengths(shortest), await withLengths(ranges.map(([, max]) => max))]).toEqual([0, 0]);
            for (const [index, [min, max]] of ranges.entries()) {
                for (const length of min > 0 ? [min - 1, max + 1] : [max + 1]) {
                    const code = await withLengths(shortest.with(index, length));
                    expect({ index, length, code }).toEqual({ index, length, code: Code.textLength });
                }
            }
        });

        test('are neither too few nor too many', async () => {
            const codes = [];
            for (const count of [fewest - 1, fewest, ranges.length + 1]) {
                codes.push(await exitCode(build(shortTexts(count))));
            }
            expect(codes).toEqual([Code.listLength, 0, Code.listLength]);
        });
    },
);

const FULL = textCell('a'.repeat(127));

test.each([
    ['a success with no comment', validation(text(0)), 0],
    ['a failure with no comment', validation(text(0), false), Code.textLength],
    ['a failure with a comment of one byte', validation(text(1), false), 0],
    ['the longest comment', validation(text(Limit.comment)), 0],
    ['a longer comment', validation(text(Limit.comment + 1)), Code.textLength],
    ['the most claims', validation(text(0), true, Limit.claims), 0],
    ['a claim more', validation(text(0), true, Limit.claims + 1), Code.listLength],
    ['the most artifacts', listing(artifacts(Limit.artifacts)), 0],
    ['an artifact more', listing(artifacts(Limit.artifacts + 1)), Code.listLength],
    [
        'a bad text in the second artifact',
        listing(node(HASH, [shortTexts(2)], artifacts(1, list([text(0)])))),
        Code.textLength,
    ],
    ['one eligible validator', bounty(keys(1)), 0],
    ['the most eligible validators', bounty(keys(Limit.eligible)), 0],
    ['an eligible validator more', bounty(keys(Limit.eligible + 1)), Code.listLength],
    ['a text of one full cell', validation(FULL), 0],
    ['a text that goes on after a full cell', validation(extended(FULL, '', text(1))), 0],
    ['a text that goes on with nothing', validation(extended(FULL, '', text(0))), Code.textLength],
    ['a text that goes on after 126 bytes', validation(extended(text(126), '', text(1))), Code.malformedChange],
    ['a text that forks', validation(extended(FULL, '', text(1), text(1))), Code.malformedChange],
    ...[1, 7, 9].map((length) => [
        `a text of ${length} bits`,
        validation(rawCell('1'.repeat(length))),
        Code.malformedChange,
    ]),
] as [string, Cell, number][])('%s', async (_, cell, code) => {
    expect(await exitCode(cell)).toBe(code);
});

const MISSHAPEN: [string, (cell: Cell) => Cell][] = [
    ['a bit short', shortened],
    ['a bit long', (cell) => extended(cell, '0')],
    ['a ref long', (cell) => extended(cell, '', Cell.EMPTY)],
];

async function expectEach(
    edits: typeof MISSHAPEN,
    cell: Cell,
    place: (cell: Cell) => Cell,
    code: number,
    kind?: ChangeKind,
) {
    for (const [how, edit] of edits) {
        expect([how, await exitCode(place(edit(cell)), kind)]).toEqual([how, code]);
    }
}

test.each(KINDS)('%s holds its fields and nothing else', async (kind) => {
    await expectEach(MISSHAPEN, changeCell(sampleChanges()[kind]), (cell) => cell, CELL_UNDERFLOW, kind);
});

const NODES: [string, Cell, (cell: Cell) => Cell][] = [
    ['the first node of a list of texts', shortTexts(5), project],
    ['a later node of a list of texts', shortTexts(1), (cell) => validator(node('', [text(1)], cell))],
    ['an artifact', artifacts(1), listing],
    ['the first eligible key', keys(1), bounty],
    ['a later eligible key', keys(1), (cell) => bounty(node(HASH, [], cell))],
];

test.each(NODES)('%s holds its fields and nothing else', async (_, cell, place) => {
    await expectEach(MISSHAPEN, cell, place, CELL_UNDERFLOW);
});

const EXOTIC: typeof MISSHAPEN = [
    // TVM's usual way to open a cell would follow this one to valid contents.
    ['a published library', (cell) => publishLibrary(fixture.chain, cell)],
    ['a Merkle proof', merkleProof],
];

test.each([
    ...NODES,
    ['a change', project(shortTexts(5)), (cell) => cell],
    ['a text', text(1), validation],
    ['the rest of a text', text(1), (cell) => validation(extended(FULL, '', cell))],
])('%s cannot be exotic', async (_, cell, place) => {
    expect(await exitCode(place(cell))).toBe(0);
    await expectEach(EXOTIC, cell, place, Code.malformedChange, kindOf(place(cell)));
});

test("a staked verifier's payload cannot be a published library either", async () => {
    const payload = publishLibrary(fixture.chain, changeCell(sampleChanges().endorse));
    expectBounced(await fixture.writeAs(fixture.acme.author, fixture.acme, payload), Code.malformedChange);
});
