// Colours for FunC, Tolk and Tact, which highlight.js lacks. It only wraps text, and `html` escapes all of that.
import { type Content, type Html, html } from '../../web/html';

type Kind = 'comment' | 'string' | 'keyword' | 'number';

const WORDS = {
    func: 'asm builder catch cell const cont do else elseif elseifnot forall global if ifnot impure inline inline_ref int method_id repeat return slice try tuple until var while',
    others: 'abstract as asm assert bounced break catch const continue contract do else enum extends external false foreach fun get global if import in init inline is lazy let match message mutate mutates native null override receive redef repeat return self struct throw trait true try type until val var virtual while with',
};

const TRIPLE_QUOTED = String.raw`"""[^]*?(?:"""|$)`;
/** A name in backticks may hold the marks of a comment. */
const BACKTICKED = '`[^`\\n]*`?';
const C_COMMENT = String.raw`//[^\n]*|/\*[^]*?(?:\*/|$)`;
const C_STRING = String.raw`"(?:[^"\\\n]|\\[^\n])*"?`;

/**
 * Comments and strings must end where the compiler ends them, or code would pass for a comment. What is never closed
 * runs to the end, so that no input makes the search go back.
 */
const GRAMMARS = {
    // A letter after a closing quote belongs to it, and a name may hold any character but a few.
    func: grammar(
        String.raw`;;[^\n]*|\{-`,
        String.raw`(?:${TRIPLE_QUOTED}|"[^"\n]*"?)[a-zA-Z]?`,
        WORDS.func,
        String.raw`${BACKTICKED}[a-zA-Z]?|[^ \t\n;,()[\]][^ \t\n;,()[\]~.]*`,
    ),
    tolk: grammar(C_COMMENT, `${TRIPLE_QUOTED}|${C_STRING}`, WORDS.others, String.raw`${BACKTICKED}|\w+`),
    tact: grammar(C_COMMENT, C_STRING, WORDS.others, String.raw`\w+`),
};
const NUMBER = /^-?(\d+|0x[\da-f]+)$/i;
/** Past this, colours would make the page several times as heavy. */
const MAX_COLOURED_LENGTH = 200_000;
/** A page is made in one go, and the server answers nobody meanwhile. */
const MAX_SHOWN = { lines: 10_000, length: 400_000 };

function grammar(comment: string, string: string, keywords: string, word: string) {
    return { pattern: new RegExp(`(${comment})|(${string})|(${word})`, 'g'), keywords: new Set(keywords.split(' ')) };
}

/** Each line can be linked to, as #L12. Characters that draw nothing or reorder text are shown as escapes. */
export function highlighted(filename: string, source: string): Html {
    const whole = source
        .replace(/^\uFEFF/, '')
        .replaceAll('\r\n', '\n')
        .replace(/\n$/, '');
    const start = whole.slice(0, MAX_SHOWN.length).split('\n', MAX_SHOWN.lines).join('\n');
    const lines: Content[][] = [[]];
    for (const [kind, text] of tokensOf(filename, start)) {
        text.split('\n').forEach((part, index) => {
            const shown = part.replaceAll('\t', '    ');
            if (index > 0) {
                lines.push([]);
            }
            lines.at(-1)?.push(kind && shown ? html`<span class="${kind}">${shown}</span>` : shown);
        });
    }
    const cut =
        start !== whole &&
        html`<p class="notice">Only the start of this file is shown. <code>sources get</code> gives all of it.</p>`;
    const numbered = lines.map((line, index) => html`<div id="L${index + 1}">${line}</div>`);
    return html`${cut}${html`<div class="source" translate="no">${numbered}</div>`}`;
}

function* tokensOf(filename: string, source: string): Generator<[Kind | null, string]> {
    const grammar = /\.(fc|func)$/i.test(filename)
        ? GRAMMARS.func
        : /\.tact$/i.test(filename)
          ? GRAMMARS.tact
          : GRAMMARS.tolk;
    const pattern = new RegExp(grammar.pattern);
    let done = 0;
    for (let match; source.length <= MAX_COLOURED_LENGTH && (match = pattern.exec(source));) {
        const [text, comment, string] = match;
        if (comment === '{-') {
            pattern.lastIndex = endOfNested(source, match.index);
        }
        const isKeyword = grammar.keywords.has(text) || text.startsWith('#');
        const kind = comment ? 'comment' : string ? 'string' : isKeyword ? 'keyword' : NUMBER.test(text) && 'number';
        if (kind) {
            yield [null, source.slice(done, match.index)];
            yield [kind, source.slice(match.index, (done = pattern.lastIndex))];
        }
    }
    yield [null, source.slice(done)];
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

export const SOURCE_STYLE = `
.source { counter-reset: line; margin: .75rem 0; padding: .75rem 0; border: 1px solid var(--line); border-radius: .7rem; background: var(--card); font: .8rem/1.5 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; overflow: clip; direction: ltr; }
.source > div { counter-increment: line; position: relative; min-height: 1.5em; padding: 0 .75rem 0 3.5rem; }
.source > div::before { content: counter(line); position: absolute; left: 0; width: 2.75rem; text-align: right; color: var(--quiet); }
.source > :target { background: var(--mixed-wash); }
.comment { color: var(--quiet); font-style: italic; }
.string { color: var(--good); }
.keyword { color: var(--link); }
.number { color: var(--mixed); }
.files { margin: .5rem 0; padding: 0; list-style: none; columns: 20rem; }
.files a { display: inline-block; padding-block: .2rem; }
.files [aria-current] { color: inherit; font-weight: 700; text-decoration: none; }
`;
