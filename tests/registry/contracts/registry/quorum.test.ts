import { Cell } from '@ton/core';
import {
    type BackendSignature,
    buildDescription,
    buildIncomingMessage,
    ExitCode,
    type MessageDescription,
} from '../../../../src';
import { testKey, TestKey, testSettings } from '../../../support/keys';
import { CELL_UNDERFLOW, expectBounced, expectForwarded } from '../../../support/outcomes';
import { extended, rawCell, rawForward, shortened, signatureCell } from '../../../support/raw-cells';
import { deployRegistry, RegistryFixture, rewindAfterEach, SENDER, STAKE, STRANGER } from '../../../support/registry';

let fixture: RegistryFixture;
let keys: TestKey[];
let rivalKey: TestKey;
let description: MessageDescription;
let hash: Buffer;

beforeAll(async () => {
    fixture = await deployRegistry();
    ({ keys } = await fixture.register('acme', 3, 5));
    [rivalKey] = (await fixture.register('rival')).keys;
    description = fixture.describe('acme');
    hash = buildDescription(description).hash();
});
rewindAfterEach(() => fixture);

const signedBy = (...indices: number[]) => indices.map((index) => keys[index].sign(hash));

const submit = (signatures: BackendSignature[], fields = description) =>
    fixture.sendBody(buildIncomingMessage({ kind: 'forwardMessage', description: fields, signatures }), {
        from: fields.sender,
    });

const submitChain = (chain: Cell) =>
    fixture.sendBody(rawForward(buildDescription(description), chain), { from: SENDER });

describe('3 of 5', () => {
    test.each(['012', '021', '102', '120', '201', '210', '432', '4031', '01234'])(
        'keys %s, in that order, are a quorum',
        async (order) => expectForwarded(await submit(signedBy(...[...order].map(Number))), description),
    );

    test.each(['0', '01', '000', '001', '010', '011', '0012', '0102'])('keys %s are not', async (order) => {
        expectBounced(await submit(signedBy(...[...order].map(Number))), ExitCode.quorumNotMet);
    });

    const withFlippedBit = ({ publicKey, signature }: BackendSignature, byte: number) => ({
        publicKey,
        signature: signature.map((value, index) => (index === byte ? value ^ 1 : value)),
    });

    describe.each<[string, () => BackendSignature]>([
        ['a signature with its first byte changed', () => withFlippedBit(keys[4].sign(hash), 0)],
        ['a signature with its last byte changed', () => withFlippedBit(keys[4].sign(hash), 63)],
        ['a signature of the payload alone', () => keys[4].sign(description.payload.hash())],
        ["one member's signature under another's key", () => ({ ...keys[3].sign(hash), publicKey: keys[4].publicKey })],
        ['a signature by an unknown key', () => testKey('unknown').sign(hash)],
        ["a signature by another verifier's key", () => rivalKey.sign(hash)],
    ])('%s', (_, bad) => {
        test.each([0, 1, 2])('is refused at position %d, though a quorum is there', async (position) => {
            expectBounced(await submit(signedBy(0, 1, 2).toSpliced(position, 0, bad())), ExitCode.quorumNotMet);
        });

        test('is ignored after the threshold', async () => {
            expectForwarded(await submit([...signedBy(0, 1, 2), bad()]), description);
        });
    });

    test('a repeat after the threshold is ignored', async () => {
        expectForwarded(await submit(signedBy(0, 1, 2, 2)), description);
    });

    test.each<[string, () => Partial<MessageDescription>]>([
        ['expiry', () => ({ validUntil: description.validUntil + 1 })],
        ['sender', () => ({ sender: STRANGER })],
        ['target', () => ({ target: STRANGER })],
        ['payload', () => ({ payload: Cell.EMPTY })],
    ])('signatures do not carry over to another %s', async (_, change) => {
        expectBounced(await submit(signedBy(0, 1, 2), { ...description, ...change() }), ExitCode.quorumNotMet);
    });

    test('signatures do not carry over to another verifier with the same keys', async () => {
        await fixture.update(testSettings('twin', 3, keys), { value: 2n * STAKE });
        expectBounced(await submit(signedBy(0, 1, 2), fixture.describe('twin')), ExitCode.quorumNotMet);
    });
});

describe('the chain of signature cells', () => {
    const endingIn = (last: Cell) => signedBy(0, 1).reduce((next, signature) => signatureCell(signature, next), last);

    test('is not read past the threshold', async () => {
        const last = signatureCell(keys[2].sign(hash), rawCell('101'));
        expectForwarded(await submitChain(endingIn(last)), description);
    });

    test('may have more in a cell than is read', async () => {
        const [first, second, third] = signedBy(0, 1, 2);
        const chain = extended(signatureCell(first, signatureCell(second, signatureCell(third))), '1', Cell.EMPTY);
        expectForwarded(await submitChain(chain), description);
    });

    test('is refused when it is one empty cell', async () => {
        expectBounced(await submitChain(Cell.EMPTY), ExitCode.quorumNotMet);
    });

    test('is refused with a cell cut short', async () => {
        expectBounced(await submitChain(endingIn(shortened(signatureCell(keys[2].sign(hash))))), CELL_UNDERFLOW);
    });

    test('gains nothing from a side branch that makes it look long enough', async () => {
        const [first, second, third] = signedBy(0, 1, 2);
        const chain = signatureCell(first, signatureCell(second), rawCell('', signatureCell(third)));
        expectBounced(await submitChain(chain), CELL_UNDERFLOW);
    });
});

// The contract marks each signer by its key's last byte, and compares whole keys only when a mark is taken.
describe('keys with the same last byte', () => {
    // Found by trying labels in turn, which is too slow to repeat on every run.
    const LABELS = { 0x00: [10, 189], 0xff: [164, 314, 537, 1309] };

    function keysEndingIn(lastByte: number, count: number) {
        const found: TestKey[] = LABELS[lastByte].slice(0, count).map((index) => testKey(`clash/${index}`));
        expect(found.map(({ publicKey }) => publicKey[31])).toEqual(Array(count).fill(lastByte));
        return found;
    }

    async function forwardWith(members: TestKey[], signers: TestKey[]) {
        await fixture.update(testSettings('acme', signers.length, members));
        return fixture.forward(description, signers);
    }

    test.each([0x00, 0xff])('two that end in %d are a quorum, and one twice is not', async (lastByte) => {
        const pair = keysEndingIn(lastByte, 2);
        expectForwarded(await forwardWith(pair, pair), description);
        expectBounced(await forwardWith(pair, [pair[0], pair[0]]), ExitCode.quorumNotMet);
    });

    test('four are a quorum, with others among them', async () => {
        const members = keysEndingIn(0xff, 4).toSpliced(2, 0, keys[0], keys[1]);
        expectForwarded(await forwardWith(members, members), description);
    });

    test.each([
        ['first', 0],
        ['middle', 1],
        ['last', 2],
    ])('a repeat of the %s of three is refused', async (_, repeated) => {
        const members = keysEndingIn(0xff, 4);
        const signers = [...members.slice(0, 3), members[repeated]];
        expectBounced(await forwardWith(members, signers), ExitCode.quorumNotMet);
    });

    test('a repeat is refused after a clash of two other keys', async () => {
        const members = [keys[0], ...keysEndingIn(0xff, 2), keys[1]];
        expectBounced(await forwardWith(members, [...members.slice(0, 3), keys[0]]), ExitCode.quorumNotMet);
    });
});
