// What FunC files define. The compiler has accepted them, so this finds the parts, and checks no grammar.
import type { Source } from '../adapter';
import { type CodeToken, codeTokens, contentOf, nestingOf, splitAtCommas, textsOf } from './code-tokens';
import type { Place } from './grade';

export interface FuncFunction extends Place {
    name: string;
    isImpure: boolean;
    /** From its parameters on. A declaration has no more than those. */
    tokens: CodeToken[];
    hasCode: boolean;
    asm?: {
        body: string;
        /** Which argument fills each place on the stack, and which place each result comes from: `1 0 > 0`. */
        stack: string;
    };
}

export interface FuncDefinitions {
    functions: FuncFunction[];
    /** The names of global variables and constants. */
    globals: CodeToken[];
}

export function funcDefinitions(sources: Source[]): FuncDefinitions {
    const found: FuncDefinitions = { functions: [], globals: [] };
    for (const item of sources.flatMap((source) => itemsOf(codeTokens('func', source)))) {
        const first = item[0]?.text;
        if (first === 'global' || first === 'const') {
            const nameIn = (part: CodeToken[]) => (part[textsOf(part).indexOf('=') - 1] ?? part.at(-1)) as CodeToken;
            found.globals.push(...splitAtCommas(item.slice(1, -1)).map(nameIn));
        } else if (first !== '#include' && first !== '#pragma') {
            found.functions.push(functionOf(item));
        }
    }
    return found;
}

/** Each ends with a semicolon, or with the brace that closes its body. */
function itemsOf(tokens: CodeToken[]): CodeToken[][] {
    const items: CodeToken[][] = [];
    let [start, depth] = [0, 0];
    tokens.forEach((token, index) => {
        depth += nestingOf(token);
        if ((depth === 0 && (token.text === ';' || token.text === '}')) || index === tokens.length - 1) {
            items.push(tokens.slice(start, (start = index + 1)));
        }
    });
    return items;
}

/** A result's type may have brackets of its own, so the header is read from its end. */
function functionOf(item: CodeToken[]): FuncFunction {
    const texts = textsOf(item);
    const end = texts.findIndex((text) => text === 'asm' || text === '{' || text === ';');
    const modifier = texts.findIndex((text) => ['impure', 'inline', 'inline_ref', 'method_id'].includes(text));
    const close = (modifier >= 0 && modifier < end ? modifier : end) - 1;
    let open = close;
    for (let depth = -1; depth < 0 && open > 1;) {
        depth += nestingOf(item[--open] as CodeToken);
    }
    const named = item[open - 1];
    if (!named || texts[open] !== '(' || texts[close] !== ')') {
        throw new UnreadDefinition(item[0] as CodeToken);
    }
    const { text: name, file, line } = named;
    const isImpure = texts[close + 1] === 'impure';
    const found = { name, file, line, isImpure, tokens: item.slice(open), hasCode: texts[end] === '{' };
    if (texts[end] !== 'asm') {
        return found;
    }
    const result = item.slice(texts[0] === 'forall' ? texts.indexOf('->') + 1 : 0, open - 1);
    const rest = item.slice(end + 1);
    const order = textsOf(rest.filter(({ kind }) => kind !== 'string').slice(1, -2));
    const body = rest
        .filter(({ kind }) => kind === 'string')
        .map(contentOf)
        .join('\n');
    return { ...found, asm: { body, stack: stackOf(splitAtCommas(item.slice(open + 1, close)), result, order) } };
}

/** Text that FunC accepted and this file cannot read is not passed over. */
export class UnreadDefinition extends Error {
    constructor(readonly place: Place) {
        super('This definition could not be read. Write it in the usual form');
    }
}

function stackOf(parameters: CodeToken[][], result: CodeToken[], order: string[]): string {
    const arrow = order.includes('->') ? order.indexOf('->') : order.length;
    const names = parameters.map((tokens) => tokens.at(-1)?.text);
    const given = arrow > 0 ? order.slice(0, arrow).map((name) => names.indexOf(name)) : [...names.keys()];
    const typeOf = (tokens: CodeToken[] = []) =>
        tokens.length > 1 && !nestingOf(tokens.at(-1) as CodeToken) ? tokens.slice(0, -1) : tokens;
    const inputs = given.flatMap((index) => Array<number>(widthOf(typeOf(parameters[index]))).fill(index));
    const outputs = arrow < order.length ? order.slice(arrow + 1) : Array(widthOf(result)).keys();
    return [...inputs, '>', ...outputs].join(' ');
}

/** How many places a value of this type takes on the stack. */
function widthOf(type: CodeToken[]): number {
    let depth = 0;
    const isInBrackets =
        type[0]?.text === '(' && type.findIndex((token) => (depth += nestingOf(token)) === 0) === type.length - 1;
    return isInBrackets ? splitAtCommas(type.slice(1, -1)).reduce((sum, part) => sum + widthOf(part), 0) : 1;
}
