// Tolk lets a variable hide a function, and a method for a narrower type take the place of a library's.
import type { Source } from '../adapter';
import { type CodeToken, codeTokens, followersOf, textsOf } from './code-tokens';
import { type Definition, definitionsOf, isWord } from './definitions';
import { examineDefinitions, meansSomethingElse } from './library-rules';
import type { Report } from './report';

const OWN_TYPE = 'struct';

export function examineTolk(sources: Source[], libraryFiles: Source[], report: Report): void {
    const own = sources.flatMap((source) => definitionsOf('tolk', source));
    const library = libraryFiles.flatMap((source) => definitionsOf('tolk', source));
    const tokens = sources.flatMap((source) => codeTokens('tolk', source));
    const libraryTokens = libraryFiles.flatMap((source) => codeTokens('tolk', source));
    const standard = new Set(library.map(({ name }) => name));

    examineDefinitions(own, library, report);
    examineMethods(own, standard, typesIn(libraryTokens, tokens), report);
    for (const global of namesAfter(tokens, 'global', 'const').filter(({ text }) => standard.has(text))) {
        report.add(global, meansSomethingElse(global.text));
    }
    const constants = new Set(textsOf(namesAfter(libraryTokens, 'const')));
    const withoutSelf = new Set(
        library.filter(({ text }) => !/\( (mutate )?self\b/.test(text)).map(({ name }) => name),
    );
    own.forEach((found) => examineLocals(found, withoutSelf, constants, report));
    const read = new Set(own.flatMap((found) => (found.asm === undefined ? [] : found.tokens.map(placeKey))));
    for (const stray of tokens.filter((token) => isWord(token, 'asm') && !read.has(placeKey(token)))) {
        report.add(stray, 'This asm function could not be read. Write it in the usual form');
    }
}

/** `types` gives what each of the project's types is at bottom. The library's `T` stands for any of them. */
function examineMethods(own: Definition[], standard: Set<string>, types: Map<string, string>, report: Report): void {
    const resolved = (name: string) => {
        const [written, method] = partsOf(name);
        return [types.get(written) ?? written, method] as const;
    };
    const methods = [...standard].filter((name) => name.includes('.')).map(resolved);
    const known = new Set([OWN_TYPE, ...methods.map(([type]) => type)]);
    for (const found of own.filter(({ name }) => name.includes('.') && !standard.has(name))) {
        const [type, method] = resolved(found.name);
        const hides = methods.some(
            ([each, name]) => name === method && (each === type || each === 'T' || !known.has(type)),
        );
        // The language asks for these two, to store a type in one's own way.
        if (hides && method !== 'packToBuilder' && method !== 'unpackFromSlice') {
            report.add(found, `${found.name} may take the place of the standard library's ${method}. Rename it`);
        }
    }
}

/** A variable counts from the end of its declaration to the end of its block. `called` are such as `min` and `contract.setData`. */
function examineLocals({ tokens }: Definition, called: Set<string>, constants: Set<string>, report: Report): void {
    const blocks = [new Set<string>()];
    let [declared, isDeclaring] = [[] as string[], true];
    tokens.forEach((token, at) => {
        const { text } = token;
        const after = followersOf(tokens, at);
        const isNamed = isDeclaring && /^(val|var|mutate|[([,])$/.test(tokens[at - 1]?.text ?? '');
        const call = after[0] === '.' ? `${text}.${after[1]}` : after[0] === '(' && text;
        if (isNamed) {
            declared.push(text);
        }
        if (
            isNamed
                ? constants.has(text)
                : call && called.has(call) && blocks.at(-1)?.has(text) && tokens[at - 1]?.text !== '.'
        ) {
            report.add(token, `${text} may be a variable here, and not the standard library's. Rename the variable`);
        }
        isDeclaring = isWord(token, 'val', 'var', 'fun', 'catch') || (isDeclaring && !isWord(token, '=', ';', '{'));
        if (isWord(token, ';', '{')) {
            declared.forEach((name) => blocks.at(-1)?.add(name));
            declared = [];
        }
        if (isWord(token, '{')) {
            blocks.push(new Set(blocks.at(-1)));
        } else if (isWord(token, '}')) {
            // The condition of `do … while` sees the block's variables.
            blocks.splice(after[0] === 'while' ? -2 : -1, 1);
        }
    });
}

function namesAfter(tokens: CodeToken[], ...keywords: string[]): CodeToken[] {
    return tokens.filter((_, at) => at > 0 && isWord(tokens[at - 1] as CodeToken, ...keywords));
}

function typesIn(library: CodeToken[], own: CodeToken[]): Map<string, string> {
    const types = new Map<string, string>();
    [...library, ...own].forEach((token, at, tokens) => {
        const [name = '', sign, type = '', afterPrefix = ''] = textsOf(tokens.slice(at + 1, at + 5));
        if (at >= library.length && isWord(token, 'struct', 'enum')) {
            // As in `struct (0x01) Name`.
            types.set(name === '(' ? afterPrefix : name, OWN_TYPE);
        } else if (isWord(token, 'type') && sign === '=' && type !== 'builtin') {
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
