// Colours for FunC, Tolk and Tact, which highlight.js lacks. It only wraps text, and `html` escapes all of that.
import { type Content, type Html, html } from '../../web/html';

type Kind = 'comment' | 'string' | 'keyword' | 'number';

const WORDS = {
    func: 'asm builder catch cell const cont do else elseif elseifnot forall global if ifnot impure inline inline_ref int method_id repeat return slice try tuple until var while',
    others: 'abstract as asm assert bounced break catch const continue contract do else enum extends external false foreach fun get global if import in init inline is lazy let match message mutate mutates native null override receive redef repeat return self struct throw trait true try type until val var virtual while with',
};

/** What is never closed runs to the end, so that no input makes the search go back. */
const GRAMMARS = {
    func: grammar(
        String.raw`;;.*|\{-[^]*?(?:-\}|$(?![^]))`,
        String.raw`"""[^]*?(?:"""|$(?![^]))|".*?(?:"|$)`,
        WORDS.func,
        String.raw`[^\s;,()[\]~."]+`,
    ),
    others: grammar(
        String.raw`//.*|/\*[^]*?(?:\*/|$(?![^]))`,
        String.raw`"(?:[^"\\\n]|\\.)*"?`,
        WORDS.others,
        String.raw`\w+`,
    ),
};
/** Past this, colours would make the page several times as heavy. */
const MAX_COLOURED_LENGTH = 200_000;
const MAX_NUMBERED_LINES = 20_000;

function grammar(comment: string, string: string, keywords: string, word: string) {
    return { pattern: new RegExp(`(${comment})|(${string})|(${word})`, 'gm'), keywords: new Set(keywords.split(' ')) };
}

/** Each line can be linked to, as #L12. Characters that draw nothing or reorder text are shown as escapes. */
export function highlighted(filename: string, source: string): Html {
    const lines: Content[][] = [[]];
    for (const [kind, text] of tokensOf(filename, source.replace(/^\uFEFF/, '').replace(/\r?\n$/, ''))) {
        text.replaceAll('\r\n', '\n')
            .split('\n')
            .forEach((part, index) => {
                const shown = part.replaceAll('\t', '    ');
                if (index > 0) {
                    lines.push([]);
                }
                lines.at(-1)?.push(kind && shown ? html`<span class="${kind}">${shown}</span>` : shown);
            });
    }
    const numbered = (line: Content, index: number) =>
        index < MAX_NUMBERED_LINES ? html`<div id="L${index + 1}">${line}</div>` : html`${line}<br />`;
    return html`<div class="source" translate="no">${lines.map(numbered)}</div>`;
}

function* tokensOf(filename: string, source: string): Generator<[Kind | null, string]> {
    const { pattern, keywords } = /\.(fc|func)$/i.test(filename) ? GRAMMARS.func : GRAMMARS.others;
    let done = 0;
    for (const match of source.length > MAX_COLOURED_LENGTH ? [] : source.matchAll(pattern)) {
        const [text, comment, string] = match;
        const isKeyword = keywords.has(text) || text.startsWith('#');
        const kind = comment
            ? 'comment'
            : string
              ? 'string'
              : isKeyword
                ? 'keyword'
                : /^-?(\d+|0x[\da-f]+)$/i.test(text) && 'number';
        if (kind) {
            yield [null, source.slice(done, match.index)];
            yield [kind, text];
            done = match.index + text.length;
        }
    }
    yield [null, source.slice(done)];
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
