import fs from 'node:fs';
import { withFileLock } from '../../src/input/files/lock';
import { readInputFile } from '../../src/input/files/read';
import { addToRequestFile, readRequestFile, saveRequestFile } from '../../src/registry/commands/request-files';
import { writeFileAtomically } from '../../src/input/files/write';
import { parseJson } from '../../src/input/json';
import { signRequest } from '../../src/registry/quorum/signer';
import { newRequest, signers } from '../registry/quorum/fixtures';
import '../support/equality';
import { scratchFolder } from '../support/scratch';

const at = scratchFolder();
const text = (name) => fs.readFileSync(at(name), 'utf8');
const failing = (code) => () => {
    throw Object.assign(new Error(code), { code });
};
afterEach(() => jest.restoreAllMocks());

describe('reading', () => {
    test('takes 1 MiB, and refuses a byte more without parsing it', () => {
        const parse = jest.fn((bytes) => bytes.length);
        fs.writeFileSync(at('big'), Buffer.alloc(2 ** 20));
        expect(readInputFile(at('big'), parse)).toBe(2 ** 20);
        fs.appendFileSync(at('big'), 'x');
        expect(() => readInputFile(at('big'), parse)).toThrow(`${at('big')}: is over 1 MiB`);
        expect(parse).toHaveBeenCalledTimes(1);
    });

    test('names the file in each refusal', () => {
        fs.writeFileSync(at('empty'), '');
        const read = (name) => () => readInputFile(at(name), (bytes) => parseJson('thing', bytes));
        expect(read('none')).toThrow(`${at('none')}: there is no such file`);
        expect(read('')).toThrow(`${at()}: is a folder`);
        expect(read('empty')).toThrow(`${at('empty')}: thing: is empty`);
    });
});

describe('writing', () => {
    test.each([
        ['with links', () => {}],
        ['without links', () => jest.spyOn(fs, 'linkSync').mockImplementation(failing('EPERM'))],
    ])('takes a name only once, on a file system %s', (_, setUp) => {
        setUp();
        writeFileAtomically(at('a'), 'first', { replace: false, secret: true });
        expect(() => writeFileAtomically(at('a'), 'second', { replace: false })).toThrow('already exists');
        expect([text('a'), fs.statSync(at('a')).mode & 0o777]).toEqual(['first', 0o600]);
        expect(fs.readdirSync(at())).toEqual(['a']);
    });

    test('keeps the old content, and no draft, when the disk fills', () => {
        fs.writeFileSync(at('a'), 'old');
        const write = fs.writeFileSync;
        jest.spyOn(fs, 'writeFileSync').mockImplementation((file) => (write(file, 'ne'), failing('ENOSPC')()));
        expect(() => writeFileAtomically(at('a'), 'new', { replace: true })).toThrow('the disk is full');
        expect([text('a'), fs.readdirSync(at())]).toEqual(['old', ['a']]);
    });

    test("follows a link, and keeps the file's mode", () => {
        fs.writeFileSync(at('real'), 'old', { mode: 0o600 });
        fs.symlinkSync(at('real'), at('link'));
        writeFileAtomically(at('link'), 'new', { replace: true });
        expect([text('real'), fs.statSync(at('real')).mode & 0o777]).toEqual(['new', 0o600]);
    });

    const key = fs.readFileSync('tests/fixtures/key-v1.json', 'utf8');
    test.each([
        ['as written', key],
        ['in UTF-16', Buffer.from(key, 'utf16le')],
        ['that has lost its start', key.slice(40)],
        ['of a later version', '{ "kind": "verifier-registry key", "version": 2 }'],
    ])('never replaces a key file %s', (_, content) => {
        fs.writeFileSync(at('key'), content);
        expect(() => writeFileAtomically(at('key'), 'new', { replace: true })).toThrow('is a key file');
        expect(fs.readFileSync(at('key'))).toEqual(Buffer.from(content));
    });

    test('says when the name is a folder, or its folder is missing', () => {
        expect(() => writeFileAtomically(at(), '', { replace: true })).toThrow('is a folder');
        expect(() => writeFileAtomically(at('none/a'), '', { replace: true })).toThrow('no such file or folder');
    });
});

test('a lock is waited for, named when it stays, and freed after a failure', async () => {
    fs.writeFileSync(at('a.lock'), '');
    const change = jest.fn(failing('EIO'));
    await expect(withFileLock(at('a'), change, 0)).rejects.toThrow(`delete ${at('a.lock')}`);
    const waiting = withFileLock(at('a'), change);
    expect(change).not.toHaveBeenCalled();
    fs.rmSync(at('a.lock'));
    await expect(waiting).rejects.toThrow('EIO');
    expect(fs.readdirSync(at())).toEqual([]);
});

describe('a request file', () => {
    const request = newRequest();

    test('keeps a signature that it gained while another was being made', async () => {
        await saveRequestFile(at('r'), request);
        await addToRequestFile(at('r'), await signRequest(request, signers[0]));
        await addToRequestFile(at('r'), await signRequest(request, signers[1]));
        expect(readRequestFile(at('r')).signatures).toHaveLength(2);
    });

    test('is left alone if it has become another request', async () => {
        await saveRequestFile(at('r'), newRequest({ verifier: 'other' }));
        const before = text('r');
        await expect(addToRequestFile(at('r'), request)).rejects.toThrow('became another request');
        expect(text('r')).toBe(before);
    });

    test('gives way to another when it is unsigned or expired, and else only to force', async () => {
        await saveRequestFile(at('r'), await signRequest(newRequest({ validUntil: 5 }), signers[0]));
        await saveRequestFile(at('r'), newRequest({ verifier: 'unsigned' }));
        await saveRequestFile(at('r'), await signRequest(newRequest({ verifier: 'signed' }), signers[0]));
        await expect(saveRequestFile(at('r'), request)).rejects.toThrow('signed and still valid');
        await saveRequestFile(at('r'), request, true);
        expect(readRequestFile(at('r'))).toEqual(request);
    });
});
