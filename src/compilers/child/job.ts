// What the check and its child process say to each other.
import type { FuncRecipe, Groth16SolidityRecipe } from '../../validation/model/instructions';
import type { CheckStep } from '../../validation/recipes/steps';

/** The folders of the installed packages. */
export interface Groth16Tools {
    snarkjs: string;
    solc: string;
}

export interface FuncTools {
    funcJs: string;
    bin: string;
    /** Set if `bin` is not exactly the stated release: why a difference then refutes nothing. */
    ifDifferent?: string;
}

export interface Groth16Task {
    recipe: Groth16SolidityRecipe;
    tools: Groth16Tools;
    /** In hex. */
    deployedCode: string;
}

export interface FuncTask {
    recipe: FuncRecipe;
    tools: FuncTools;
    /** In hex. */
    deployedHash: string;
}

export type Task = Groth16Task | FuncTask;

export interface Job {
    task: Task;
    /** Each artifact's name, and the file that holds it. */
    files: [name: string, file: string][];
    memoryBytes: number;
}

export type Report =
    | { kind: 'step'; step: CheckStep }
    | { kind: 'passed' }
    | { kind: 'refuted'; message: string; detail?: string }
    | { kind: 'fault'; message: string };

export interface JobContext {
    begin(step: CheckStep): Promise<void>;
    /** Their names. */
    artifacts: string[];
    fileOf(name: string): string;
    readText(name: string): string;
    load<Tool>(folder: string): Tool;
}

/** A file that the watchdog leaves in the job's folder before it ends the process. */
export const OUT_OF_MEMORY_MARK = 'out-of-memory';
