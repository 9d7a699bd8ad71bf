import { ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519';
import { Address, beginCell, Cell, comment } from '@ton/core';
import {
    buildDescription,
    buildIncomingMessage,
    buildOutgoingMessage,
    Op,
    parseDescription,
    parseIncomingMessage,
    parseOutgoingMessage,
    verifierId,
} from '../../../src';
import { sha256, testAddress, testKeys, testSettings } from '../../support/keys';
import { extended, rawBody, textCell } from '../../support/raw-cells';
import { inKeyOrder, invalid, LIBRARY_CELL, malformed, OFF_CURVE_KEY, SMALL_ORDER_KEYS } from '../../wrappers/helpers';

const keys = testKeys('acme', 101);
const settings = testSettings('acme', 2, keys.slice(0, 3));
const admin = testAddress('admin');
const description = {
    verifierId: verifierId('acme'),
    validUntil: 2 ** 32 - 1,
    sender: testAddress('sender'),
    target: testAddress('target', -1),
    payload: comment('payload'),
};
const descriptionHash = buildDescription(description).hash();
const signatures = keys.map((key) => key.sign(descriptionHash));
const queryId = 2n ** 64n - 1n;

const update = (fields) => buildIncomingMessage({ kind: 'updateVerifier', settings: { ...settings, ...fields } });
const withBackend = (fields) => update({ backends: settings.backends.with(1, { ...settings.backends[1], ...fields }) });
const forward = (fields) =>
    buildIncomingMessage({ kind: 'forwardMessage', description, signatures: [signatures[0]], ...fields });

describe('round trips', () => {
    test.each([
        { kind: 'topUp' },
        { kind: 'removeVerifier', queryId, verifierId: 2n ** 256n - 1n },
        { kind: 'forwardMessage', queryId, description, signatures: signatures.slice(0, 1) },
        { kind: 'forwardMessage', queryId, description, signatures: signatures.slice(0, 100) },
    ] as const)('in: $kind', (message) => {
        expect(parseIncomingMessage(buildIncomingMessage(message))).toEqual(message);
    });

    test.each([
        ['smallest', { ...testSettings('a', 1, keys.slice(0, 1)), url: '' }],
        ['largest', { ...testSettings('🦊'.repeat(8), 100, keys.slice(0, 100)), url: `\ufeff${'u'.repeat(124)}` }],
    ])('in: updateVerifier with the %s settings, whose id and query id may be left out', (_, settings) => {
        const parsed = parseIncomingMessage(update(settings));
        expect(parsed).toEqual({
            kind: 'updateVerifier',
            queryId: 0n,
            verifierId: verifierId(settings.name),
            settings: inKeyOrder(settings),
        });
        expect(buildIncomingMessage(parsed)).toEqual(update(settings));
    });

    test.each([
        { kind: 'verified', description, admin },
        { kind: 'forwardFailed', descriptionHash, exitCode: -(2 ** 31) },
        { kind: 'forwardFailed', descriptionHash, exitCode: 2 ** 31 - 1 },
        { kind: 'registered' },
        { kind: 'updated' },
        { kind: 'removed' },
    ] as const)('out: $kind', (message) => {
        expect(parseOutgoingMessage(buildOutgoingMessage(message))).toEqual(message);
    });

    test.each(['0.0.0.0', '255.255.255.255', '128.0.10.1'])('the IP address %s', (ip) => {
        const { backends } = parseIncomingMessage(withBackend({ ip })).settings;
        expect(backends).toContainEqual({ ...settings.backends[1], ip });
    });

    test('an exotic payload stays as it is', () => {
        const withLibrary = { ...description, payload: LIBRARY_CELL };
        expect(parseDescription(buildDescription(withLibrary))).toEqual(withLibrary);
    });

    test('a key may be a plain view into a larger array', () => {
        const publicKey = Uint8Array.of(7, ...settings.backends[1].publicKey, 7).subarray(1, 33);
        expect(withBackend({ publicKey })).toEqual(update({}));
    });

    test('an id is the SHA-256 of the name in UTF-8, and is given back as it is', () => {
        const id = BigInt(`0x${sha256('vérifié').toString('hex')}`);
        expect([verifierId('vérifié'), verifierId(id)]).toEqual([id, id]);
    });
});

describe('building refuses, and names the field', () => {
    test.each([
        ['name', { name: '' }, /1 to 32 bytes in UTF-8, and is 0/],
        ['name', { name: `a${'é'.repeat(16)}` }, /is 33/],
        ['name', { name: 'half \ud83e' }, /well-formed/],
        ['name', { name: 7 }, /text/],
        ['url', { url: 'u'.repeat(128) }, /0 to 127 bytes/],
        ['threshold', { threshold: 0 }, /1 to the 3 keys/],
        ['threshold', { threshold: 4 }, /1 to the 3 keys/],
        ['threshold', { threshold: 1.5 }, /whole/],
        ['threshold', { threshold: '2' }, /whole/],
        ['backends', { backends: [] }, /1 to 100/],
        ['backends', { backends: undefined }, /list/],
        ['backends', testSettings('acme', 1, keys), /1 to 100/],
        ['backends[1]', { backends: [settings.backends[0], null] }, /object/],
    ])('settings: %s (%#)', (field, fields, problem) => {
        expect(() => update(fields)).toThrow(invalid(field, problem));
    });

    test.each(['', '1.2.3', '1.2.3.4.5', '1.2.3.256', '1.2.3.04', '1.2.3.4:80', '1.2.3.4\n', '1.2.-3.4', '::1', 1])(
        'the IP address %j',
        (ip) => expect(() => withBackend({ ip })).toThrow(invalid('backends[1].ip', /IPv4/)),
    );

    test.each([
        ['is repeated', Uint8Array.from(keys[0].publicKey), /twice/],
        ['is off the curve', OFF_CURVE_KEY, /not an ed25519 public key/],
        ['is short', Buffer.alloc(31, 1), /32 bytes/],
        ['is long', Buffer.alloc(33, 1), /32 bytes/],
        ['is text', 'k'.repeat(32), /32 bytes/],
        ...SMALL_ORDER_KEYS.map((key) => [`has small order: ${key.toString('hex')}`, key, /small-order/] as const),
    ])('a key that %s', (_, publicKey, problem) => {
        expect(() => withBackend({ publicKey })).toThrow(invalid('backends[1].publicKey', problem));
    });

    test("the small-order keys above include the eight of noble's list", () => {
        const listed = SMALL_ORDER_KEYS.slice(0, 8).map((key) => key.toString('hex'));
        expect(listed.sort()).toEqual(ED25519_TORSION_SUBGROUP.toSorted());
    });

    test.each([
        ['verifierId', -1n],
        ['verifierId', 2n ** 256n],
        ['verifierId', 'acme'],
        ['validUntil', 1_800_000_000_000],
        ['validUntil', 1.5],
        ['sender', admin.toString()],
        ['target', new Address(1, admin.hash)],
        ['payload', beginCell()],
    ])('description: %s (%#)', (field, value) => {
        expect(() => buildDescription({ ...description, [field]: value })).toThrow(invalid(field));
    });

    test.each([
        ['queryId', { queryId: queryId + 1n }],
        ['description', { description: undefined }],
        ['signatures', { signatures: [] }],
        ['signatures', { signatures }],
        ['signatures[0]', { signatures: new Array(1) }],
        ['signatures[0].signature', { signatures: [{ ...signatures[0], signature: Buffer.alloc(63) }] }],
        ['signatures[1].publicKey', { signatures: [signatures[0], { ...signatures[1], publicKey: undefined }] }],
    ])('forwardMessage: %s (%#)', (field, fields) => {
        expect(() => forward(fields)).toThrow(invalid(field));
    });

    test.each([
        ['message', buildIncomingMessage, undefined],
        ['kind', buildIncomingMessage, { kind: 'verified' }],
        ['settings', buildIncomingMessage, { kind: 'updateVerifier' }],
        ['verifierId', buildIncomingMessage, { kind: 'updateVerifier', settings, verifierId: verifierId('other') }],
        ['verifierId', buildIncomingMessage, { kind: 'removeVerifier', verifierId: 'acme' }],
        ['message', buildOutgoingMessage, null],
        ['kind', buildOutgoingMessage, { kind: 'topUp' }],
        ['admin', buildOutgoingMessage, { kind: 'verified', description }],
        ['descriptionHash', buildOutgoingMessage, { kind: 'forwardFailed', descriptionHash: 1n, exitCode: 1 }],
        ['exitCode', buildOutgoingMessage, { kind: 'forwardFailed', descriptionHash, exitCode: 2 ** 31 }],
        ['exitCode', buildOutgoingMessage, { kind: 'forwardFailed', descriptionHash, exitCode: 1n }],
        ['name', verifierId, 'n'.repeat(128)],
        ['verifier', verifierId, undefined],
        ['body', parseIncomingMessage, 'te6cc'],
        ['body', parseOutgoingMessage, undefined],
        ['cell', parseDescription, Cell.EMPTY.beginParse()],
    ])('other arguments: %s (%#)', (field, call, argument) => {
        expect(() => call(argument)).toThrow(invalid(field));
    });
});

describe('parsing refuses, and names the cause', () => {
    const withBit = (cell: Cell) => extended(cell, '0');
    const withRef = (cell: Cell) => extended(cell, '', Cell.EMPTY);
    const replaceRef = ({ bits, refs }: Cell, index: number, ref: Cell) =>
        new Cell({ bits, refs: refs.with(index, ref) });
    const header = (op: number) => rawBody(op, '');
    const noSender = beginCell()
        .storeUint(0, 288)
        .storeAddress(null)
        .storeAddress(admin)
        .storeRef(Cell.EMPTY)
        .endCell();

    test.each([
        [/op 0x6b2b387f is unknown/, header(Op.forwardFailed)],
        [/message to the registry: the cell is cut short/, textCell('abc')],
        [/message to the registry: the cell is cut short/, header(Op.removeVerifier)],
        [/message to the registry: the cell is cut short/, header(Op.forwardMessage)],
        [/message to the registry: the cell is exotic/, LIBRARY_CELL],
        [/1 bits and 0 refs are left over/, withBit(update({}))],
        [/0 bits and 1 refs are left over/, withRef(forward({}))],
        [/name: 1 bits and 0 refs/, replaceRef(update({}), 1, withBit(textCell('acme')))],
        [/URL: 0 bits and 1 refs/, replaceRef(update({}), 2, withRef(Cell.EMPTY))],
        [/description: 1 bits/, replaceRef(forward({}), 0, withBit(buildDescription(description)))],
        [/description: an address is not a plain internal one/, replaceRef(forward({}), 0, noSender)],
        [/signature: the cell is cut short/, replaceRef(forward({}), 1, Cell.EMPTY)],
        [/signature: 0 bits and 1 refs/, replaceRef(forward({}), 1, withRef(withRef(forward({}).refs[1])))],
    ])('in: %s', (message, body) => {
        expect(() => parseIncomingMessage(body)).toThrow(malformed(message));
    });

    const verified = buildOutgoingMessage({ kind: 'verified', description, admin });
    const replyUnderAnotherOp = beginCell().storeUint(1, 32).storeStringTail('You successfully updated verifier data');

    test.each([
        [/cut short/, Cell.EMPTY],
        [/cut short/, header(Op.forwardFailed)],
        [/neither forward_failed nor/, comment('You were registered')],
        [/neither forward_failed nor/, replyUnderAnotherOp.endCell()],
        [/payload is not the signed one/, replaceRef(verified, 1, comment('another'))],
        [/admin: 1 bits/, replaceRef(verified, 2, withBit(verified.refs[2]))],
        [/1 bits and 0 refs/, withBit(verified)],
    ])('out: %s', (message, body) => {
        expect(() => parseOutgoingMessage(body)).toThrow(malformed(message));
    });
});
