// The functions of Tolk and Tact, whose compilers bring their own standard libraries.
import type { Source } from '../adapter';
import { type CodeToken, codeTokens, contentOf, nestingOf, textsOf } from './code-tokens';
import type { Place } from './grade';
import type { Report } from './report';

export interface LanguageFunction extends Place {
    /** With its receiver, or its trait or contract: `slice.loadRef`. */
    name: string;
    /** All that gives it its meaning, without comments and spacing. */
    text: string;
    asm?: string;
}

type Language = 'tolk' | 'tact';

/** What a library has and a project did not import, the project could define in its own way. */
export function examineFunctions(language: Language, sources: Source[], library: Source[], report: Report): void {
    const own = sources.flatMap((source) => functionsOf(language, source));
    const standard = new Map<string, string[]>();
    for (const { name, text } of library.flatMap((source) => functionsOf(language, source))) {
        standard.set(name, [...(standard.get(name) ?? []), text]);
    }
    for (const found of own) {
        const { name, text, asm } = found;
        const meanings = standard.get(name);
        if (meanings && !meanings.includes(text)) {
            report.add(
                found,
                `${name} is a name from the standard library, and means something else here. Rename it, or import it`,
            );
        } else if (!/^[ -~]*$/.test(name)) {
            report.add(found, `The name ${name} has characters that can pass for others. Rename it`);
        }
        if (asm !== undefined && !meanings?.includes(text)) {
            report.addOwnAsm(found, report.readAsm(found, asm));
        }
    }
}

function functionsOf(language: Language, source: Source): LanguageFunction[] {
    const tokens = codeTokens(language, source);
    const found: LanguageFunction[] = [];
    let [owner, start, depth] = ['', 0, 0];
    for (let at = 0; at < tokens.length; at++) {
        const token = tokens[at] as CodeToken;
        // In Tolk, one that is in brackets is a value, and has no name.
        if (language === 'tolk' ? depth === 0 && isWord(token, 'fun') : isWord(token, 'fun', 'native')) {
            const end = endOf(tokens, at, language);
            const [before, own] = [tokens.slice(start, at), tokens.slice(at, end)];
            found.push(
                language === 'tolk'
                    ? tolkFunction(before, own)
                    : tactFunction(before, own, depth > 0 ? owner : '', source),
            );
            [start, at] = [end, end - 1];
        } else {
            owner = isWord(token, 'trait', 'contract') ? `${tokens[at + 1]?.text}.` : owner;
            depth += token.kind === 'word' ? nestingOf(token) : 0;
            start = isWord(token, ';', '{', '}') ? at + 1 : start;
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

function tolkFunction(before: CodeToken[], tokens: CodeToken[]): LanguageFunction {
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
    return { name, file, line, text: purity + textsOf(tokens).join(' '), ...(strings.length > 0 && { asm }) };
}

function tactFunction(before: CodeToken[], tokens: CodeToken[], owner: string, { content }: Source): LanguageFunction {
    const { file, line } = tokens[0] as CodeToken;
    const receiver = tokens[3]?.text === 'self' ? `${tokens[5]?.text}.` : owner;
    const found = { name: receiver + tokens[1]?.text, file, line, text: textsOf([...before, ...tokens]).join(' ') };
    const open = before.some((token) => isWord(token, 'asm')) && tokens.find((token) => isWord(token, '{'));
    return open ? { ...found, asm: content.slice(open.start + 1, tokens.at(-1)?.start) } : found;
}

function isWord(token: CodeToken, ...words: string[]): boolean {
    return token.kind === 'word' && words.includes(token.text);
}
