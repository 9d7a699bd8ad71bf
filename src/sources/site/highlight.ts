// Colours for FunC, Tolk and Tact, which highlight.js lacks. It only wraps text, and `html` escapes all of that.
import { languageOfFile, tokensOf } from '../../compilers/tokens';
import { type Content, type Html, html } from '../../web/html';

type Kind = 'comment' | 'string' | 'keyword' | 'number';

const WORDS = {
    func: 'asm builder catch cell const cont do else elseif elseifnot forall global if ifnot impure inline inline_ref int method_id repeat return slice try tuple until var while',
    others: 'abstract as asm assert bounced break catch const continue contract do else enum extends external false foreach fun get global if import in init inline is lazy let match message mutate mutates native null override receive redef repeat return self struct throw trait true try type until val var virtual while with',
};

const KEYWORDS = { func: new Set(WORDS.func.split(' ')), others: new Set(WORDS.others.split(' ')) };
const NUMBER = /^-?(\d+|0x[\da-f]+)$/i;
/** Past this, colours would make the page several times as heavy. */
const MAX_COLOURED_LENGTH = 200_000;
/** A page is made in one go, and the server answers nobody meanwhile. */
const MAX_SHOWN = { lines: 10_000, length: 400_000 };

/** Each line can be linked to, as #L12. Characters that draw nothing or reorder text are shown as escapes. */
export function highlighted(filename: string, source: string): Html {
    const whole = source
        .replace(/^\uFEFF/, '')
        .replaceAll('\r\n', '\n')
        .replace(/\n$/, '');
    const start = whole.slice(0, MAX_SHOWN.length).split('\n', MAX_SHOWN.lines).join('\n');
    const lines: Content[][] = [[]];
    for (const [kind, text] of colouredParts(filename, start)) {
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

/** Text with no colours, and no lines to link to. */
export function listing(text: string): Html {
    const start = text.slice(0, MAX_SHOWN.length).split('\n', MAX_SHOWN.lines);
    const cut = start.join('\n') !== text && html`<p class="notice">Only the start is shown.</p>`;
    return html`${cut}${html`<div class="source" translate="no">${start.map((line) => html`<div>${line}</div>`)}</div>`}`;
}

function* colouredParts(filename: string, source: string): Generator<[Kind | null, string]> {
    const language = languageOfFile(filename);
    const keywords = KEYWORDS[language === 'func' ? 'func' : 'others'];
    let done = 0;
    for (const { kind: lexed, text, start } of source.length <= MAX_COLOURED_LENGTH ? tokensOf(language, source) : []) {
        const isKeyword = keywords.has(text) || /^#./.test(text);
        const kind =
            lexed === 'comment' || lexed === 'string' ? lexed : isKeyword ? 'keyword' : NUMBER.test(text) && 'number';
        if (kind) {
            yield [null, source.slice(done, start)];
            yield [kind, text];
            done = start + text.length;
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
