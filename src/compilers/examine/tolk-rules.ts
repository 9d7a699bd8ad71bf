// Tolk lets a variable hide a function, and a method for a narrower type take the place of a library's.
import type { Source } from '../adapter';
import { type CodeToken, codeTokens, textsOf } from './code-tokens';
import { type Definition, definitionsOf, isWord } from './definitions';
import { examineDefinitions, meansSomethingElse } from './library-rules';
import type { Report } from './report';

const OWN_TYPE = 'struct';

export function examineTolk(sources: Source[], libraryFiles: Source[], report: Report): void {
    const own = sources.flatMap((source) => definitionsOf('tolk', source));
    const library = libraryFiles.flatMap((source) => definitionsOf('tolk', source));
    const tokens = sources.flatMap((source) => codeTokens('tolk', source));
    const declared = (...keywords: string[]) =>
        tokens.filter((_, at) => at > 0 && isWord(tokens[at - 1] as CodeToken, ...keywords));
    const standard = new Set(library.map(({ name }) => name));

    examineDefinitions(own, library, report);
    examineMethods(own, standard, typesIn(tokens), report);
    for (const global of declared('global', 'const').filter(({ text }) => standard.has(text))) {
        report.add(global, meansSomethingElse(global.text));
    }
    own.forEach((found) => examineLocals(found, standard, report));
    const read = new Set(own.flatMap((found) => (found.asm === undefined ? [] : found.tokens.map(placeKey))));
    for (const stray of tokens.filter((token) => isWord(token, 'asm') && !read.has(placeKey(token)))) {
        report.add(stray, 'This asm function could not be read. Write it in the usual form');
    }
}

/** `types` gives what each of the project's types is at bottom. The library's `T` stands for any of them. */
function examineMethods(own: Definition[], standard: Set<string>, types: Map<string, string>, report: Report): void {
    const methods = [...standard].filter((name) => name.includes('.')).map(partsOf);
    const known = new Set([OWN_TYPE, ...methods.map(([type]) => type)]);
    for (const found of own.filter(({ name }) => name.includes('.') && !standard.has(name))) {
        const [written, method] = partsOf(found.name);
        const type = types.get(written) ?? written;
        const hides = methods.some(
            ([each, name]) => name === method && (each === type || each === 'T' || !known.has(type)),
        );
        // The language asks for these two, to store a type in one's own way.
        if (hides && method !== 'packToBuilder' && method !== 'unpackFromSlice') {
            report.add(found, `${found.name} may take the place of the standard library's ${method}. Rename it`);
        }
    }
}

function examineLocals({ tokens }: Definition, standard: Set<string>, report: Report): void {
    const variables = new Set<string>();
    tokens.forEach((token, at) => {
        if (!standard.has(token.text) || at < 2 || tokens[at - 1]?.text === '.') {
            return;
        } else if (!/^[(<]$/.test(tokens[at + 1]?.text ?? '')) {
            variables.add(token.text);
        } else if (variables.has(token.text)) {
            report.add(
                token,
                `${token.text} may be a variable here, and not the standard function. Rename the variable`,
            );
        }
    });
}

function typesIn(tokens: CodeToken[]): Map<string, string> {
    const types = new Map<string, string>();
    tokens.forEach((token, at) => {
        const [name = '', sign, type = ''] = textsOf(tokens.slice(at + 1, at + 4));
        if (isWord(token, 'struct', 'enum')) {
            // A prefix may come first, as in `struct (0x01) Name`.
            types.set(name === '(' ? `${tokens[at + 4]?.text}` : name, OWN_TYPE);
        } else if (isWord(token, 'type') && sign === '=') {
            types.set(name, types.get(type) ?? type);
        }
    });
    return types;
}

/** A method's type, without its arguments, and its own name. */
function partsOf(name: string): [string, string] {
    return [name.split(/[<.?]/)[0] as string, name.slice(name.lastIndexOf('.') + 1)];
}

function placeKey({ file, start }: CodeToken): string {
    return `${file}:${start}`;
}
