// Each rule looks at one token in a function's body, and gives the ways to break the code that starts there.
import { Source, Span } from './source';

export interface Edit {
    span: Span;
    replacement: string;
    /** Says what changed, with no line numbers: it is part of the mutant's name. */
    label: string;
}

/** `constants` are the integers that the family's contracts declare. */
type Rule = (source: Source, at: number, constants: Map<string, number>) => Edit[];

const THROWS = ['throw_if', 'throw_unless'];
const BRANCHES = ['if', 'ifnot', 'elseif', 'elseifnot', 'while', 'until'];
const ORDERINGS = ['<', '<=', '>', '>='];
const LIMIT = /^(limit|gas)::|_seconds$/;
const NUMBER = /^\d+$/;
const OFF_BY_ONE = ['+ 1', '- 1'];

const word = (at: number): Span => [at, at + 1];
const inverted = (condition: string): string => `((${condition}) == 0)`;

/** Edits that put each of the `replacements` in place of `span`, labelled with the wider `context`. */
function rewrite(source: Source, span: Span, replacements: string[], context = span): Edit[] {
    const [start, end] = source.range(span);
    const [contextStart, contextEnd] = source.range(context);
    return replacements.map((replacement) => {
        const after = source.content.slice(contextStart, start) + replacement + source.content.slice(end, contextEnd);
        return { span, replacement, label: `${source.text(context)} => ${after}` };
    });
}

/** Drops a call or an update: every `throw_*`, `end_parse` and checking function, and every write and send. */
const dropStatement: Rule = (source, at) => {
    const span = source.statementAt(at);
    const declaresOrReturns = span && (source.split(span, ['=']).length > 1 || source.word(at) === 'return');
    return span && !declaresOrReturns ? [{ span, replacement: '', label: `drop ${source.text(span)}` }] : [];
};

const invertGuard: Rule = (source, at) => {
    if (THROWS.includes(source.word(at))) {
        const replacement = source.word(at) === 'throw_if' ? 'throw_unless' : 'throw_if';
        return [{ span: word(at), replacement, label: `invert ${source.text([at, source.inside(at + 1)[1] + 1])}` }];
    }
    const span = source.statementAt(at);
    if (span && source.word(span[1] - 3) === 'end_parse') {
        const replacement = `throw_if(9, ${source.text([at, span[1] - 4])}.slice_empty?())`;
        return [{ span, replacement, label: `invert ${source.text(span)}` }];
    }
    return [];
};

function branchCondition(source: Source, at: number): Span | undefined {
    if (source.word(at) === '?') {
        return source.operandBefore(at);
    }
    if (!BRANCHES.includes(source.word(at))) {
        return undefined;
    }
    const span = source.operandAfter(at);
    return source.word(at + 1) === '(' && source.inside(at + 1)[1] === span[1] - 1 ? source.inside(at + 1) : span;
}

/** The condition is still worked out, because it may consume part of a slice. */
const forceBranch: Rule = (source, at) => {
    const span = branchCondition(source, at);
    if (!span) {
        return [];
    }
    const condition = source.text(span);
    return [
        { span, replacement: inverted(condition), label: `invert condition ${condition}` },
        { span, replacement: `((${condition}) | -1)`, label: `always ${condition}` },
        { span, replacement: `((${condition}) & 0)`, label: `never ${condition}` },
    ];
};

const breakOperand: Rule = (source, at) => {
    const condition = THROWS.includes(source.word(at)) ? source.argumentsOf(at)[1] : branchCondition(source, at);
    const operands = condition ? source.split(condition, ['&', '|']) : [];
    if (!condition || operands.length < 2) {
        return [];
    }
    return operands.flatMap((span, index) => {
        const neutral = source.word(index === 0 ? span[1] : span[0] - 1) === '&' ? '-1' : '0';
        const where = `${source.text(span)} in ${source.text(condition)}`;
        return [
            { span, replacement: neutral, label: `drop ${where}` },
            { span, replacement: inverted(source.text(span)), label: `invert ${where}` },
        ];
    });
};

/** An ordering moves by one each way. An equality gives way on each side. */
const moveComparison: Rule = (source, at) => {
    const operator = source.word(at);
    const replacements = ORDERINGS.includes(operator)
        ? OFF_BY_ONE.map((step) => `${step} ${operator}`)
        : ({ '==': ['<=', '>='], '!=': ['<', '>'] } as Record<string, string[]>)[operator];
    if (!Array.isArray(replacements)) {
        return [];
    }
    return rewrite(source, word(at), replacements, [source.operandBefore(at)[0], source.operandAfter(at)[1]]);
};

/** Each use of a limit moves on its own, so that a getter that reports it cannot stand in for the check. */
const moveNumber: Rule = (source, at, constants) => {
    const [previous, current] = [source.word(at - 1), source.word(at)];
    const isLimit = constants.has(current) && LIMIT.test(current) && !ORDERINGS.includes(previous);
    const isTerm = NUMBER.test(current) && ['+', '-', '*', '/', '%', '+=', '-='].includes(previous);
    if (!isLimit && !isTerm) {
        return [];
    }
    const replacements = OFF_BY_ONE.map((step) => `(${current} ${step})`);
    return rewrite(source, word(at), replacements, [source.operandBefore(at)[0], source.operandAfter(at)[1]]);
};

/** Drops each bound of `min` and `max`, and moves it and the count of a `repeat` by one. */
const moveBound: Rule = (source, at) => {
    if (!['min', 'max', 'repeat'].includes(source.word(at))) {
        return [];
    }
    const call: Span = [at, source.inside(at + 1)[1] + 1];
    const bounds = source.argumentsOf(at);
    const alone = bounds.length > 1 ? bounds.map((bound) => `(${source.text(bound)})`) : [];
    const moved = (bound: Span): string[] => OFF_BY_ONE.map((step) => `${source.text(bound)} ${step}`);
    return [...rewrite(source, call, alone), ...bounds.flatMap((bound) => rewrite(source, bound, moved(bound), call))];
};

/** Turns each flag on or off. A send's 64 and 128 exclude each other, and its 32 does nothing without 128. */
function otherModes(mode: number, isSend: boolean): number[] {
    if (!isSend) {
        return [1, 2, 4, 8, 16].map((flag) => mode ^ flag);
    }
    const flags = mode & 128 ? [1, 2, 16, 32] : [1, 2, 16];
    const otherValues = [0, 64, 128].map((value) => value | (mode & 63)).filter((other) => other !== mode);
    return [...flags.map((flag) => mode ^ flag), ...otherValues];
}

const changeMode: Rule = (source, at, constants) => {
    const callee = source.word(at);
    const span = /^(send_\w*message\w*|raw_reserve)$/.test(callee) && source.argumentsOf(at).at(-1);
    if (!span) {
        return [];
    }
    const flags = source.split(span, ['|', '+']).map((flag) => source.text(flag));
    const values = flags.map((flag) => constants.get(flag) ?? Number(flag));
    const mode = values.reduce((sum, value) => sum + (value || 0), 0);
    const others = otherModes(mode, callee !== 'raw_reserve');
    if (values.includes(NaN)) {
        // Part of the mode is known only at run time, so that is when its flags are flipped.
        const flipped = others.map((other) => `(${source.text(span)}) ^ ${mode ^ other}`);
        return rewrite(source, span, flipped);
    }
    return others.map((other) => ({ span, replacement: String(other), label: `${callee} mode ${mode} => ${other}` }));
};

const BOUNCE_OPPOSITES = new Map([
    ['begin_bounceable', 'begin_non_bounceable'],
    ['begin_non_bounceable', 'begin_bounceable'],
    ['0x18', '0x10'],
    ['0x10', '0x18'],
]);

const flipBounce: Rule = (source, at) => {
    const opposite = BOUNCE_OPPOSITES.get(source.word(at));
    return opposite ? rewrite(source, word(at), [opposite]) : [];
};

/** Instructions in `asm` strings, and what to put in their place. */
const ASSEMBLY: [RegExp, string[]][] = [
    [/(\d+) THROWIF\b/g, ['DROP', '$1 THROWIFNOT']],
    [/(\d+) THROWIFNOT\b/g, ['DROP', '$1 THROWIF']],
    [/\bENDS\b/g, ['DROP', 'SEMPTY 9 THROWIF']],
    // Fift reads `7 1+` as 8.
    [/(\d+) UFITS\b/g, ['NOP', 'DUP $1 QUFITS ISNAN 4 THROWIFNOT', '$1 1+ UFITS', '$1 1- UFITS']],
    [/b\{1\} SDBEGINS\b/g, ['1 LDU NIP', 'b{0} SDBEGINS']],
    // LDSTDADDR refuses all but plain addresses.
    [/x\{FA48\} @addop/g, ['LDMSGADDR']],
    // The extra_flags that ask for a bounce in the new format, and for the whole body in it.
    [/(b\{0{8}10{6})11\}/g, ['$101}', '$110}']],
];

const breakAssembly: Rule = (source, at) => {
    const code = source.word(at);
    return (code.startsWith('"') ? ASSEMBLY : []).flatMap(([pattern, templates]) =>
        [...code.matchAll(pattern)].flatMap(({ 0: before, 1: kept = '', index }) =>
            templates.map((template) => {
                const after = template.replace('$1', kept);
                const replacement = code.slice(0, index) + after + code.slice(index + before.length);
                return { span: word(at), replacement, label: `${before} => ${after}` };
            }),
        ),
    );
};

export const RULES: Rule[] = [
    dropStatement,
    invertGuard,
    forceBranch,
    breakOperand,
    moveComparison,
    moveNumber,
    moveBound,
    changeMode,
    flipBounce,
    breakAssembly,
];
