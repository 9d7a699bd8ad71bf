// Comments and strings must end where the compiler ends them, or code would pass for a comment.
import type { Build } from './adapter';

export interface Token {
    /** A `quoted` one is a name in backticks. A `word` is a name, a number or a single sign. */
    kind: 'comment' | 'string' | 'quoted' | 'word';
    text: string;
    start: number;
}

const BACKTICKED = '`[^`\\n]*`?';
const C_COMMENT = String.raw`//[^\n]*|/\*[^]*?(?:\*/|$)`;
const C_STRING = String.raw`"(?:[^"\\\n]|\\[^])*"?`;
const C_WORD = String.raw`[\w$]+|\S`;

/** What is never closed runs to the end, so that no input makes the search go back. */
const PATTERNS = {
    // A letter after a closing quote belongs to it, and a name may hold any character but a few.
    func: [
        String.raw`;;[^\n]*|\{-`,
        String.raw`(?:"""[^]*?(?:"""|$)|"[^"\n]*"?)[a-zA-Z]?`,
        `${BACKTICKED}[a-zA-Z]?`,
        String.raw`[;,()[\]]|(?:[^ \t\r\n]|\r(?!\n|$))(?:[^ \t\r\n;,()[\]~.]|\r(?!\n|$))*`,
    ],
    // A number ends at its last digit, so `0fun` starts a function. And a comment's two marks may share their star.
    tolk: [
        String.raw`/\*/|${C_COMMENT}`,
        String.raw`"""(?:[^"\\]|\\[^]|"(?!""))*(?:""")?|${C_STRING}`,
        BACKTICKED,
        String.raw`0x[\da-fA-F_]*|0b[01_]*|\d[\d_]*|${C_WORD}`,
    ],
    tact: [C_COMMENT, C_STRING, BACKTICKED, C_WORD],
};

export function* tokensOf(language: Build['language'], source: string): Generator<Token> {
    const pattern = new RegExp(PATTERNS[language].map((part) => `(${part})`).join('|'), 'g');
    for (let match; (match = pattern.exec(source));) {
        const [, comment, string, quoted] = match;
        if (comment === '{-') {
            pattern.lastIndex = endOfNested(source, match.index);
        }
        const kind = comment ? 'comment' : string ? 'string' : quoted ? 'quoted' : 'word';
        yield { kind, text: source.slice(match.index, pattern.lastIndex), start: match.index };
    }
}

/** FunC's block comments nest, and a line comment inside one hides its marks. */
function endOfNested(source: string, start: number): number {
    const marks = Object.assign(/\{-|-\}|;;[^\n]*/g, { lastIndex: start });
    let depth = 0;
    for (let mark; (mark = marks.exec(source));) {
        if ((depth += Number(mark[0] === '{-') - Number(mark[0] === '-}')) === 0) {
            return marks.lastIndex;
        }
    }
    return source.length;
}

export function languageOfFile(filename: string): Build['language'] {
    return /\.(fc|func)$/i.test(filename) ? 'func' : /\.tact$/i.test(filename) ? 'tact' : 'tolk';
}
