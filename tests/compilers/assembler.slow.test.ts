// The reader of Fift, held against the real assembler and its source.
import { Cell, Dictionary } from '@ton/core';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { NotAllowed, readAsmBody } from '../../src/compilers/examine/fift';
import { OPERANDS } from '../../src/compilers/examine/fift-words';
import { funcDefinitions } from '../../src/compilers/examine/func-definitions';
import { examineFunc } from '../../src/compilers/examine/func-rules';
import { isSafeName } from '../../src/compilers/examine/program';
import { Report } from '../../src/compilers/examine/report';
import { compiled } from './support';

const { runtime } = globalThis.requireOutside('ton-assembly');
const LIBRARY = globalThis.requireOutside('@ton/tolk-js/dist/stdlib.tolk.js');
const DEFINITION = /(?:^|\s)(?:::?_?|=:|constant|variable|recursive|@[SC]reg|@def-cont-op|@Defop\S*)\s+(\S+)/g;
const wordsOf = (file: string) =>
    [...LIBRARY[`@fiftlib/${file}`].replace(/\/\/.*/g, '').matchAll(DEFINITION)].map(([, word]) => word);

test("no word of Fift's library or of the assembler can be declared, but for the entry points", () => {
    const words = ['//', ...wordsOf('Fift.fif'), ...wordsOf('Asm.fif')];
    expect(words.length).toBeGreaterThan(1300);
    expect(words.filter(isSafeName).join(' ')).toBe(
        'main recv_internal recv_external run_ticktock split_prepare split_install',
    );
});

test('each instruction takes exactly the operands that the table says', async () => {
    const SAMPLES = { n: '2', r: 's2', s: 'x{AB}', c: '<b b>', C: '<{ }>c', k: '<{ }>', t: '"a"' };
    const known = new Set(wordsOf('Asm.fif'));
    const lines = [...OPERANDS]
        .filter(([name]) => known.has(name))
        .map(([name, types]) => {
            const operands = [...types].map((type) => SAMPLES[type]).join(' ');
            const fitting =
                name === 'PLDUZ' ? '32' : /CTR$|CTRX?$|SAVE|SETCONT$/.test(name) && types === 'r' ? 'c2' : operands;
            return `depth =: before ${fitting} ${name} depth @' before <> abort" ${name} is not balanced"`;
        });
    expect(lines.length).toBeGreaterThan(1000);
    // The assembler keeps what does not fit in a cell on its stack, so each goes in a block of its own.
    const body = lines.map((line) => `<{ ${line} }> drop`).join('\n');
    const { findings } = await compiled({ 'a.tolk': `fun all(): void asm """${body}""";\nfun main() { all(); }` });
    expect(findings).toHaveLength(1);
});

test('the stdlib.fc that Tact ships gives no standard name another meaning', () => {
    const stdlib = readFileSync('node_modules/@tact-lang/compiler/dist/stdlib/stdlib/std/stdlib.fc', 'utf8');
    const [definitions, report] = [funcDefinitions([{ filename: 'a.fc', content: stdlib }]), new Report(new Set())];
    examineFunc(definitions, report, true);
    expect(definitions.functions.length - report.asm.length).toBeGreaterThan(150);
    expect(report.findings.filter(({ reason }) => /standard name|Fift word|impure/.test(reason))).toEqual([]);
});

describe('whatever the reader passes assembles to the instructions that it read', () => {
    const WHOLE = [
        'ACCEPT',
        'COMMIT',
        '3 PUSHINT',
        '70 THROW',
        'x{F801} @addop',
        'CONT:<{ NOW }>',
        '<{ LTIME }>CONT',
        '<b "a b" $, b> <s PUSHSLICE',
        '0 abort" NOW"',
        '// NOW\n',
    ];
    const PARTS = [
        '3',
        '0',
        'PUSHINT',
        'THROW',
        'x{F800}',
        'x{80}',
        '@addop',
        'PUSHSLICE',
        'CONT:<{',
        'REPEAT:<{',
        '<{',
        '}>',
        '}>CONT',
        'PUSHCONT',
        '<b',
        'b>',
        '<s',
        's,',
        '$,',
        'swap',
        'drop',
        '"',
        '"a"',
        'abort"',
        '124 word',
        '|',
        '//',
        '/*',
        '*/',
        '\\',
        '\u00a0',
        '\u2028',
    ];
    const piece = fc.tuple(
        fc.oneof(
            { weight: 2, arbitrary: fc.constantFrom(...WHOLE) },
            { weight: 3, arbitrary: fc.constantFrom(...PARTS) },
        ),
        fc.constantFrom(' ', ' ', ' ', ' ', '\n', '\t', '\r\n', '\r', ''),
    );

    function passed(body: string) {
        try {
            return [{ body, read: readAsmBody(body, () => false) }];
        } catch (error) {
            if (error instanceof NotAllowed) {
                return [];
            }
            throw error;
        }
    }

    function expected(read) {
        const after = [];
        return read.flatMap(({ name, operands }) => {
            if (name.endsWith('<{')) {
                after.push(name === 'REPEAT:<{' ? ['REPEAT'] : []);
                return ['{'];
            }
            if (name.startsWith('}>')) {
                return ['}', ...after.pop()];
            }
            return name === 'PUSHCONT' ? [] : [/INT|THROW/.test(name) ? `${Number(operands[0])} ${name}` : name];
        });
    }

    function assembled(instructions) {
        return instructions.flatMap(({ $, arg0 }) => {
            const name = $.replace(/_.*/, '');
            if (name === 'PUSHCONT') {
                return ['{', ...assembled(arg0.instructions), '}'];
            }
            return [/INT|THROW/.test(name) ? `${arg0} ${name}` : name];
        });
    }

    test.each([1, 2, 3])('seed %d', async (seed) => {
        const bodies = fc.sample(fc.array(piece, { minLength: 1, maxLength: 7 }), { seed, numRuns: 60_000 });
        const distinct = new Set(
            bodies.map((pieces) => pieces.flat().join('')).filter((body) => !body.includes('"""')),
        );
        // A fired abort leaves no code to compare.
        const all = [...distinct].flatMap(passed).filter(({ body }) => !/(?<!(^|\s)0 )abort/.test(body));
        const hasParts = ({ body }) => WHOLE.reduce((rest, whole) => rest.replaceAll(whole, ''), body).trim() !== '';
        const cases = all.filter(hasParts).slice(0, 600);
        expect(cases.length).toBeGreaterThan(300);
        const source = cases.map(
            ({ body }, index) =>
                `() f${index}() impure asm """RANDU256\n${body}\nRANDU256""";\n() m${index}() impure method_id(${index + 1}) { f${index}(); }`,
        );
        const { boc } = await compiled({ 'a.fc': `${source.join('\n')}\n() main() { }` });
        const asSlice = { serialize() {}, parse: (slice) => slice.asCell() };
        const methods = Dictionary.loadDirect(Dictionary.Keys.Int(19), asSlice, Cell.fromBase64(boc).refs[0]);
        expect(methods.size).toBe(cases.length + 1);
        cases.forEach(({ body, read }, index) => {
            const real = assembled(runtime.decompileCell(methods.get(index + 1)));
            expect([body, real]).toEqual([body, ['RANDU256', ...expected(read), 'RANDU256']]);
        });
    });
});
