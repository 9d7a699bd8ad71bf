import '../../support/equality';
import { beginCell } from '@ton/core';
import { readFileSync } from 'node:fs';
import {
    buildDescription,
    buildForwardBody,
    buildIncomingMessage,
    formatRequest,
    inspectRequest,
    InvalidInputError,
    keySigner,
    MalformedCellError,
    mergeRequests,
    parseIncomingMessage,
    parseRequest,
    requestFromForwardBody,
    requestHash,
    signRequest,
} from '../../../src';
import { sha256, testAddress, testKey } from '../../support/keys';
import { extended } from '../../support/raw-cells';
import { keys, newRequest, REGISTRY, signers, verifier } from './fixtures';

const request = newRequest({ validUntil: 1_800_000_000 });
const hash = requestHash(request);
const signedBy = (...indexes) => ({ ...request, signatures: indexes.map((index) => keys[index].sign(hash)) });
const file = (changes) => JSON.stringify({ ...JSON.parse(formatRequest(signedBy(0))), ...changes });

test('a request is valid for 10 minutes unless told otherwise', () => {
    jest.useFakeTimers({ now: 1_000_000 });
    expect(newRequest().description.validUntil).toBe(1_600);
    jest.useRealTimers();
});

test('signing adds one signature, once, and leaves the original alone', async () => {
    const once = await signRequest(request, signers[1]);
    expect(once).toEqual(signedBy(1));
    expect(await signRequest(once, signers[1])).toEqual(once);
    expect(request.signatures).toEqual([]);
});

test('a key is bound to its network, and a wrong answer from a signer is refused', async () => {
    await expect(signRequest(request, keySigner(keys[0].seed, 'mainnet'))).rejects.toThrow('this key is for mainnet');
    await expect(signRequest(request, async () => keys[0].sign(sha256('other')))).rejects.toThrow('does not match');
});

test('merging joins copies of one request, and no others', () => {
    expect(mergeRequests([signedBy(0, 1), signedBy(1, 2), request])).toEqual(signedBy(0, 1, 2));
    expect(() => mergeRequests([])).toThrow(InvalidInputError);
    for (const [fields, difference] of [
        [{ network: 'local' }, 'network'],
        [{ registry: testAddress('other') }, 'registry'],
        [{ validUntil: 1 }, 'description'],
    ]) {
        const other = newRequest({ validUntil: 1_800_000_000, ...(fields as object) });
        expect(() => mergeRequests([request, other])).toThrow(`request 2: has another ${difference}`);
    }
});

test("the message has exactly the threshold of the verifier's signatures", () => {
    const signatures = [testKey('stranger').sign(hash), ...signedBy(4, 4, 0, 2, 1).signatures];
    expect(parseIncomingMessage(buildForwardBody({ ...request, signatures }, verifier))).toMatchObject({
        description: request.description,
        signatures: signedBy(4, 0, 2).signatures,
    });
    expect(() => buildForwardBody(signedBy(0, 0, 1), verifier)).toThrow('only 2 of the 3 needed');
});

test('inspecting shows the signed cell', () => {
    expect(inspectRequest(signedBy(2))).toMatchObject({
        hash: buildDescription(request.description).hash().toString('hex'),
        verifierId: sha256('acme').toString('hex'),
        validUntil: '2027-01-15T08:00:00.000Z',
        target: testAddress('target').toString({ testOnly: true }),
        payload: { bits: '0000002A', refs: 0 },
        signers: [keys[2].publicKey.toString('hex')],
    });
});

describe('the file', () => {
    test('reads back as it was written', () => {
        expect(parseRequest(formatRequest(signedBy(3, 1)))).toEqual(signedBy(3, 1));
    });

    test('of version 1 still opens', () => {
        expect(parseRequest(readFileSync('tests/fixtures/request-v1.json'))).toEqual(signedBy(0));
    });

    test.each([
        ['a byte-order mark and CRLF', (text) => Buffer.from(`\uFEFF${text.replace(/\n/g, '\r\n')}`)],
        ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
        ['UTF-16BE with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ])('opens with %s', (_, encode) => {
        expect(parseRequest(encode(formatRequest(signedBy(0))))).toEqual(signedBy(0));
    });

    test('takes other spellings of its values', () => {
        const [{ publicKey, signature }] = signedBy(0).signatures as { publicKey: Buffer; signature: Buffer }[];
        const spelled = file({
            registry: REGISTRY.toRawString().toUpperCase(),
            description: buildDescription(request.description).toBoc().toString('hex'),
            signatures: [
                {
                    publicKey: `0x${publicKey.toString('hex').toUpperCase()}`,
                    signature: signature.toString('base64url'),
                },
            ],
        });
        expect(parseRequest(spelled)).toEqual(signedBy(0));
    });

    const boc = (cell) => cell.toBoc().toString('base64');
    test.each([
        [{ version: 2, more: true }, 'from a newer release'],
        [{ version: undefined }, 'version: is missing'],
        [{ target: 'a decoy' }, 'unknown field "target"'],
        [{ network: 'mainnet' }, 'registry: is a test-only address'],
        [{ network: 'moon' }, 'network: must be'],
        [{ registry: `${REGISTRY.toString().slice(0, 47)}A` }, 'checksum'],
        [{ description: 'te6ccgEBAQEA' }, 'damaged BoC'],
        [{ description: 'b5ee9c720202ffff0001' }, 'more than 8192 cells'],
        [
            { description: boc(buildDescription(newRequest({ validUntil: 5 }).description)) },
            'signatures[0]: does not match',
        ],
        [{ signatures: [{ publicKey: '00', signature: '00' }] }, 'signatures[0].publicKey: must be 32 bytes'],
        [{ signatures: Array(101).fill({}) }, 'at most 100'],
    ])('refuses %j', (changes, reason) => {
        expect(() => parseRequest(file(changes))).toThrow(InvalidInputError);
        expect(() => parseRequest(file(changes))).toThrow(reason);
    });

    test('refuses a description with data that would be signed and not shown', () => {
        const description = boc(extended(buildDescription(request.description), '1'));
        expect(() => parseRequest(file({ description, signatures: [] }))).toThrow(MalformedCellError);
    });

    test.each([
        ['', 'is empty'],
        ['{\n"version": 1,\n}', 'not valid JSON on line 3'],
        [' '.repeat(2 ** 20 + 1), 'over 1 MiB'],
        [Buffer.from([0x7b, 0xe9, 0x7d]), 'save it as UTF-8'],
    ])('refuses what is not JSON, case %#', (input, reason) => {
        expect(() => parseRequest(input)).toThrow(reason);
    });
});

describe("an existing backend's forward_message", () => {
    const place = { network: 'testnet', registry: REGISTRY } as const;
    const body = buildIncomingMessage({ kind: 'forwardMessage', queryId: 7n, ...signedBy(1, 0) });

    test.each([
        ['its JSON answer', JSON.parse(JSON.stringify({ msgCell: body.toBoc() }))],
        ['a cell', body],
        ['a binary BoC', body.toBoc()],
        ['base64', body.toBoc().toString('base64')],
    ])('is read from %s', (_, input) => {
        expect(requestFromForwardBody(input, place)).toEqual(signedBy(1, 0));
    });

    test('is not taken for another message', () => {
        expect(() => requestFromForwardBody(beginCell().endCell(), place)).toThrow('must be a forward_message');
        expect(() => requestFromForwardBody({ msgCell: null }, place)).toThrow('must be a cell as a BoC');
    });
});
