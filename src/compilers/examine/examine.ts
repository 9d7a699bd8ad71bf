// Whether the sources of a compilation show what its code does. docs/sources/grades.md has the rules and their limits.
import type { Build, Emitted, Source } from '../adapter';
import { languageOfFile } from '../tokens';
import { codeTokens } from './code-tokens';
import { runsConstant } from './constants-as-code';
import { RUNS_CONSTANT } from './fift';
import { examineFile } from './file-rules';
import { examineCalls } from './func-calls';
import { funcDefinitions, UnreadDefinition } from './func-definitions';
import { examineFunc } from './func-rules';
import type { Examination, Place } from './grade';
import { declaredNames, type Procedures, ProgramNotAllowed, readProgram } from './program';
import { Report } from './report';
import { examineTact, withoutSelector } from './tact-rules';
import { examineTolk } from './tolk-rules';

/** `library` is the standard library that came with the compiler. */
export function examine(build: Build, given: Source[], emitted: Emitted, library: Source[]): Examination {
    const report = new Report(new Set(emitted.fift.flatMap((fift) => [...declaredNames(fift)])));
    const sources = given.filter(({ filename }) => emitted.used.includes(filename));
    const entry = { file: build.language === 'func' ? (build.targets.at(-1) as string) : build.entrypoint, line: 1 };
    given.forEach((source) => examineFile(build, source, sources.includes(source), report));
    try {
        const examineProcedures = examineSources(build, sources, { emitted, library, entry }, report);
        // A fault in a body shows in the whole program too, and less clearly.
        for (const fift of report.findings.length > 0 ? [] : emitted.fift) {
            const procedures = readProgram(build.language === 'tact' ? withoutSelector(fift) : fift);
            for (const [name] of [...procedures].filter(([, code]) => runsConstant(code, procedures))) {
                report.add(placeOf(name, build, sources) ?? entry, `The function ${name} ${RUNS_CONSTANT}`);
            }
            examineProcedures(procedures);
        }
    } catch (error) {
        if (error instanceof ProgramNotAllowed) {
            report.add(placeOf(error.subject, build, sources) ?? entry, error.message);
        } else if (error instanceof UnreadDefinition) {
            report.add(error.place, error.message);
        } else {
            throw error;
        }
    }
    return { findings: report.findings, asm: report.asm };
}

/** Gives what is left to do once the program has been read. */
function examineSources(
    { language }: Build,
    sources: Source[],
    { emitted, library, entry }: { emitted: Emitted; library: Source[]; entry: Place },
    report: Report,
): (procedures: Procedures) => void {
    if (language === 'tolk') {
        examineTolk(sources, library, report);
        return () => undefined;
    }
    const isFunc = ({ filename }: Source) => language === 'func' || languageOfFile(filename) === 'func';
    const definitions = funcDefinitions(sources.filter(isFunc));
    if (language === 'tact') {
        const tact = sources.filter((source) => !isFunc(source));
        examineTact(
            { tact, library, natives: sources.filter(isFunc), definitions, generated: emitted.func ?? [] },
            entry,
            report,
        );
    } else {
        examineFunc(definitions, report);
    }
    return (procedures) => examineCalls(definitions, procedures, report);
}

/** Where a name from the emitted Fift first stands in the sources. */
function placeOf(emitted: string, { language }: Build, sources: Source[]): Place | undefined {
    const name = language === 'func' ? emitted : /(\w+)(\(\))?$/.exec(emitted.replace(/^\$global_|^.*_fun_/, ''))?.[1];
    return sources.flatMap((source) => codeTokens(language, source)).find(({ text }) => text === name);
}
