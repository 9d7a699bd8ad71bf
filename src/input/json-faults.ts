import { printable } from './printable';

/** A string, also one whose closing quote is missing, so that no text is searched twice. */
const STRING = String.raw`"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"?`;

const MISTAKES: [RegExp, string][] = [
    [/```/, 'remove the code fence'],
    [/\/[/*]|#/, 'remove the comment'],
    [/[\]}](?<=,\s*.)/, 'remove the comma before the closing bracket'],
    [/['‘’“”]/, 'use straight double quotes'],
    [/\b(?!true\b|false\b|null\b)[a-z]/i, 'a value must be a number or text in double quotes'],
];

/** Says where text that is not JSON goes wrong. `position` is from the parser, which often gives none. */
export function describeSyntaxFault(text: string, position = Infinity): string {
    const outsideStrings = text.replace(new RegExp(STRING, 'g'), (string) => '"'.repeat(string.length));
    const [first] = MISTAKES.map(([pattern, fix]) => ({ index: outsideStrings.search(pattern), fix }))
        .filter(({ index }) => index >= 0 && index <= position)
        .sort((a, b) => a.index - b.index);
    const { index, fix } = first ?? { index: position, fix: 'look for a missing quote, comma or bracket' };
    return `is not valid JSON${index === Infinity ? '' : ` on line ${lineOf(text, index)}`}; ${fix}`;
}

/** In valid JSON, finds a field that one object has twice. A person would read the first, and the parser the last. */
export function describeRepeatedField(text: string): string | undefined {
    const openObjects: Set<string>[] = [];
    for (const { 0: token, 1: string, 2: colon, index } of text.matchAll(new RegExp(`(${STRING})(\\s*:)?|[{}]`, 'g'))) {
        if (token === '{') {
            openObjects.push(new Set());
        } else if (token === '}') {
            openObjects.pop();
        } else if (string && colon) {
            const name = JSON.parse(string) as string;
            if (openObjects.at(-1)?.has(name)) {
                return `has the field "${printable(name, 40)}" a second time on line ${lineOf(text, index)}; keep one`;
            }
            openObjects.at(-1)?.add(name);
        }
    }
    return undefined;
}

function lineOf(text: string, index: number): number {
    return text.slice(0, index).split(/\r\n?|\n/).length;
}
