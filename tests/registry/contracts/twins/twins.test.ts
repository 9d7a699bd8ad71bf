// Each assembly routine of the registry against its plain FunC twin in tests/fixtures/twins.
import { Cell } from '@ton/core';
import fc from 'fast-check';
import { bits, rawCell } from '../../../support/raw-cells';
import { builder, cell, describeTwins, int, type Kind, run, slice, tuple } from './compare';
import {
    between,
    bitString,
    cellOf,
    type Change,
    CHANGES,
    distinctKeys,
    ladder,
    MAX_UINT256,
    refs,
    sharedSubtrees,
    smallCell,
    type Tree,
    trees,
    uint256,
} from './inputs';

const OK = 0;
const INTEGER_OVERFLOW = 4;
const WRONG_TYPE = 7;
const CELL_OVERFLOW = 8;
const CELL_UNDERFLOW = 9;
const BAD_DICTIONARY = 10;

type ChangeName = keyof typeof CHANGES;
const EXOTIC: ChangeName[] = ['an unknown library', 'a library of a library', 'a Merkle proof', 'a Merkle update'];
const BAD_LABELS: ChangeName[] = [
    'no label',
    'a label that never ends',
    'a short label longer than a key',
    'a long label longer than a key',
    'a run longer than a key',
];

const fewKeys = distinctKeys(1, 5);
const changedTrees = (name: ChangeName, keys = fewKeys) => trees(keys, CHANGES[name]);
const asSlice = (cells: fc.Arbitrary<Cell>) => cells.map((value) => ({ stack: [slice(value)] }));
const asInt = (numbers: fc.Arbitrary<bigint>) => numbers.map((value) => ({ stack: [int(value)] }));
const stdAddress = bitString(264).map((rest) => `100${rest}`);

describe('quorum.fc', () => {
    /** Lists of signers, each with the key that `choose` makes of it and of a number from 0 to 255. */
    const search = (signers: fc.Arbitrary<bigint[]>, choose: (signers: bigint[], pick: number) => bigint) =>
        fc
            .tuple(signers, fc.noBias(between(0, 255)))
            .map(([list, pick]) => ({ stack: [tuple(list.map(int)), int(choose(list, pick))] }));
    const member = (keys: bigint[], pick: number) => keys[pick % keys.length];
    const nearMiss = (keys: bigint[], pick: number) => member(keys, pick) ^ (1n << BigInt(pick));
    const twice = fewKeys.map((keys) => [...keys, ...keys]);

    describeTwins('contains?', [
        ['no signers', [false], 2, search(fc.constant([]), (_, pick) => BigInt(pick % 2))],
        ['a signer', [true], 15, search(fewKeys, member)],
        ['a signer who is there twice', [true], 3, search(twice, member)],
        ['a key one bit from a signer', [false], 15, search(fewKeys, nearMiss)],
        ['the first of 100', [true], 1, search(distinctKeys(100), (keys) => keys[0])],
        ['the last of 100', [true], 1, search(distinctKeys(100), (keys) => keys[99])],
        ['none of 254', [false], 1, search(distinctKeys(254), nearMiss)],
    ]);

    test('contains? throws on a full tuple, where its twin answers', async () => {
        const stack = [tuple(Array(255).fill(int(1))), int(1)];
        expect(await run('real::contains?', { stack })).toEqual({ exitCode: WRONG_TYPE, stack: [] });
        expect(await run('twin::contains?', { stack })).toEqual({ exitCode: OK, stack: [int(-1)] });
    });

    const lookUp = (dictionaries: fc.Arbitrary<Tree>, choose: typeof member) =>
        fc
            .tuple(dictionaries, fc.noBias(between(0, 255)))
            .map(([{ root, keys, libraries }, pick]) => ({ stack: [cell(root), int(choose(keys, pick))], libraries }));

    describeTwins('has_key?', [
        ['no keys', [false], 1, uint256.map((key) => ({ stack: [cell(null), int(key)] }))],
        ['a member', [true], 12, lookUp(trees(fewKeys), member)],
        ['a key one bit from a member', [false], 12, lookUp(trees(fewKeys), nearMiss)],
        ['a member of 100', [true], 1, lookUp(trees(distinctKeys(100)), member)],
        ['a negative key', [false], 2, lookUp(trees(fewKeys), (keys) => keys[0] - 2n ** 256n)],
        ['a bad label on or off the path', [true, CELL_UNDERFLOW], 8, lookUp(changedTrees('no label'), member)],
        ['a spare ref', [true, BAD_DICTIONARY], 8, lookUp(changedTrees('a spare ref'), member)],
    ]);

    describeTwins('key_mark', [['any key', [OK], 15, asInt(uint256)]]);
});

describe('settings.fc', () => {
    const START = 27;
    const counting = (dictionaries: fc.Arbitrary<Tree>, starts: fc.Arbitrary<number> = fc.constant(START)) =>
        fc
            .tuple(dictionaries, starts)
            .map(([{ root, libraries }, start]) => ({ stack: [cell(root), int(start)], libraries }));
    const countingShared = (depth: number) => fc.constant({ stack: [cell(sharedSubtrees(depth)), int(START)] });
    const ladders = (side: 'left' | 'right') => trees(fc.constant(ladder(100, side)));
    const eitherFault = [CELL_UNDERFLOW, BAD_DICTIONARY];

    describeTwins('add_key_count', [
        ['no keys', [OK], 1, fc.constant({ stack: [cell(null), int(START)] })],
        ['a few keys', [OK], 15, counting(trees(fewKeys), between(0, 122))],
        ['the least and the greatest key', [OK], 2, counting(trees(fc.constant([0n, MAX_UINT256])))],
        ['a sum near 127', [OK, INTEGER_OVERFLOW], 12, counting(trees(fewKeys), between(123, 127))],
        ['100 keys', [OK], 1, counting(trees(distinctKeys(100)))],
        ['101 keys', [INTEGER_OVERFLOW], 1, counting(trees(distinctKeys(101)))],
        ['100 keys on 100 levels', [OK], 1, counting(ladders('left'))],
        ['2^6 keys in shared subtrees', [OK], 1, countingShared(6)],
        ['2^256 keys in shared subtrees', [INTEGER_OVERFLOW], 1, countingShared(256)],
        ['a published library', [OK], 5, counting(changedTrees('a published library'))],
        ['a spare bit', eitherFault, 8, counting(changedTrees('a spare bit'))],
        ['a spare ref', eitherFault, 8, counting(changedTrees('a spare ref'))],
        ['a cell a bit short', [CELL_UNDERFLOW], 6, counting(changedTrees('a bit short'))],
        ['a cell a ref short', [OK, BAD_DICTIONARY], 8, counting(changedTrees('a ref short'))],
        [
            'a fault and too many keys, whichever comes first',
            [INTEGER_OVERFLOW, ...eitherFault],
            12,
            counting(changedTrees('a spare bit', distinctKeys(4)), between(125, 127)),
        ],
        ...[...EXOTIC, ...BAD_LABELS].map((name): Kind => [name, [CELL_UNDERFLOW], 3, counting(changedTrees(name))]),
    ]);

    const walking = (dictionaries: fc.Arbitrary<Tree>) =>
        dictionaries.map(({ root, keys, libraries }) => ({ stack: [cell(root), int(keys.length)], libraries }));

    describeTwins('require_ordinary_leaves', [
        ['a few keys', [OK], 12, walking(trees(fewKeys))],
        ['100 keys', [OK], 1, walking(trees(distinctKeys(100)))],
        ['100 levels to the left', [OK], 1, walking(ladders('left'))],
        ['100 levels to the right', [OK], 1, walking(ladders('right'))],
        ['shared subtrees', [OK], 1, fc.constant({ stack: [cell(sharedSubtrees(6)), int(64)] })],
        ['a published library', [CELL_UNDERFLOW], 20, walking(changedTrees('a published library'))],
        ['one among 100 keys', [CELL_UNDERFLOW], 1, walking(changedTrees('a published library', distinctKeys(100)))],
        ['a cell a ref short', [OK, CELL_UNDERFLOW], 8, walking(changedTrees('a ref short'))],
        ...EXOTIC.map((name): Kind => [name, [CELL_UNDERFLOW], 4, walking(changedTrees(name))]),
    ]);

    const [OUTER, INNER, THROWN] = [402, 403, 404];
    const scene = (step: number, thrown: fc.Arbitrary<number>) =>
        thrown.map((code) => ({ stack: [OUTER, INNER, step, code].map(int) }));
    const anyCode = between(0, 0xffff);

    describeTwins('guard', [
        ['an exception before it', [THROWN], 1, scene(0, fc.constant(THROWN))],
        ['an exception inside it', [OUTER], 6, scene(1, anyCode)],
        ['an exception whose code means success', [OUTER], 2, scene(1, between(0, 1))],
        ['an exception inside two, which the inner hands to the outer', [OUTER], 3, scene(2, anyCode)],
        ['an exception after the inner has ended', [OUTER], 3, scene(3, anyCode)],
        ['an exception after it', [THROWN], 1, scene(4, fc.constant(THROWN))],
        ["an exception of TVM's own", [OUTER], 1, scene(5, anyCode)],
        ['no exception', [OK], 1, scene(6, anyCode)],
    ]);

    const opening = (cells: fc.Arbitrary<Cell>, change: Change = (text) => text) =>
        cells.map((text) => {
            const libraries: Cell[] = [];
            return { stack: [cell(change(text, libraries))], libraries };
        });

    describeTwins('open_text', [
        ['any bits', [OK], 8, opening(cellOf(bitString(0, 1023)))],
        ['an empty cell', [OK], 1, opening(fc.constant(Cell.EMPTY))],
        ['a full cell', [OK], 1, opening(cellOf(bitString(1023)))],
        ['refs', [CELL_UNDERFLOW], 5, opening(cellOf(bitString(0, 64), refs(1, 4)))],
        ['a published library', [CELL_UNDERFLOW], 1, opening(smallCell, CHANGES['a published library'])],
        ...EXOTIC.map((name): Kind => [name, [CELL_UNDERFLOW], 1, opening(smallCell, CHANGES[name])]),
    ]);

    const startingWith = (bit: string) => bitString(0, 16).map((rest) => bit + rest);

    describeTwins('load_nonempty_dict', [
        ['a dictionary', [OK], 5, asSlice(cellOf(startingWith('1'), refs(1, 4)))],
        ['an empty one', [CELL_UNDERFLOW], 4, asSlice(cellOf(startingWith('0'), refs(0, 4)))],
        ['no root', [CELL_UNDERFLOW], 1, asSlice(cellOf(startingWith('1')))],
        ['no bits', [CELL_UNDERFLOW], 1, asSlice(cellOf(bitString(0), refs(1)))],
    ]);
});

describe('storage.fc', () => {
    const shardEdges = fc
        .tuple(between(0, 3), fc.boolean())
        .map(([index, last]) => (BigInt(index) << 254n) + (last ? 2n ** 254n - 1n : 0n));

    describeTwins('split_id', [
        ['any id', [OK], 8, asInt(uint256)],
        ['the first or last id of a shard', [OK], 10, asInt(shardEdges)],
        ['a negative id, which a getter can be given', [OK], 4, asInt(uint256.map((id) => -1n - id))],
    ]);

    const shardList = (minLength: number, maxLength = minLength) =>
        fc.array(fc.option(smallCell, { freq: 3 }), { minLength, maxLength });
    const storageOf = (shards: fc.Arbitrary<(Cell | null)[]>, rest: fc.Arbitrary<string>) =>
        fc
            .tuple(shards, rest)
            .map(([roots, rest]) =>
                rawCell(roots.map((root) => (root ? 1 : 0)).join('') + rest, ...roots.filter(Boolean)),
            );
    const countAndConfig = bitString(8, 8 + 124 + 64);
    const storages = storageOf(shardList(4), countAndConfig);
    const emptyStorages = storageOf(fc.constant(Array(4).fill(null)), countAndConfig);
    const fullStorages = storageOf(refs(4), bitString(1019));
    const missingRoots = cellOf(fc.constant(`1111${bits(0, 8)}`), refs(0, 3));

    const reading = (cells: fc.Arbitrary<Cell>, indices: fc.Arbitrary<number>) =>
        fc.tuple(cells, indices).map(([storage, index]) => ({ stack: [int(index)], storage }));

    describeTwins('load_shard', [
        ...[0, 1, 2, 3].map((index): Kind => [`shard ${index}`, [OK], 5, reading(storages, fc.constant(index))]),
        ['an empty registry', [OK], 2, reading(emptyStorages, between(0, 3))],
        ['a negative index, which a getter can be given', [OK], 3, reading(storages, between(-4, -1))],
        ['missing roots', [OK, CELL_UNDERFLOW], 8, reading(missingRoots, between(0, 3))],
        ['missing bits', [CELL_UNDERFLOW], 3, reading(storageOf(shardList(0, 3), bitString(0)), fc.constant(3))],
    ]);

    const loading = (cells: fc.Arbitrary<Cell>) => cells.map((storage) => ({ stack: [], storage }));

    describeTwins('load_storage', [
        ['any storage', [OK], 12, loading(storages)],
        ['an empty registry', [OK], 1, loading(emptyStorages)],
        ['a full cell', [OK], 1, loading(fullStorages)],
        ['missing roots', [CELL_UNDERFLOW], 3, loading(missingRoots)],
        ['missing bits', [CELL_UNDERFLOW], 4, loading(storageOf(shardList(0, 4), bitString(0, 7)))],
    ]);

    const storing = (shards: fc.Arbitrary<(Cell | null)[]>) =>
        shards.map((roots) => ({ stack: [tuple(roots.map(cell))] }));

    describeTwins('begin_storage', [
        ['any shards', [OK], 12, storing(shardList(4))],
        ['an empty registry', [OK], 1, storing(fc.constant(Array(4).fill(null)))],
        ['too few', [WRONG_TYPE], 2, storing(shardList(0, 3))],
        ['too many', [WRONG_TYPE], 1, storing(shardList(5))],
        ['what is not a dictionary', [WRONG_TYPE], 1, fc.constant({ stack: [tuple([0, 0, 0, 0].map(int))] })],
    ]);
});

describe('record.fc', () => {
    const records = (admins: fc.Arbitrary<string>, settings = bitString(9), children = refs(4)) =>
        asSlice(
            cellOf(
                fc.tuple(admins, settings).map((parts) => parts.join('')),
                children,
            ),
        );
    const otherAddresses = {
        'no address': '00',
        'an external address': `01${bits(256, 9)}`,
        'an anycast address': `101${bits(1, 5)}1`,
        'a variable-length address': `110${bits(256, 9)}`,
    };

    describeTwins('record_quorum', [
        ['any record', [OK], 10, records(stdAddress)],
        ['a full cell', [OK], 1, records(stdAddress, bitString(756))],
        ['a short threshold', [CELL_UNDERFLOW], 3, records(stdAddress, bitString(0, 7))],
        ['a short address', [CELL_UNDERFLOW], 1, records(fc.constant('100'), bitString(263))],
        ['missing refs', [CELL_UNDERFLOW], 5, records(stdAddress, bitString(9), refs(0, 3))],
        ...Object.entries(otherAddresses).map(([name, start]): Kind => [
            name,
            [CELL_UNDERFLOW],
            1,
            records(fc.constant(start), bitString(300)),
        ]),
    ]);

    describeTwins('without_admin_cell', [
        ['any bits and refs', [OK], 8, asSlice(cellOf(bitString(0, 1023), refs(1, 4)))],
        ['a full cell', [OK], 1, asSlice(cellOf(bitString(1023), refs(4)))],
        ['no refs', [CELL_UNDERFLOW], 2, asSlice(cellOf(bitString(0, 300)))],
    ]);
});

describe('messages.fc', () => {
    for (const routine of ['begin_bounceable', 'begin_non_bounceable']) {
        describeTwins(routine, [
            ['an address', [OK], 3, asSlice(cellOf(stdAddress))],
            ['all that fits', [OK], 1, asSlice(cellOf(bitString(1017)))],
            ['a bit more', [CELL_OVERFLOW], 1, asSlice(cellOf(bitString(1018)))],
        ]);
    }

    const after = (content: fc.Arbitrary<string>) => cellOf(content).map((start) => ({ stack: [builder(start)] }));

    describeTwins('store_full_bounce_request', [
        ['a header', [OK], 3, after(bitString(0, 273))],
        ['just enough room', [OK], 1, after(bitString(1006))],
        ['a bit less', [CELL_OVERFLOW], 1, after(bitString(1007))],
    ]);
});
