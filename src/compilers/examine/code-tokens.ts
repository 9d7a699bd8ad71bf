import type { Build, Source } from '../adapter';
import { type Token, tokensOf } from '../tokens';
import type { Place } from './grade';

export type CodeToken = Token & Place;

/** A file without its comments. */
export function codeTokens(language: Build['language'], source: Source): CodeToken[] {
    return placedTokens(language, source).filter(({ kind }) => kind !== 'comment');
}

/** A name in backticks is given without them, as the compilers take it. */
export function placedTokens(language: Build['language'], { filename: file, content }: Source): CodeToken[] {
    const tokens: CodeToken[] = [];
    let [line, lineEnd] = [1, content.indexOf('\n')];
    for (const { kind, text, start } of tokensOf(language, content)) {
        for (; lineEnd >= 0 && lineEnd < start; line++) {
            lineEnd = content.indexOf('\n', lineEnd + 1);
        }
        tokens.push({ kind, text: kind === 'quoted' ? (text.split('`')[1] as string) : text, start, file, line });
    }
    return tokens;
}

const NESTING = new Map(
    [...'([{'].map((sign) => [sign, 1] as [string, number]).concat([...')]}'].map((sign) => [sign, -1])),
);

/** 1 for an opening bracket, -1 for a closing one, and else 0. */
export function nestingOf({ text }: Token): number {
    return NESTING.get(text) ?? 0;
}

/** The parts between the commas that are in no brackets. */
export function splitAtCommas<T extends Token>(tokens: T[]): T[][] {
    const parts: T[][] = [[]];
    let depth = 0;
    for (const token of tokens) {
        depth += nestingOf(token);
        if (depth === 0 && token.text === ',') {
            parts.push([]);
        } else {
            parts.at(-1)?.push(token);
        }
    }
    return parts.filter((part) => part.length > 0);
}

export function textsOf(tokens: Token[]): string[] {
    return tokens.map(({ text }) => text);
}

/** What is between a string's quotes. */
export function contentOf({ text }: Token): string {
    const quotes = text.startsWith('"""') ? 3 : 1;
    return text.slice(quotes, text.lastIndexOf('"') + 1 - quotes);
}

/** The two texts after a name, past the brackets that close round it and Tolk's `!`. */
export function followersOf(tokens: Token[], at: number): string[] {
    let next = at + 1;
    while (/^[)!]$/.test(tokens[next]?.text ?? '') && /^[\w$`]/.test(tokens[at]?.text ?? '')) {
        next++;
    }
    return textsOf(tokens.slice(next, next + 2));
}
