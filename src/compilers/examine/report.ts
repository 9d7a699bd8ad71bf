import { hasConstantAndRuns, makesCode } from './constants-as-code';
import { NotAllowed, readAsmBody, RUNS_CONSTANT } from './fift';
import type { AsmFunction, Examination, Finding, Place } from './grade';
import type { Instruction } from './opcodes';

export const MAX_ASM_INSTRUCTIONS = 32;
const MAX_FINDINGS = 100;

/** An examination under way. */
export class Report implements Examination {
    readonly findings: Finding[] = [];
    readonly asm: AsmFunction[] = [];

    /** `names` are those that the program declares. */
    constructor(private readonly names: ReadonlySet<string>) {}

    add({ file, line }: Place, reason: string): void {
        const isNew = !this.findings.some((each) => each.file === file && each.line === line && each.reason === reason);
        if (isNew && this.findings.length < MAX_FINDINGS) {
            this.findings.push({ file, line, reason });
        }
    }

    /** A body must stand alone, whatever is written around it. `null` if it is refused. */
    readAsm(asm: AsmFunction, body: string): Instruction[] | null {
        try {
            return readAsmBody(body, (name) => this.names.has(name));
        } catch (error) {
            if (!(error instanceof NotAllowed)) {
                throw error;
            }
            this.add(asm, `The asm function ${asm.name} ${error.message}`);
            return null;
        }
    }

    /** For one that no standard library has, and that people must therefore read. */
    addOwnAsm({ name, file, line }: AsmFunction, instructions: Instruction[] | null): void {
        const asm = { name, file, line };
        this.asm.push(asm);
        if (instructions && instructions.length > MAX_ASM_INSTRUCTIONS) {
            const size = `${instructions.length} instructions, and a reader can be asked to follow ${MAX_ASM_INSTRUCTIONS}`;
            this.add(asm, `The asm function ${name} has ${size}. Write it in the language itself, or split it`);
        } else if (instructions && hasConstantAndRuns(instructions)) {
            this.add(asm, `The asm function ${name} ${RUNS_CONSTANT}`);
        } else if (instructions?.some(makesCode)) {
            const fix = 'Use the standard function for that, whose name says so';
            this.add(asm, `The asm function ${name} runs data as code, and could be given a constant. ${fix}`);
        }
    }
}
