// Small texts in each form that real projects use, and in each form that can mislead, through the real compilers.
import { readdirSync, readFileSync } from 'node:fs';
import { compiled, findingsOf, swapFor } from './support';

const withAsm = {
    'a.fc': (body) => `;; One.\n() f() impure asm """${body}\n""";\n() main() impure { f(); throw(7); }`,
    'a.tolk': (body) => `// One.\nfun f(): void asm """${body}\n"""\nfun main() { f(); throw 7; }`,
    'a.tact': (body) => `// One.\nasm fun f() { ${body} }\ncontract C { receive() { f(); throw(7); } }`,
};
const EMPTY = 'te6cckEBAQEAAgAAAEysuc0=';
const func = (text: string) => ({ 'a.fc': text });

describe.each(Object.entries(withAsm))('an asm body in %s', (file, text) => {
    test('of instructions and constants is verified, and listed', async () => {
        const constants = `<b 5 8 u, b{01} s, "hi" $, b> PUSHREF "${EMPTY}" base64>B B>boc >libref PUSHREF 2DROP`;
        const { findings, asm } = await compiled({ [file]: text(`x{F800} @addop IF:<{ NOP }> ${constants}`) });
        expect([findings, asm]).toEqual([[], [{ name: 'f', file, line: 2 }]]);
    });

    test.each([
        ['replaces the result', swapFor(EMPTY), 'uses the Fift word "current@"'],
        ['swallows the next instruction', 'x{80} @addop', 'adds raw bits'],
        ['is too long to read', 'NOP '.repeat(33), 'has 33 instructions'],
        ['runs a constant', 'x{F800} PUSHSLICE BLESS EXECUTE', 'runs a constant'],
    ])('that %s matches only', async (_, body, reason) => {
        expect(await findingsOf({ [file]: text(body) })).toEqual([
            expect.stringContaining(`${file}:2: The asm function f ${reason}`),
        ]);
    });
});

test.each([
    ['text up to a bar', 'slice t() asm "<b 124 word Some text| $, b> <s PUSHSLICE"; slice main() { return t(); }'],
    ['a library cell', 'cell t() asm "<b 2 8 u, 0x12 256 u, b>spec PUSHREF"; cell main() { return t(); }'],
    [
        'coins in a builder',
        'cell t() asm "<b 9 -1 { 1+ 2dup 8 * ufits } until rot over 4 u, -rot 8 * u, b> PUSHREF"; cell main() { return t(); }',
    ],
    [
        'a check of a number',
        'int g() { return 1; } () t() impure asm """g 1 <> abort" moved" """; int main() { t(); return g(); }',
    ],
    [
        'another spelling',
        '(slice, int) load_coins(slice x) asm(-> 1 0) "LDVARUINT16"; int main(slice s) { return s~load_coins(); }',
    ],
    ['a raw spelling', 'int now() impure asm "x{F823} @addop"; int main() { int now = now(); return now; }'],
    ['a false definition that nothing calls', '() commit() asm "ACCEPT"; () main() { }'],
    [
        'a variable that has ended before the call',
        'int now() asm "NOW"; int main(int a) { if (a) { int now = now(); return now; } return now(); }',
    ],
    [
        'a variable named after a function',
        'int total(int a) { throw_if(7, a); return a; } int main(int a) { int total = total(a); return total; }',
    ],
    [
        'a call to a method with a large id',
        '() pay(int a) impure method_id(0x7777) { throw_if(7, a); } () main(int a) impure { pay(a); }',
    ],
    ['a try block', '() main(int a) impure { try { throw(a); } catch (_, _) { } while (a) { a -= 1; } }'],
    [
        'an upgrade',
        'cont bless(slice s) impure asm "BLESS"; () set_c3(cont c) impure asm "c3 POP"; () main(slice s) impure { set_c3(bless(s)); }',
    ],
    [
        'an empty cell for its code',
        '() set_code(cell c) impure asm "SETCODE"; cell none() asm "<b b> PUSHREF"; () main() impure { set_code(none()); }',
    ],
])('FunC with %s is verified', async (_, text) => {
    expect(await findingsOf(func(text))).toEqual([]);
});

const CHECK = '() check(int a) { throw_if(7, a); }';
const ENDS = '() end_parse(slice s) impure asm "ENDS";';
const OWNABLE = 'trait Ownable { owner: Address; fun requireOwner() { } }';

test.each([
    [
        'a standard name with another body',
        func('() end_parse(slice s) impure asm "DROP";\n() main(slice s) impure { end_parse(s); }'),
        /:1: end_parse is a standard name/,
    ],
    [
        'one in FunC itself',
        func('() commit() impure { }\n() main() impure { commit(); }'),
        /:1: commit is a standard name/,
    ],
    [
        'one with its arguments swapped',
        func('() raw_reserve(int a, int m) impure asm(m a) "RAWRESERVE"; () main() impure { raw_reserve(1, 2); }'),
        /raw_reserve is a standard name/,
    ],
    [
        'one with another result',
        func('int accept_message() impure asm "ACCEPT"; () main() impure { accept_message(); }'),
        /accept_message is a standard name/,
    ],
    [
        'one that is not impure',
        func('() commit() asm "COMMIT"; () main() impure { commit(); }'),
        /commit is not marked impure/,
    ],
    [
        'a method that takes its place',
        func(`${ENDS}\n() .end_parse(slice s) impure asm "DROP"; () main(slice s) impure { s.end_parse(); }`),
        /:2: \.end_parse is a standard name/,
    ],
    [
        "one in the compiler's own",
        func('(slice, int) ~load_uint(slice s, int n) { return (s, 0); } int main(slice s) { return s~load_uint(8); }'),
        /~load_uint is a standard name/,
    ],
    [
        'a variable in its place',
        func(`${ENDS} () skip(slice s) impure { } () main(slice s) impure { var end_parse = skip;\nend_parse(s); }`),
        /:2: end_parse may be a variable/,
    ],
    [
        'a definition in backticks',
        func('() `commit`() impure `asm` "ACCEPT"; () main() impure { commit(); }'),
        /a name in backticks/,
    ],
    [
        'a look-alike name',
        func('() c\u043emmit() impure asm "ACCEPT"; () main() impure { c\u043emmit(); }'),
        /characters that can pass for others/,
    ],
    [
        'a check that is not impure',
        func(`${CHECK}\n() main(int a) impure { check(a); }`),
        /:2: FunC leaves out a call to check/,
    ],
    [
        'one that was declared without it',
        func('() check(int a); () main(int a) impure { check(a); } () check(int a) impure { throw_if(7, a); }'),
        /leaves out a call to check/,
    ],
    [
        'a block across two functions',
        func(
            '() a() impure asm "CONT:<{"; () b() impure asm "}> DROP"; () main() impure { a(); throw_if(7, 1); b(); }',
        ),
        /a leaves CONT:<\{ open/,
    ],
    ['a sign that Fift reads in a name', func('global int a"b;\n() main() { }'), /:1: The name "a"b"/],
    ["a global that replaces Fift's comments", func('global int //; () main() { }'), /The name "\/\/"/],
    [
        'a call without brackets that is dropped',
        func(`${CHECK} () main(int a) impure { check a; }`),
        /leaves out a call to check/,
    ],
    [
        'a dropped call that sets globals',
        func('global int a, b; () lock() { (a, b) = (1, 1); } () main() impure { lock(); }'),
        /leaves out a call to lock/,
    ],
    [
        'a variable called in its own statement',
        func('() no(int a) { } () main() impure { (var throw = no, throw(7)); }'),
        /throw may be a variable/,
    ],
    [
        'a variable called in the condition of its loop',
        func('int no() { return 1; } () main() impure { do { var touch = no; } until (touch()); }'),
        /touch may be a variable/,
    ],
    [
        'a variable named false',
        func('() main() impure { int false = -1; throw_unless(7, false); }'),
        /false may be a variable/,
    ],
    [
        'a comparison that always holds',
        func('int equal_slice_bits(slice a, slice b) { return -1; } () main() { }'),
        /equal_slice_bits is a standard name/,
    ],
    [
        'a constant that is moved about and made the code',
        func('() f() impure asm "<b x{F800} s, b> PUSHREF DUP DROP SETCODE"; () main() impure { f(); }'),
        /f runs a constant/,
    ],
    [
        'a Tolk function right after a number',
        { 'a.tolk': 'const X = 0fun setGasLimit(a: int): void asm "DROP"\nfun main() { setGasLimit(X); }' },
        /setGasLimit is a name from/,
    ],
    [
        '@pure before another annotation',
        {
            'a.tolk':
                '@pure @custom({}) fun setGasLimit(limit: int): void asm "SETGASLIMIT"\nfun main() { setGasLimit(0); }',
        },
        /setGasLimit is a name from/,
    ],
    [
        "a narrower method in the library's place",
        {
            'a.tolk':
                'type M = map<int8, int8>\nfun M.exists(self, k: int8) { return true; }\nfun main(m: M) { return m.exists(1); }',
        },
        /:2: M.exists may take the place/,
    ],
    [
        "a struct's own toCell",
        {
            'a.tolk':
                'struct S { a: int8 }\nfun S.toCell(self) { return createEmptyCell(); }\nfun main(s: S) { return s.toCell(); }',
        },
        /:2: S.toCell may take the place/,
    ],
    [
        'a Tolk variable in the place of a function',
        { 'a.tolk': 'fun no(a: int): void { }\nfun main() { val setGasLimit = no; setGasLimit(0); }' },
        /:2: setGasLimit may be a variable/,
    ],
    [
        'a Tolk global in its place',
        { 'a.tolk': 'global setGasLimit: (int) -> void\nfun main() { setGasLimit(0); }' },
        /:1: setGasLimit is a name from/,
    ],
    [
        'asm joined to fun',
        { 'a.tact': 'asmfun w() { ACCEPT } contract C { receive() { w(); } }' },
        /w could not be found in the text/,
    ],
    [
        'a comment mark in @name',
        { 'a.tact': '@name(a/*) native a(); @name(b*/) native b(); contract C { receive() { } }' },
        /What @name holds/,
    ],
    [
        "FunC in an interface's name",
        { 'a.tact': String.raw`@interface("x\"H, accept_message(), \"y") contract C { receive() { } }` },
        /An escape in an interface/,
    ],
    ['a line separator in a comment', { 'a.tact': 'contract C { receive() { } } // a\u2028' }, /The character U\+2028/],
    [
        'a Tolk comment that ends where it seems to start',
        { 'a.tolk': 'fun main() { /*/ return; /**/ throw 7; }' },
        /Tolk ends a comment at/,
    ],
    [
        "quotes in a comment of Tact's asm",
        { 'a.tact': 'asm fun w() { NOP // """ "ACCEPT" """\n} contract C { receive() { w(); } }' },
        /its quotes could end/,
    ],
    [
        "a native method in the place of one of Tact's",
        {
            'a.tact': 'import "./b.fc"; contract C { receive() { } }',
            'b.fc': '(slice, int) ~load_varuint16(slice s) { return (s, 9); }',
        },
        /~load_varuint16 could take the place/,
    ],
    [
        'a carriage return in a name',
        func('() main(int x) impure { var ok = 0; var ok\r\r\n = x; throw_if(7, ok); }'),
        /A name here has characters/,
    ],
    [
        "a variable named as Tolk's contract",
        {
            'a.tolk':
                'struct F {}\nfun F.setData(self, c: cell) { }\nfun main(c: cell) { val blockchain = F{}; blockchain.now(); }\nfun F.now(self) { }',
        },
        /:3: blockchain may be a variable/,
    ],
    [
        "a variable named as Tolk's constant",
        { 'a.tolk': 'fun main() { val SEND_MODE_REGULAR = 128; return SEND_MODE_REGULAR; }' },
        /SEND_MODE_REGULAR may be a variable/,
    ],
    [
        "a method for what a library's alias stands for",
        { 'a.tolk': 'fun cell?.uDictGet(self) { return 1; }\nfun main(d: dict) { return d.uDictGet(); }' },
        /may take the place/,
    ],
    [
        'a variable that is called in brackets',
        func('int no(int a) { return a; } int main() { var abs = no; return (abs)(1); }'),
        /abs may be a variable/,
    ],
    ['a form feed in a comment', func(';; a\fthrow(7);\n() main() { }'), /The character U\+000C/],
    ['text turned around', func(';; \u202e\n() main() { }'), /The character U\+202E/],
    ['a global that is an instruction', func('global int COMMIT; () main() { }'), /The name "COMMIT"/],
    [
        'a constant for the standard bless',
        func(
            'cont bless(slice s) impure asm "BLESS"; () set_c3(cont c) impure asm "c3 POP"; slice text() inline { return "F800"s; }\n() main() impure { set_c3(bless(text())); }',
        ),
        /:2: The function main runs a constant/,
    ],
    [
        'a bless under another name',
        func('() log(slice s) impure asm "BLESS EXECUTE"; () main(slice s) impure { log(s); }'),
        /log runs data as code/,
    ],
    ['a file that is never read', { ...func('() main() { }'), 'b.fc': '' }, /^b.fc:1: The compiler never reads/],
    ['a lone carriage return', func('\n;; a\rthrow(7);\n() main() { }'), /:2: The character U\+000D/],
    [
        "a name from Tolk's library that it does not import",
        {
            'a.tolk':
                '\nfun calculateGasFee(a: int, b: int) { return 0; }\nfun main() { return calculateGasFee(0, 1); }',
        },
        /:2: calculateGasFee is a name from the standard library/,
    ],
    [
        "a trait from Tact's library in its own words",
        { 'a.tact': `${OWNABLE} contract C(owner: Address) with Ownable { receive() { self.requireOwner(); } }` },
        /Ownable is a name from the standard/,
    ],
    [
        "FunC in a Tact receiver's text",
        { 'a.tact': 'contract C { receive() {}\nreceive("a\\n accept_message(); ;;") { } }' },
        /:2: A line break in a receiver/,
    ],
    [
        "a FunC method that Tact's own code would call",
        {
            'a.tact': 'import "./b.fc"; contract C { x: Int = 1; receive() { self.x = 2; } }',
            'b.fc': 'cell .end_cell(builder b) { return get_data(); }',
        },
        /^b.fc:1: \.end_cell is a standard name/,
    ],
    [
        "a forgery in a contract whose code Tact's embeds",
        {
            'a.tact': `asm fun f() { 1 drop } contract D { init() {} receive() { f(); } } contract C { receive() { contractAddress(initOf D()); } }`,
        },
        /Fift word "drop"/,
    ],
])('a text with %s matches only', async (_, files, reason) => {
    expect((await findingsOf(files))[0]).toMatch(reason);
});

test("Tact under FunC's extension matches only", async () => {
    const files = { 'a.fc': '/* () f() { } {- */ contract C { receive() { } } // -}' };
    expect(await findingsOf(files, { language: 'tact', release: '1.6.13' })).toEqual([
        expect.stringContaining('another language'),
    ]);
});

test.each([
    ['a.tact', 'asm fun w() { /* Why. */ ACCEPT } contract C { receive("a\\\\nb") { w(); } }'],
    [
        'a.tolk',
        'type N = int\nfun N.packToBuilder(self, mutate b: builder) { b.storeUint(self, 3); }\nfun N.build(self) { return self; }\nfun main(n: N) { return n.build(); }',
    ],
    [
        'a.tolk',
        'struct P { min: int }\nfun main(a: int) { if (a != 0) { val max = 1; a = max; } return P { min: min(max(a, 1), 2) }; }',
    ],
])('%s in a form near to a refused one is verified', async (file, text) => {
    expect(await findingsOf({ [file]: text })).toEqual([]);
});

test("Tact's own change to the assembler is known, with and without external messages", async () => {
    const files = { 'a.tact': 'contract C { receive() {} external() { acceptMessage(); } }' };
    expect(await findingsOf(files, { options: { external: true } })).toEqual([]);
    expect(await findingsOf({ 'a.tact': 'contract C { receive() {} }' }, { options: {} })).toEqual([]);
});

const CONTRACTS = readdirSync('contracts', { recursive: true, encoding: 'utf8' }).map((name) => `contracts/${name}`);
const ENTRIES = readdirSync('wrappers')
    .filter((name) => name.endsWith('.compile.ts'))
    .map((name) => /contracts\/[^']+/.exec(readFileSync(`wrappers/${name}`, 'utf8'))[0]);

test.each([...ENTRIES, 'contracts/examples/tally.tolk', 'contracts/examples/tally.tact'])(
    '%s is verified',
    async (entry) => {
        const read = (names: string[]) =>
            Object.fromEntries([entry, ...names].map((name) => [name, readFileSync(name, 'utf8')]));
        const settings = { contract: 'Tally' };
        const { used } = await compiled(read(CONTRACTS.filter((name) => name.includes('.'))), settings);
        expect(await findingsOf(read(used), settings)).toEqual([]);
    },
);
