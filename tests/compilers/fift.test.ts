import { readAsmBody } from '../../src/compilers/examine/fift';
import { readProgram } from '../../src/compilers/examine/program';

const read = (body: string) =>
    readAsmBody(body, (name) => name === 'declared').map(({ name, operands }) => [...operands, name].join(' '));

test.each([
    ['s0 17 s() XCHG\t-0x1f PUSHINT', ['s0 17 s() XCHG', '-0x1f PUSHINT']],
    ['DUP // 0 THROW\r\nDROP //', ['DUP', 'DROP']],
    ['<b "a // b" $, b> <s PUSHSLICE', ['<b "a // b" $, b> <s PUSHSLICE']],
    ['<b 124 word "a| $, b> PUSHREF', ['<b 124 word "a| $, b> PUSHREF']],
    ['IF:<{ DUP }>ELSE<{ }>', ['IF:<{', 'DUP', '}>ELSE<{', '}>']],
    ['x{F80071} @addop b{00100000} @addop x{308_} @addop', ['ACCEPT', '1 PUSHINT_4', 'DUP', 'DROP']],
    ['declared 7 <> abort" it moved" declared CALLDICT', ['declared CALLDICT']],
])('%j is read as Fift reads it', (body, instructions) => {
    expect(read(body)).toEqual(instructions);
});

test.each([
    ['drop <b', /Fift word "drop"/],
    ['{ } : NOP', /Fift word "\{"/],
    ['/* DUP */', /Fift word "\/\*"/],
    ['//x', /Fift word/],
    ['"a"DUP', /Fift word/],
    ['x{0}DUP', /Fift word/],
    ['swap', /Fift word "swap"/],
    ['undeclared CALLDICT', /Fift word "undeclared"/],
    ['x{F800} INLINE', /Fift word "INLINE"/],
    ['DUP\0 DROP', /control character/],
    ['DUP\rDROP', /control character/],
    ['5', /do not fit its end/],
    ['PUSHINT', /do not fit PUSHINT/],
    ['PUSHCONT', /do not fit PUSHCONT/],
    ['1 2 PUSHINT PUSHINT', /do not fit PUSHINT/],
    ['1 8 u,', /do not fit u,/],
    ['s0 PUSHREF', /do not fit PUSHREF/],
    ['IF:<{', /leaves IF:<\{ open/],
    ['}> other PROC:<{', /closes nothing/],
    ['IF:<{ }>CONT', /closes nothing/],
    ['WHILE:<{ }>', /closes nothing/],
    ['5 IF:<{ }> PUSHINT', /do not fit IF/],
    ['x{80} @addop', /not whole instructions/],
    ['x{DB3C} @addop', /not whole instructions/],
    ['<b x{F800} s, b> <s @addop', /not whole instructions/],
    ['x{92F800} @addop', /constant as code/],
    ['<b x{F800} s, b> CALLREF', /constant as code/],
    ['<b x{F800} s, PUSHCONT', /constant as code/],
])('%j is refused', (body, reason) => {
    expect(() => read(body)).toThrow(reason);
});

const program = (declarations: string, procedures: string, head = '') =>
    `${head}PROGRAM{\nDECLPROC main\n${declarations}\nmain PROC:<{\n${procedures}\n}>\n}END>c\n`;

test.each([
    [program('DECLGLOBVAR dup', ''), /The name "dup"/],
    [program('DECLGLOBVAR ACCEPT', ''), /The name "ACCEPT"/],
    [program('DECLGLOBVAR 5', ''), /The name "5"/],
    [program('DECLGLOBVAR recv_external', ''), /The name "recv_external"/],
    [program('DECLGLOBVAR main', ''), /The name "main"/],
    [program('DECLPROC a b', ''), /The name "a b"/],
    [program('1 2 +', ''), /between its procedures/],
    [program('', '}>\nundeclared PROC:<{'), /between its procedures/],
    [program('', 'IF:<{'), /closes nothing|Fift word/],
    [program('', '', '// from a.fc\n1 drop\n'), /around its program/],
    [`${program('', '')}drop`, /around its program/],
])('the program %j is refused', (fift, reason) => {
    expect(() => readProgram(fift)).toThrow(reason);
});
