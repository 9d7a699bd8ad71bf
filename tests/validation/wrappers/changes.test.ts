import { beginCell, Cell } from '@ton/core';
import {
    buildChange,
    buildWrite,
    deploymentKey,
    parseChange,
    parseValidationNotice,
    projectKey,
    ValidationLimit as Limit,
    validatorKey,
} from '../../../src/validation';
import { ChangeTag, ValidationOp as Op } from '../../../wrappers/validation/constants';
import { buildCloseBounty } from '../../../wrappers/validation/messages';
import { bits, extended, rawBody, rawCell, shortened, textCell } from '../../support/raw-cells';
import { invalid, LIBRARY_CELL, malformed } from '../../wrappers/helpers';
import { ChangeKind, HEIR, largestChanges, sampleChanges, TERMS, times } from '../support/changes';

const samples = sampleChanges();
const largest = largestChanges();
const KINDS = Object.keys(samples) as ChangeKind[];

test.each(KINDS)('%s reads back as it was built, at an everyday size and at the largest', (kind) => {
    expect(parseChange(buildChange(samples[kind]))).toEqual(samples[kind]);
    expect(parseChange(buildChange(largest[kind]))).toEqual(largest[kind]);
});

test('a character that is split between two cells reads back whole', () => {
    const change = { ...samples.validate, comment: `${'a'.repeat(126)}€` };
    expect(parseChange(buildChange(change))).toEqual(change);
});

describe('buildChange refuses', () => {
    const withProfile = (kind: ChangeKind, fields: object) => ({
        ...samples[kind],
        profile: { ...(samples[kind] as { profile: object }).profile, ...fields },
    });
    const withTerms = (fields: object) => ({ kind: 'fundBounty', terms: { ...TERMS, ...fields } });
    const [artifact] = samples.addDeployment.profile.artifacts;

    test.each(['createProject', 'describeProofVerifier', 'addDeployment', 'registerValidator'] as const)(
        'each text of %s at a byte over its limit',
        (kind) => {
            const texts = Object.entries(largest[kind].profile).filter(([, value]) => typeof value === 'string');
            expect(texts.length).toBeGreaterThan(1);
            for (const [field, text] of texts) {
                expect(() => buildChange(withProfile(kind, { [field]: `${text}a` }) as never)).toThrow(invalid(field));
            }
        },
    );

    test.each([
        ['change', null],
        ['kind', { kind: 'pointer' }],
        ['id', { ...samples.createProject, id: -1n }],
        ['profile', { kind: 'describeProject' }],
        ['title', withProfile('createProject', { title: '' })],
        ['title', withProfile('createProject', { title: '€'.repeat(22) })],
        ['number', { ...samples.describeProofVerifier, number: 2 ** 16 }],
        ['needsTrustedSetup', withProfile('describeProofVerifier', { needsTrustedSetup: 'yes' })],
        ['codeHash', withProfile('addDeployment', { codeHash: Buffer.alloc(31) })],
        ['deployedAt', withProfile('addDeployment', { deployedAt: 2 ** 32 })],
        ['artifacts', withProfile('addDeployment', { artifacts: times(Limit.artifacts + 1, () => artifact) })],
        ['artifacts[1]', withProfile('addDeployment', { artifacts: [artifact, null] })],
        ['artifacts[0].sha256', withProfile('addDeployment', { artifacts: [{ ...artifact, sha256: 'ab' }] })],
        ['url', withProfile('addDeployment', { artifacts: [{ ...artifact, url: '' }] })],
        ['heir', { kind: 'offerOwnership', heir: HEIR.toString() }],
        ['links', withProfile('describeValidator', { links: 'https://example.org' })],
        ['links', withProfile('describeValidator', { links: times(Limit.links + 1, String) })],
        ['links[1]', withProfile('describeValidator', { links: ['a', ''] })],
        ['endorsed', { ...samples.endorse, endorsed: 1 }],
        ['comment', { ...samples.validate, success: false }],
        ['comment', { ...samples.validate, comment: 'a'.repeat(Limit.comment + 1) }],
        ['bounties', { ...samples.validate, bounties: times(Limit.claims + 1, Number) }],
        ['bounties', { ...samples.validate, bounties: [-1] }],
        ['reward', withTerms({ reward: 0n })],
        ['places', withTerms({ places: 0 })],
        ['places', withTerms({ places: 1.5 })],
        ['places', withTerms({ places: TERMS.eligible.length + 1 })],
        ['eligible', withTerms({ eligible: [] })],
        ['eligible', withTerms({ eligible: [1n, 2n, 1] })],
        ['eligible', withTerms({ eligible: times(Limit.eligible + 1, BigInt) })],
    ])('a bad %s (%#)', (field, change) => {
        expect(() => buildChange(change as never)).toThrow(invalid(field));
    });
});

describe('parseChange', () => {
    const texts = (count: number, text = textCell('a')): Cell =>
        count > 1 ? rawCell('1', text, texts(count - 1)) : rawCell('0', text);
    const project = (list: Cell) => rawCell(bits(ChangeTag.describeProject, 8), list);

    test('reads a pointer', () => {
        const cell = rawCell(bits(ChangeTag.pointer, 8) + bits(2, 2) + bits(7, 256) + bits(9, 32));
        expect(parseChange(cell)).toEqual({ kind: 'pointer', recordKind: 'deployment', recordKey: 7n, index: 9 });
    });

    test('replaces bytes that are not UTF-8', () => {
        const cell = project(texts(5, textCell(Buffer.from([0x61, 0xff]))));
        expect(parseChange(cell)).toMatchObject({ profile: { title: 'a\ufffd' } });
    });

    test.each([
        [/the tag 13 is unknown/, rawCell(bits(13, 8))],
        [/cut short/, shortened(buildChange(samples.endorse))],
        [/left over/, extended(buildChange(samples.endorse), '0')],
        [/4 of its 5 texts/, project(texts(4))],
        [/more than 5 items/, project(texts(6))],
        [/text: 1 bits/, project(texts(5, rawCell('1')))],
        [/text: the cell is exotic/, project(texts(5, LIBRARY_CELL))],
    ])('refuses a cell with %s', (problem, cell) => {
        expect(() => parseChange(cell)).toThrow(malformed(problem));
    });
});

describe('messages', () => {
    test('have a query id of 0 unless given one', () => {
        expect(buildWrite(samples.endorse)).toEqual(rawBody(Op.write, '', buildChange(samples.endorse)));
        expect(buildCloseBounty()).toEqual(rawBody(Op.closeBounty, ''));
    });

    test.each(['excesses', 'bountyReward', 'bountyReturned'] as const)('%s is read', (kind) => {
        const body = beginCell().storeUint(Op[kind], 32).storeUint(5, 64).endCell();
        expect(parseValidationNotice(body)).toEqual({ kind, queryId: 5n });
    });

    test('a refund is read, with an exit code that may be negative', () => {
        const notice = parseValidationNotice(rawBody(Op.refund, bits(Op.relay, 32) + '1'.repeat(32)));
        expect(notice).toEqual({ kind: 'refund', queryId: 0n, failedOp: Op.relay, exitCode: -1 });
    });

    test('any other is refused', () => {
        expect(() => parseValidationNotice(rawBody(Op.write, ''))).toThrow(malformed(/0x3099ba81 is unknown/));
    });
});

test.each([
    ['author', () => validatorKey(null)],
    ['verifierId', () => validatorKey({ address: HEIR } as never)],
    ['address', () => validatorKey({ verifierId: null } as never)],
    ['creator', () => projectKey(null, 1n)],
    ['id', () => projectKey(HEIR, 2n ** 256n)],
    ['project', () => deploymentKey(-1n, samples.addDeployment)],
])('a key is refused with a bad %s', (field, key) => {
    expect(key).toThrow(invalid(field));
});
