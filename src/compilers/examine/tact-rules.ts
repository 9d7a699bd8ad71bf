// Tact writes FunC, with the project's own FunC files in it, and with one asm function that changes the assembler.
import { createHash } from 'node:crypto';
import type { Source } from '../adapter';
import { codeTokens } from './code-tokens';
import { definitionsOf } from './definitions';
import { type FuncDefinitions, funcDefinitions } from './func-definitions';
import { baseName, examineFunc } from './func-rules';
import type { Place } from './grade';
import { examineDefinitions } from './library-rules';
import type { Report } from './report';

interface TactInput {
    tact: Source[];
    library: Source[];
    /** The project's FunC files, and what they define. */
    natives: Source[];
    definitions: FuncDefinitions;
    /** The texts that Tact gave to FunC. */
    generated: string[];
}

/** By release, without and with a receiver of external messages. It moves the receivers out of the table of methods. */
const SELECTOR_HASHES = {
    '1.6.0 to 1.6.4': ['DzAXh3OIY/o4Fqp7pyC29ILfn4+5a93XNQs8SAkf0R8=', 'WRYM0Zeb342Odk8cf/yijc+M60NoCLxEUnad2mDuRuk='],
    '1.6.5 to 1.6.13': ['ls4uCJ2deOoGBcONA2YDXCzxEjVXM1nD79AXaLeempE=', 'wk1Sy3vOAieY308e59a4Pxors7lYIxsqySb7+ptC2p4='],
};
const SELECTOR = /(?<=^ *__tact_selector_hack PROC:<\{\n)[^]*?does @atend !$/m;

export function withoutSelector(fift: string): string {
    return fift.replace(SELECTOR, (text) => (isSelector(text) ? '' : text));
}

function isSelector(body: string): boolean {
    const lines = body.split('\n').map((line) => line.replace(/^ +| +$/g, ''));
    const hash = createHash('sha256').update(lines.filter(Boolean).join('\n')).digest('base64');
    return Object.values(SELECTOR_HASHES).flat().includes(hash);
}

export function examineTact(input: TactInput, entry: Place, report: Report): void {
    const own = input.tact.flatMap((source) => definitionsOf('tact', source));
    const library = input.library.flatMap((source) => definitionsOf('tact', source));
    examineDefinitions(own, library, report);
    for (const found of own.filter(({ asm = '' }) => /""|\/\/.*"/.test(asm))) {
        report.add(
            found,
            `Tact copies the body of ${found.name} into a FunC string, which its quotes could end. Remove them`,
        );
    }
    examineNatives(input, report);
    input.tact.forEach((source) => examineCopiedText(source, report));
    if (report.findings.length === 0) {
        const known = [...own, ...library].filter(({ asm }) => asm !== undefined).map(({ name }) => name);
        examineGenerated(input.generated, new Set(known), entry, report);
    }
}

function examineNatives({ natives, definitions: own }: TactInput, report: Report): void {
    examineFunc(own, report, true);
    // `x~f()` prefers `~f` to `f`. An `f` with a body cannot be Tact's too, since FunC would refuse the second.
    const ownNames = new Set(own.functions.flatMap(({ name, hasCode }) => (hasCode ? name : [])));
    for (const found of own.functions.filter(({ name }) => name !== baseName(name) && !ownNames.has(baseName(name)))) {
        report.add(
            found,
            `${found.name} could take the place of a function that Tact's own code calls. Name it ${baseName(found.name)}`,
        );
    }
    // The files are joined, so what one leaves open would swallow the code after it.
    for (const native of natives.filter(
        (each) => codeTokens('func', { ...each, content: `${each.content}\n;` }).at(-1)?.text !== ';',
    )) {
        report.add({ file: native.filename, line: 1 }, 'This file ends inside a comment or a string. Close it');
    }
}

/** What FunC was given decides, so the bodies are read there too. `known` are the asm functions found in the texts. */
function examineGenerated(generated: string[], known: Set<string>, entry: Place, report: Report): void {
    for (const { name, asm } of funcDefinitions(generated.map((content) => ({ filename: entry.file, content })))
        .functions) {
        if (asm && !(name === '__tact_selector_hack_asm' && isSelector(asm.body))) {
            report.readAsm({ ...entry, name }, asm.body);
        }
        const inTact = /^\$(?:global|(\w+)\$_fun)_(\w+)$/.exec(name)?.slice(1).filter(Boolean).join('.');
        if (asm && inTact && !known.has(inTact)) {
            report.add(entry, `The asm function ${inTact} could not be found in the text. Write it in the usual form`);
        }
        // Tact turns `\n` into a line break in the Fift that it shows, but not in the Fift that it assembles.
        if (asm?.body.includes('\\')) {
            report.add(entry, `The asm function ${name} has a backslash. Remove it`);
        }
    }
}

/** Tact copies some of its text into FunC as it is. */
function examineCopiedText(source: Source, report: Report): void {
    codeTokens('tact', source).forEach((token, at, tokens) => {
        const [keyword, text] = [token.kind === 'string' && tokens[at - 2]?.text, token.text.replaceAll('\\\\', '')];
        if ((keyword === 'receive' || keyword === 'external') && /\\([nr]|(x|u\{?)0*[ad])|\n/i.test(text)) {
            report.add(token, "A line break in a receiver's text lets the rest of it run as FunC. Remove it");
        } else if (keyword === 'interface' && /[\\\n]/.test(token.text)) {
            report.add(token, "An escape in an interface's name lets the rest of it run as FunC. Remove it");
        } else if (/^@name(?!\s*\(\s*[\w$:?!'~.]+\s*\))/.test(source.content.slice(token.start, token.start + 200))) {
            report.add(token, 'What @name holds could be taken for a comment or a string. Use a plain name');
        }
    });
}
