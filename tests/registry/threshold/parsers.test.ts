// Each parser gives what it gave for the sound input, or refuses with one of our own errors.
import fc from 'fast-check';
import { parseRequest, requestHash, VerifierRegistryError } from '../../../src';
import { parseMessage } from '../../../src/registry/threshold/messages';
import { parseProgress, parseShare } from '../../../src/registry/threshold/private-files';
import * as wire from '../../../src/registry/threshold/wire';
import { parseVerifierFile } from '../../../src/registry/verifier-file';
import { parseCeremony, parseGroup } from '../../../src/threshold';
import { GROUP, KEYS, newRequest, saved } from './fixtures';

const commitment = { member: 1, hiding: GROUP.publicKey, binding: GROUP.transcript };
const ticket = Buffer.alloc(16, 7);
const json = (parse) => (text) => parse('it', JSON.parse(text));
/** The last is whether every field is signed or sealed, so that no change can give another value. */
const PARSERS = [
    ['ceremony', saved('ceremony.json'), parseCeremony, false],
    ['message', JSON.stringify(JSON.parse(saved('messages.json'))[1]), (text) => parseMessage(GROUP, text), true],
    ['progress', saved('1.share.progress'), (text) => parseProgress(text, GROUP, KEYS[0].seed), true],
    ['group', saved('group.json'), parseGroup, true],
    ['share', saved('1.share'), (text) => parseShare(text, KEYS[0].seed), true],
    [
        'second round',
        JSON.stringify(wire.formatSecondRound({ ticket, hash: requestHash(newRequest()), commitments: [commitment] })),
        json(wire.parseSecondRound),
        false,
    ],
    [
        'signature share',
        JSON.stringify(wire.formatSignatureShare(GROUP.transcript)),
        json(wire.parseSignatureShare),
        false,
    ],
    ['offer', JSON.stringify(wire.formatOffer({ ...commitment, ticket })), json(wire.parseOffer), false],
] as const;

test.each(PARSERS)('a fuzzed %s', (_, text, parse, isAuthenticated) => {
    const original = parse(text);
    let [values, refusals] = [0, 0];
    JSON.stringify(JSON.parse(text), (_key, value) => (values++, value));
    const property = fc.property(
        fc.nat(values - 1),
        fc.option(fc.jsonValue({ maxDepth: 2 }), { freq: 2 }),
        fc.nat(),
        (place, junk, at) => {
            const nudge = (value) =>
                typeof value === 'string'
                    ? value.replace(new RegExp(`(?<=^.{${at % value.length}}).`), '1')
                    : typeof value === 'number'
                      ? value + 1
                      : undefined;
            let index = 0;
            const changed =
                JSON.stringify(JSON.parse(text), (_key, value) =>
                    index++ === place ? (junk ?? nudge(value)) : value,
                ) ?? 'null';
            let parsed;
            try {
                parsed = parse(changed);
            } catch (error) {
                refusals++;
                return expect(error).toBeInstanceOf(VerifierRegistryError);
            }
            expect(parsed).toEqual(isAuthenticated ? original : expect.anything());
        },
    );
    fc.assert(property, { seed: 91, numRuns: 120 });
    expect(refusals).toBeGreaterThan(40);
});

test.each(PARSERS.slice(0, 5))('a %s is read alike as PowerShell saves it', (_, text, parse) => {
    expect(parse(Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(parse(text));
});

test("a file that is given in another's place is named", () => {
    expect(() => parseVerifierFile(saved('group.json'))).toThrow('this is a group file, which --group takes');
    expect(() => parseGroup(saved('1.share'))).toThrow('a group file is wanted here, and this is a share file');
    expect(() => parseGroup(saved('ceremony.json'))).toThrow("this is a group's ceremony file");
    expect(() => parseRequest(saved('1.share.progress'))).toThrow("this is a member's progress");
});
