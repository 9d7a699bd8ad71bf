// The frame that FunC and Tolk put around their procedures. Nothing else may stand outside a procedure.
import { CodeReader, isLiteral, linesOf, NotAllowed, shown } from './fift';
import { OPERANDS, OTHER_WORDS } from './fift-words';
import type { Instruction } from './opcodes';

/** What a program is refused for, and the name that it was reading. */
export class ProgramNotAllowed extends NotAllowed {
    constructor(
        message: string,
        readonly subject = '',
    ) {
        super(message);
    }
}

/** In the order of their declarations. */
export type Procedures = Map<string, Instruction[]>;

const DECLARATION = /^(DECLPROC|DECLGLOBVAR|-?\d+ DECLMETHOD) (.*)$/s;
const PROCEDURE = /^([^ \t]+) PROC(?:INLINE|REF)?:<\{(?:[ \t]+\/\/ .*)?$/;
const PROCEDURE_END = /^\}>(?:[ \t]+\/\/ .*)?$/;
/** The assembler itself gives these their numbers. */
const ENTRY_POINT = /^(main|recv_(in|ex)ternal|run_ticktock|split_(prepare|install))$/;

/** Fift runs a name that is a word already, and one with a space is two words. */
export function isSafeName(name: string): boolean {
    return (
        /^[!-~]+$/.test(name) &&
        !/["{}\\]|^@/.test(name) &&
        !isLiteral(name) &&
        !OPERANDS.has(name) &&
        !OTHER_WORDS.has(name)
    );
}

export function unsafeName(name: string): string {
    return `${shown(name)} is not one word of plain characters, or the assembler has a word of that name. Rename it`;
}

export function declaredNames(fift: string): Set<string> {
    const declared = statementsOf(fift).flatMap((line) => DECLARATION.exec(line)?.[2] ?? []);
    return new Set(declared.filter(isSafeName));
}

export function readProgram(fift: string): Procedures {
    const lines = statementsOf(fift);
    let at = lines[0] === '"Asm.fif" include' ? 1 : 0;
    if (lines[at++] !== 'PROGRAM{' || lines.at(-1) !== '}END>c') {
        throw new ProgramNotAllowed('The compiler has put text around its program. Give the files plain names');
    }
    const names = new Set<string>();
    const procedures: Procedures = new Map();
    for (let declaration; (declaration = DECLARATION.exec(lines[at] as string)); at++) {
        const [, kind, name = ''] = declaration;
        const isGlobal = kind === 'DECLGLOBVAR';
        if (!isSafeName(name) || names.has(name) || (isGlobal && ENTRY_POINT.test(name))) {
            throw new ProgramNotAllowed(`The name ${unsafeName(name)}`, name);
        }
        names.add(name);
        if (!isGlobal) {
            procedures.set(name, []);
        }
    }
    while (at < lines.length - 1) {
        const [, name = ''] = PROCEDURE.exec(lines[at++] as string) ?? [];
        if (!procedures.has(name)) {
            throw new ProgramNotAllowed(
                `The compiler has put ${shown(lines[at - 1] as string)} between its procedures`,
            );
        }
        const reader = new CodeReader((word) => names.has(word));
        try {
            // The last line is no procedure's, so the reader refuses it.
            while (reader.isInBlock || !PROCEDURE_END.test(lines[at] as string)) {
                reader.readLine(lines[at++] as string);
            }
            procedures.set(name, reader.finish());
            at++;
        } catch (error) {
            throw error instanceof NotAllowed
                ? new ProgramNotAllowed(`The code of ${name} ${error.message}`, name)
                : error;
        }
    }
    return procedures;
}

/** The lines that are more than a comment. */
function statementsOf(fift: string): string[] {
    return linesOf(fift)
        .map((line) => line.replace(/^[ \t]+/, ''))
        .filter((line) => line !== '' && !/^\/\/([ \t]|$)/.test(line));
}
