// A reader, the page's colours and this examination must all divide a file into code, strings and comments as its compiler does.
import type { Build, Source } from '../adapter';
import { languageOfFile } from '../tokens';
import { type CodeToken, placedTokens } from './code-tokens';
import type { Report } from './report';

/** What ends a line or a file for some readers and not for others, and what turns text around on a screen. */
// eslint-disable-next-line no-control-regex
const HIDES_TEXT = /[\0\v\f\x1b\x85\u2028-\u202e\u2066-\u2069]|\r[^\r\n]/;

export function examineFile(build: Build, source: Source, isUsed: boolean, report: Report): void {
    const { filename: file, content } = source;
    const language = languageOfFile(file);
    const isNative = build.language === 'tact' && language === 'func' && file !== build.entrypoint;
    const hidden = HIDES_TEXT.exec(content);
    if (!isUsed) {
        report.add({ file, line: 1 }, `The compiler never reads ${file}. Leave it out`);
    } else if (hidden) {
        const line = content.slice(0, hidden.index).split('\n').length;
        const code = hidden[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
        report.add({ file, line }, `The character U+${code} can hide text from the compiler or a reader. Remove it`);
    } else if (language !== build.language && !isNative) {
        report.add(
            { file, line: 1 },
            "This file would be shown as another language. Give it its own language's extension",
        );
    } else {
        for (const token of placedTokens(language, source)) {
            const fault = faultOf(token, language, isNative ? '' : build.release);
            if (fault) {
                report.add(token, fault);
            }
        }
    }
}

function faultOf({ kind, text }: CodeToken, language: Build['language'], release: string): string | false {
    if (kind === 'comment') {
        return (
            language === 'tolk' && text === '/*/' && 'Tolk ends a comment at /*/, which seems to open one. Add a space'
        );
    }
    if (kind === 'quoted' && language === 'func') {
        return 'FunC can take a name in backticks for another name. Use a plain one';
    }
    if (kind !== 'string') {
        return /[^ -~]/.test(text) && 'A name here has characters that can pass for others. Rename it';
    }
    if (language === 'func' && /^0\.[0-2]\./.test(release) && text.startsWith('"""')) {
        return 'Before FunC 0.3, three quotes do not open a long string, though they seem to. Use one';
    }
    const endsEarly = language === 'tolk' && /^(0\.|1\.[0-2]\.)/.test(release) && /\\["\n]/.test(text);
    return endsEarly && 'Before Tolk 1.3, a backslash does not keep a string open, though it seems to. Remove it';
}
