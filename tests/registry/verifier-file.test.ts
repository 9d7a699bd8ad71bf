import { readFileSync } from 'node:fs';
import { parseVerifierFile } from '../../src/registry/verifier-file';
import { parseVerifierId } from '../../src/registry/verifier-name';
import { sha256, testKeys, testSettings } from '../support/keys';

const settings = testSettings('café', 2, testKeys('acme', 2));
const backends = settings.backends.map(({ publicKey, ip }) => ({ publicKey: publicKey.toString('hex'), ip }));
const file = (changes = {}) => JSON.stringify({ ...settings, backends, ...changes }, null, 2);
const withBackend = (changes) => file({ backends: [backends[0], { ...backends[1], ...changes }] });

test.each([
    ['as it is', file()],
    ['with a version', file({ version: 1 })],
    ['as PowerShell writes it', Buffer.from(`\uFEFF${file().replace(/\n/g, '\r\n')}`, 'utf16le')],
    ['with a decomposed accent and spaces in its name', file({ name: ' cafe\u0301 ' })],
    ['with the threshold in quotes', file({ threshold: '2' })],
    ['with a key in base64', withBackend({ publicKey: settings.backends[1].publicKey.toString('base64') })],
])('reads the file %s', (_, input) => {
    expect(parseVerifierFile(input)).toEqual(settings);
});

test.each([
    ['name: is missing', file({ name: undefined })],
    ['name: must be text in quotes', file({ name: null })],
    ['name: must be 1 to 32 bytes', file({ name: 'é'.repeat(17) })],
    ['threshold: must be a whole number from 1 to the 2 keys', file({ threshold: 3 })],
    ['threshold: must be a whole number', file({ threshold: true })],
    ['unknown field "treshold"', file({ treshold: 1 })],
    ['from a newer release', file({ version: 2 })],
    ['must be a JSON object', '[]'],
    ['backends[1].ip: is missing', withBackend({ ip: undefined })],
    ['backends[1].ip: must be an IPv4 address', withBackend({ ip: '203.0.113.7:8091' })],
    ['backends[1].publicKey: is listed twice', withBackend({ publicKey: `0x${backends[0].publicKey}` })],
    ['backends[1].publicKey: is a small-order key', withBackend({ publicKey: '00'.repeat(32) })],
    ['"threshold" a second time on line 5', file().replace('"backends"', '"\\u0074hreshold": 1, "backends"')],
    ['on line 1; remove the code fence', `\`\`\`json\n${file()}\n\`\`\``],
    ['on line 4; remove the comment', file().replace('2,', '2, // of two')],
    ['on line 14; remove the comma', file().replace('}\n  ]', '},\n  ]')],
    ['on line 2; use straight double quotes', file().replace('"café"', '“café”')],
    ['on line 4; a value must be a number or text', file().replace('2,', 'NaN,')],
    ['on line 5; look for a missing quote, comma or bracket', file().replace('2,', '2')],
    ['save it as UTF-8', Buffer.from(file(), 'latin1')],
])('refuses with: %s', (reason, input) => {
    expect(() => parseVerifierFile(input)).toThrow(reason);
});

test('reads the sample in the reference', () => {
    const [, sample] = /```json\n(.*?)```/s.exec(readFileSync('docs/commands.md', 'utf8'));
    expect(parseVerifierFile(sample)).toMatchObject({ name: 'acme', threshold: 1 });
});

test('text that looks like JSON inside a value is only text', () => {
    const url = '{"url": 1, "url": 2} \\';
    expect(parseVerifierFile(file({ url })).url).toBe(url);
});

test('a typed name, in either composition, and its id in hex are one verifier', () => {
    const id = sha256('café').toString('hex');
    for (const text of ['café', 'cafe\u0301 ', id, `0x${id.toUpperCase()}`]) {
        expect(parseVerifierId('--verifier', text)).toBe(BigInt(`0x${id}`));
    }
    expect(() => parseVerifierId('--verifier', ' ')).toThrow('is empty');
});
