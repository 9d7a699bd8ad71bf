import { beginCell, Cell, Dictionary } from '@ton/core';
import { buildDescription, ExitCode, Op, verifierId } from '../../../../src';
import { sha256, testKey } from '../../../support/keys';
import { expectBounced, expectForwarded, expectRegistered, expectUpdated } from '../../../support/outcomes';
import {
    bits,
    extended,
    label,
    libraryCell,
    merkleProof,
    merkleUpdate,
    publishLibrary,
    rawBody,
    rawCell,
    rawForward,
    shortened,
    signatureCell,
    textCell,
} from '../../../support/raw-cells';
import { deployRegistry, RegistryFixture, rewindAfterEach, SENDER, STAKE } from '../../../support/registry';

const KEY = testKey('backend');
const KEY_BITS = bits(KEY.publicKey, 256);
const IP = bits(0xcb007101, 32);
const NAME = textCell('acme');
const URL = textCell('https://example.org');

/** The leaf that ends a key, `depth` forks below the root. */
const leaf = (depth: number) => rawCell(label.long(KEY_BITS.slice(depth), 256 - depth) + IP);
const fork = (...halves: Cell[]) => rawCell(label.short(''), ...halves);

type Change = (cell: Cell) => Cell;

/** Each place that a cell can have in the settings, as the fields that hold a changed cell there. */
const PLACES = {
    name: (change: Change) => ({ name: change(NAME) }),
    URL: (change: Change) => ({ url: change(URL) }),
    'only leaf': (change: Change) => ({ keys: change(leaf(0)) }),
    'root fork': (change: Change) => ({ keys: change(fork(leaf(1), leaf(1))) }),
    'left fork': (change: Change) => ({ keys: fork(change(fork(leaf(2), leaf(2))), leaf(1)) }),
    'right fork': (change: Change) => ({ keys: fork(leaf(1), change(fork(leaf(2), leaf(2)))) }),
    'first leaf': (change: Change) => ({ keys: fork(fork(change(leaf(2)), leaf(2)), leaf(1)) }),
    'middle leaf': (change: Change) => ({ keys: fork(fork(leaf(2), change(leaf(2))), leaf(1)) }),
    'last leaf': (change: Change) => ({ keys: fork(fork(leaf(2), leaf(2)), change(leaf(1))) }),
};

function manyKeys(count: number): Cell {
    const keys = Dictionary.empty(Dictionary.Keys.Buffer(32), Dictionary.Values.Uint(32));
    for (let index = 0; index < count; index++) {
        keys.set(sha256(`key/${index}`), index);
    }
    return beginCell().storeDictDirect(keys).endCell();
}

function body({ id = verifierId('acme'), threshold = 1, keys = leaf(0), name = NAME, url = URL } = {}) {
    return rawBody(Op.updateVerifier, `${bits(id, 256)}${bits(threshold, 8)}1`, keys, name, url);
}

const named = (name: Buffer) => ({ id: BigInt(`0x${sha256(name).toString('hex')}`), name: textCell(name) });

let fixture: RegistryFixture;

beforeAll(async () => {
    fixture = await deployRegistry();
});
rewindAfterEach(() => fixture);

const submit = (message: Cell) => fixture.sendBody(message, { value: 2n * STAKE });
const expectMalformed = async (message: Cell) => expectBounced(await submit(message), ExitCode.malformedSettings);

describe('the root of the settings', () => {
    const start = bits(verifierId('acme'), 256);

    test.each([
        ['a spare bit', extended(body(), '0')],
        ['a spare ref', extended(body(), '', Cell.EMPTY)],
        ['nothing in it', rawBody(Op.updateVerifier, start)],
        ['a short threshold', rawBody(Op.updateVerifier, start + bits(1, 7), leaf(0), NAME, URL)],
        ['no dictionary bit', shortened(body())],
        ['no URL', rawBody(Op.updateVerifier, `${start}${bits(1, 8)}1`, leaf(0), NAME)],
        ['no refs', rawBody(Op.updateVerifier, `${start}${bits(1, 8)}1`)],
        ['no keys', rawBody(Op.updateVerifier, `${start}${bits(1, 8)}0`, NAME, URL)],
        ['no keys and a threshold of 0', rawBody(Op.updateVerifier, `${start}${bits(0, 8)}0`, NAME, URL)],
        ['keys behind a clear bit', rawBody(Op.updateVerifier, `${start}${bits(1, 8)}0`, leaf(0), NAME, URL)],
    ])('is refused with %s', (_, message) => expectMalformed(message));

    test('is checked in an update as in a registration', async () => {
        expectRegistered(await submit(body()));
        await expectMalformed(extended(body(), '0'));
        expectBounced(await submit(body({ threshold: 0 })), ExitCode.badThreshold);
        expectUpdated(await submit(body()));
    });
});

describe.each(Object.entries(PLACES))('the %s', (_, place) => {
    test('is taken unchanged', async () => expectRegistered(await submit(body(place((cell) => cell)))));

    test.each<[string, Change]>([
        ['with a spare bit', (cell) => extended(cell, '0')],
        ['with a spare ref', (cell) => extended(cell, '', Cell.EMPTY)],
        ['a bit short', shortened],
        ['as an unknown library', libraryCell],
        ['as a published library', (cell) => publishLibrary(fixture.chain, cell)],
        ['as a Merkle proof', merkleProof],
        ['as a Merkle update', merkleUpdate],
    ])('is refused %s', (_, change) => expectMalformed(body(place(change))));
});

test('the emulator follows a published library, so it is the registry that refuses those above', async () => {
    await submit(body());
    const description = fixture.describe('acme');
    const cell = buildDescription(description);
    const signatures = publishLibrary(fixture.chain, signatureCell(KEY.sign(cell.hash())));
    expectForwarded(await fixture.sendBody(rawForward(cell, signatures), { from: SENDER }), description);
});

describe('the name and the URL', () => {
    test.each([1, 32])('a name of %d bytes is taken, UTF-8 or not', async (length) => {
        expectRegistered(await submit(body(named(Buffer.alloc(length, 0xff)))));
    });

    test.each([0, 33, 64, 65, 127])('a name of %d bytes is refused', (length) =>
        expectMalformed(body(named(Buffer.alloc(length, 'n')))),
    );

    test.each([0, 1, 127])('a URL of %d bytes is taken', async (length) => {
        expectRegistered(await submit(body({ url: textCell('u'.repeat(length)) })));
        expect((await fixture.registry.getVerifier('acme')).url).toBe('u'.repeat(length));
    });

    test.each([1, 4, 7, 1023])('%d bits are refused as either', async (length) => {
        await expectMalformed(body({ name: rawCell('1'.repeat(length)) }));
        await expectMalformed(body({ url: rawCell('1'.repeat(length)) }));
    });

    test.each([
        ['one more', verifierId('acme') + 1n],
        ['one less', verifierId('acme') - 1n],
        ["the hash of the name's cell", BigInt(`0x${NAME.hash().toString('hex')}`)],
    ])("an id that is not the name's SHA-256 is refused: %s", async (_, id) => {
        expectBounced(await submit(body({ id })), ExitCode.idMismatch);
    });
});

describe('labels', () => {
    const twoLeaves = [leaf(1), leaf(1)];

    test.each([
        ['a long one', leaf(0)],
        ['a short one where a long one is canonical', rawCell(label.short(KEY_BITS) + IP)],
        ['an empty short one', fork(...twoLeaves)],
        ['an empty long one', rawCell(label.long('', 256), ...twoLeaves)],
        ['an empty run', rawCell(label.same('', 256), ...twoLeaves)],
        ['a run of one bit', rawCell(label.same(KEY_BITS[0], 256), leaf(2), leaf(2))],
    ])('%s is taken, and the key under it signs', async (_, keys) => {
        expectRegistered(await submit(body({ keys })));
        const description = fixture.describe('acme');
        expectForwarded(await fixture.forward(description, [KEY]), description);
    });

    test.each(['0', '1'])('keys that are a run of %ss, or differ from it in the last bit, are counted', async (bit) => {
        const lastLeaf = rawCell(label.short('') + IP);
        const keys = rawCell(label.same(bit.repeat(255), 256), lastLeaf, lastLeaf);
        expectBounced(await submit(body({ keys, threshold: 3 })), ExitCode.badThreshold);
        expectRegistered(await submit(body({ keys, threshold: 2 })));
    });

    test.each([
        ['none', Cell.EMPTY],
        ['a short one longer than the key', rawCell(label.short(`${KEY_BITS}0`) + IP)],
        ['a long one longer than the key', rawCell(label.long(`${KEY_BITS}0`, 256) + IP)],
        ['a run longer than the key', rawCell(label.same('1'.repeat(257), 256) + IP)],
        ['one longer than the rest of the key', fork(leaf(1), rawCell(label.short(KEY_BITS) + IP))],
        ['one shorter than the key, on a leaf', rawCell(label.long(KEY_BITS.slice(1), 256) + IP)],
        ['a unary length that never ends', rawCell(`0${'1'.repeat(100)}`)],
        ['one cut short', rawCell(label.long(KEY_BITS, 256).slice(0, 100))],
        ['one with no value after it', rawCell(label.long(KEY_BITS, 256))],
        ['one on a fork with one half', fork(leaf(1))],
        ['one on a fork with no halves', fork()],
    ])('a bad one is refused: %s', (_, keys) => expectMalformed(body({ keys })));
});

describe('the key count and the threshold', () => {
    test.each([
        [1, 1],
        [1, 3],
        [3, 3],
        [100, 100],
    ])('%d of %d is taken', async (threshold, count) => {
        expectRegistered(await submit(body({ threshold, keys: manyKeys(count) })));
    });

    test.each([
        [0, 1],
        [2, 1],
        [4, 3],
        [255, 3],
        [101, 100],
    ])('%d of %d is refused', async (threshold, count) => {
        expectBounced(await submit(body({ threshold, keys: manyKeys(count) })), ExitCode.badThreshold);
    });

    test.each([101, 128])('%d keys are refused', (count) => expectMalformed(body({ keys: manyKeys(count) })));

    function sharedSubtrees(depth: number) {
        let keys = leaf(depth);
        for (let level = 0; level < depth; level++) {
            keys = fork(keys, keys);
        }
        return keys;
    }

    test('a few shared subtrees count as all the keys that they stand for', async () => {
        const keys = sharedSubtrees(6);
        expectBounced(await submit(body({ keys, threshold: 65 })), ExitCode.badThreshold);
        expectRegistered(await submit(body({ keys, threshold: 64 })));
    });

    // Each of the 101 keys that are read costs a walk from the root, at 25 gas a cell and a little more.
    test.each([
        [7, 60_000],
        [255, 720_000],
    ])('2^%d keys in shared subtrees are refused in under %d gas', async (depth, gas) => {
        const outcome = await submit(body({ keys: sharedSubtrees(depth) }));
        expectBounced(outcome, ExitCode.malformedSettings);
        expect(outcome.gas).toBeLessThan(gas);
    });
});
