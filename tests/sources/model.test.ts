import { Cell } from '@ton/core';
import fc from 'fast-check';
import { InvalidInputError } from '../../src';
import { contentId } from '../../src/sources';
import { hasContentId, idInUrl } from '../../src/sources/model/content-id';
import { checkDistinct, decodeSource, parsePath } from '../../src/sources/model/files';
import { formatManifest, parseManifest } from '../../src/sources/model/manifest';
import { parseTactPackage, statedCodeHash } from '../../src/sources/model/tact-package';
import { parseTarget } from '../../src/sources/reader/target';
import { highlighted } from '../../src/sources/site/highlight';
import { sha256, testAddress } from '../support/keys';

const HELLO = 'QmT78zSuBmuS4z925WZfrqQ1qHaJ56DQaTfyMUF7F8ff5o';

test('content ids are those of `ipfs add`', () => {
    expect(contentId(Buffer.from('hello world\n'))).toBe(HELLO);
    expect(contentId(Buffer.alloc(0))).toBe('QmbFMke1KXqnYyBBWxB74N4c5SBnJMVAiMNRcGu6x1AwQH');
    const raw = 'bafkreifzjut3te2nhyekklss27nh3k72ysco7y32koao5eei66wof36n5e';
    expect(['hello world', 'hello'].map((text) => hasContentId(Buffer.from(text), raw))).toEqual([true, false]);
    expect(() => contentId(Buffer.alloc(2 ** 20 + 1))).toThrow('over 1 MiB');
});

test('a URL must hold a content id, and nothing after it', () => {
    expect(idInUrl('url', `https://old.example/ipfs/${HELLO}`)).toBe(HELLO);
    for (const url of ['https://example.org/a.json', 'ipfs://../x', `ipfs://${HELLO}/../x`, 7]) {
        expect(() => idInUrl('url', url)).toThrow('has no IPFS content id');
    }
});

test.each(['../a.fc', 'a/../../b.fc', '/etc/a.fc', 'C:/a.fc', 'a\\b.fc', 'a//b.fc', 'a./b.fc', '.git/hooks/a.fc'])(
    'the path %s leads outside the bundle',
    (path) => expect(() => parsePath('path', path)).toThrow('outside the bundle'),
);

test('a bundle has only visible, distinct source files of UTF-8', () => {
    expect(parsePath('path', './@stdlib/a (1).fc')).toBe('@stdlib/a (1).fc');
    expect(() => parsePath('path', 'node_modules/x/package.json')).toThrow('not a source file');
    expect(() => parsePath('path', 'a\u202e.fc')).toThrow('all visible');
    expect(() => checkDistinct('files', ['a.fc', 'A.FC'])).toThrow('twice');
    expect(() => checkDistinct('files', ['a.fc/b.fc', 'a.fc'])).toThrow('a.fc twice');
    expect(() =>
        checkDistinct(
            'files',
            Array.from({ length: 151 }, (_, n) => `${n}.fc`),
        ),
    ).toThrow('1 to 150');
    expect(() => decodeSource('a.fc', Buffer.from([0xff]))).toThrow('UTF-8');
    expect(decodeSource('a.fc', Buffer.from('\ufeffa'))).toBe('\ufeffa');
});

describe('a manifest', () => {
    const files = ['lib.fc', 'main.fc', 'stdlib.fc'].map((filename) => ({ filename, content: 'hello world\n' }));
    const settings = {
        compiler: 'func',
        version: '0.4.6',
        npmVersion: '0.4.6-wasmfix.0',
        targets: ['stdlib.fc', 'main.fc'],
    };
    const facts = { codeHash: sha256('code'), verificationDate: 1_800_000_000_000, knownContractAddress: null };
    const bytes = formatManifest({ ...settings, files }, facts);

    test("has the fields that explorers read, with FunC's targets in order", () => {
        const flags = { url: `ipfs://${HELLO}`, isStdLib: false, hasIncludeDirectives: false };
        expect(JSON.parse(bytes.toString())).toEqual({
            compiler: 'func',
            compilerSettings: {
                funcVersion: '0.4.6',
                commandLine: '-SPA stdlib.fc main.fc',
                npmBuild: '@ton-community/func-js-bin@0.4.6-wasmfix.0',
            },
            hash: facts.codeHash.toString('base64'),
            verificationDate: facts.verificationDate,
            knownContractAddress: '',
            sources: [
                { ...flags, filename: 'stdlib.fc', isEntrypoint: false, includeInCommand: true },
                { ...flags, filename: 'main.fc', isEntrypoint: true, includeInCommand: true },
                { ...flags, filename: 'lib.fc', isEntrypoint: false, includeInCommand: false },
            ],
        });
        expect(parseManifest(bytes)).toMatchObject({ ...settings, ...facts });
    });

    test('with any value in any field is read, or refused with a clear error', () => {
        const places = [
            'compiler',
            'compilerSettings',
            'hash',
            'sources',
            'verificationDate',
            'npmBuild',
            'url',
            'filename',
        ];
        const outcomes = new Set();
        const property = fc.property(fc.constantFrom(...places), fc.jsonValue(), (place, junk) => {
            const changed = JSON.stringify(JSON.parse(bytes.toString()), (key, value) =>
                key === place ? junk : value,
            );
            try {
                outcomes.add(typeof parseManifest(Buffer.from(changed)));
            } catch (error) {
                expect(error).toBeInstanceOf(InvalidInputError);
                outcomes.add('refused');
            }
        });
        fc.assert(property, { seed: 91, numRuns: 400 });
        expect(outcomes.size).toBe(2);
    });
});

test("a source in a Tact package must be true base64, which every reader's Buffer decodes alike", () => {
    const parse = (base64: string) => {
        const compiler = { parameters: '{"entrypoint":"a.tact"}' };
        const content = JSON.stringify({ name: 'A', sources: { 'a.tact': base64 }, compiler });
        return parseTactPackage({ filename: 'A.pkg', content }).files[0].content;
    };
    expect(parse('QUJD')).toBe('ABC');
    // Node reads the low byte of each character, and browsers drop it.
    expect(() => parse('\u0151\u0155\u014a\u0144')).toThrow('not in base64');
    expect(() => parse('QQ==QUJD')).toThrow('not in base64');
});

test('a target is an address, a link to one, or a hash in any form', () => {
    const [address, hash] = [testAddress('contract'), sha256('code')];
    const forms = [
        address.toString({ urlSafe: false }),
        ` ${address.toRawString()}`,
        `https://x.example/address/${address}#code`,
    ];
    expect(forms.map((text) => String(parseTarget('it', text, 'mainnet')))).toEqual(forms.map(() => String(address)));
    for (const text of [`0x${hash.toString('hex')}`, hash.toString('base64'), hash.toString('base64url')]) {
        expect(parseTarget('it', text, 'mainnet')).toEqual(hash);
    }
    expect(() => parseTarget('it', 'acme', 'mainnet')).toThrow("must be a contract's address");
});

describe('highlighting', () => {
    const textOf = (markup: string) =>
        markup
            .replace(/<\/div><div id[^>]*>/g, '\n')
            .replace(/<[^>]*>/g, '')
            .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

    test.each(['a.fc', 'a.tolk'])('of %s keeps every character, and adds only its own tags', (name) => {
        const pieces = fc.constantFrom(
            '"',
            '"""',
            '{-',
            '-}',
            ';;',
            '/*',
            '*/',
            '//',
            '\\',
            '\n',
            ' ',
            'if',
            '0x1',
            '<b>',
            '&',
            "'",
        );
        const property = fc.property(fc.array(pieces, { maxLength: 20 }), (parts) => {
            const source = `${parts.join('')}.`;
            const markup = highlighted(name, source).source;
            expect(textOf(markup)).toBe(source);
            expect(markup).not.toMatch(/<(?!\/?(div|span)\b)/);
        });
        fc.assert(property, { seed: 91, numRuns: 200 });
    });

    test("follows FunC's nested comments, and cuts a very long file short", () => {
        expect(highlighted('a.fc', '{- {- -} if {- -} -} if').source).toContain(
            '-} if {- -} -}</span> <span class="keyword">if',
        );
        const { source } = highlighted('a.fc', '\n'.repeat(2 ** 20));
        expect([source.includes('Only the start'), source.length < 300_000]).toEqual([true, true]);
    });

    test.each([
        ['a.fc', '{- ;; -}\n1\n;; {-\n-} 2'],
        ['a.fc', 'int ` {- ` = 2; int ` -} `;'],
        ['a.fc', 'int a" = 2; int b";'],
        ['a.fc', 'x~{- (2)'],
        ['a.fc', '"a"s{- 1 -} 2'],
        ['a.fc', '"\u2028 1" 2'],
        ['a.tolk', '"""\n/* 1""" 2 """*/\n1"""'],
        ['a.tolk', '`/*` 2'],
        ['a.tact', '/* /* 1 */ 2'],
    ])('of %s ends comments and strings where the compiler does, in %j', (name, source) => {
        expect(highlighted(name, source).source.match(/(?<=class="number">)\d/g)).toEqual(['2']);
    });

    test('marks comments, keywords and numbers, and shows a character that reorders text', () => {
        const { source } = highlighted('a.fc', 'return 0x1f; ;; a\u202eb\r\nif?');
        expect(source).toContain('<span class="keyword">return</span> <span class="number">0x1f</span>');
        expect(source).toContain('<span class="comment">;; a\\u202eb</span></div><div id="L2">if?</div>');
    });
});

test("a Tact package's code counts only in base64", () => {
    const boc = Cell.EMPTY.toBoc();
    const stating = (code) => statedCodeHash({ filename: 'a.pkg', content: JSON.stringify({ code }) });
    const codes = [boc.toString('base64'), boc.toString('hex'), btoa(boc.toString('hex')), [...boc]];
    expect(codes.map(stating)).toEqual([Cell.EMPTY.hash(), null, null, null]);
});
