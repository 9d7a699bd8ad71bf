// What Tolk and Tact files define. The compiler has accepted them, so this finds the parts, and checks no grammar.
import type { Source } from '../adapter';
import { type CodeToken, codeTokens, contentOf, nestingOf, textsOf } from './code-tokens';
import type { Place } from './grade';

/** A function, or a whole Tact trait. */
export interface Definition extends Place {
    /** With its receiver, or its trait or contract: `slice.loadRef`. */
    name: string;
    /** All that gives it its meaning, without comments and spacing. */
    text: string;
    tokens: CodeToken[];
    asm?: string;
}

type Language = 'tolk' | 'tact';

export function definitionsOf(language: Language, source: Source): Definition[] {
    const tokens = codeTokens(language, source);
    const found: Definition[] = [];
    let [owner, start, depth] = ['', 0, 0];
    for (let at = 0; at < tokens.length; at++) {
        const token = tokens[at] as CodeToken;
        // In Tolk, one that is in brackets is a value, and has no name.
        const isOldGetter = isWord(token, 'get') && tokens[at + 2]?.text === '(';
        if (
            language === 'tolk' ? depth === 0 && (isWord(token, 'fun') || isOldGetter) : isWord(token, 'fun', 'native')
        ) {
            const end = endOf(tokens, at, language);
            const [before, own] = [tokens.slice(start, at), tokens.slice(at, end)];
            found.push(
                language === 'tolk'
                    ? tolkFunction(before, own)
                    : tactFunction(before, own, depth > 0 ? owner : '', source),
            );
            [start, at] = [end, end - 1];
        } else {
            if (language === 'tact' && depth === 0 && isWord(token, 'trait')) {
                const own = tokens.slice(at, endOf(tokens, at, language));
                found.push({ ...token, name: `${tokens[at + 1]?.text}`, text: textsOf(own).join(' '), tokens: own });
            }
            owner = isWord(token, 'trait', 'contract') ? `${tokens[at + 1]?.text}.` : owner;
            depth += token.kind === 'word' ? nestingOf(token) : 0;
            start = isWord(token, ';', '{', '}') && (language === 'tact' || depth === 0) ? at + 1 : start;
        }
    }
    return found;
}

/** Just after a function's body, or the last string of its asm. Tolk needs no semicolon there. */
function endOf(tokens: CodeToken[], start: number, language: Language): number {
    for (let at = start, depth = 0; at < tokens.length; at++) {
        const token = tokens[at] as CodeToken;
        depth += token.kind === 'word' ? nestingOf(token) : 0;
        const endsTolk = isWord(token, 'builtin') || (token.kind === 'string' && tokens[at + 1]?.kind !== 'string');
        if (depth === 0 && (isWord(token, '}', ';') || (language === 'tolk' && endsTolk))) {
            return at + 1;
        }
    }
    return tokens.length;
}

function tolkFunction(before: CodeToken[], tokens: CodeToken[]): Definition {
    const { file, line } = tokens[0] as CodeToken;
    const parameters = tokens.findIndex(
        (token, at) => at > 1 && isWord(token, '(') && /^[^<,(|[]/.test(tokens[at - 1]?.text ?? ''),
    );
    const name = textsOf(tokens.slice(1, parameters))
        .join('')
        .replace(/<[^.]*>$/, '');
    const purity = before.some((token) => isWord(token, 'pure')) ? '@pure ' : '';
    const strings = tokens.slice(tokens.findLastIndex(({ kind }) => kind !== 'string') + 1);
    const asm = strings.map((string) => contentOf(string).replace(/\\(["'])/g, '$1')).join('\n');
    return { name, file, line, tokens, text: purity + textsOf(tokens).join(' '), ...(strings.length > 0 && { asm }) };
}

function tactFunction(before: CodeToken[], tokens: CodeToken[], owner: string, { content }: Source): Definition {
    const { file, line } = tokens[0] as CodeToken;
    const receiver = tokens[3]?.text === 'self' ? `${tokens[5]?.text}.` : owner;
    const found = {
        name: receiver + tokens[1]?.text,
        file,
        line,
        tokens,
        text: textsOf([...before, ...tokens]).join(' '),
    };
    const open = before.some((token) => isWord(token, 'asm')) && tokens.find((token) => isWord(token, '{'));
    const body = open && content.slice(open.start + 1, tokens.at(-1)?.start);
    return typeof body === 'string' ? { ...found, asm: body.replace(/(?<=\s)\/\*[^*{}"]*\*\//g, '') } : found;
}

export function isWord(token: CodeToken, ...words: string[]): boolean {
    return token.kind === 'word' && words.includes(token.text);
}
