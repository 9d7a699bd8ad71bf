// What a job's owner and its child process say to each other. It imports nothing, so that the child starts quickly.

export interface Job {
    /** The built file that exports `run(task, context)`. */
    module: string;
    task: unknown;
    /** Each artifact's name, and the file that holds it. */
    files: [name: string, file: string][];
    memoryBytes: number;
}

export type Report =
    | { kind: 'step'; step: string }
    | { kind: 'passed'; value: unknown }
    | { kind: 'refuted'; message: string; detail?: string; isInCode: boolean }
    | { kind: 'fault'; message: string };

export interface JobContext<Step extends string = string> {
    begin(step: Step): Promise<void>;
    /** Their names. */
    artifacts: string[];
    fileOf(name: string): string;
    readText(name: string): string;
    load<Tool>(folder: string): Tool;
}

/** A file that the watchdog leaves in the job's folder before it ends the process. */
export const OUT_OF_MEMORY_MARK = 'out-of-memory';

/**
 * What a job was given is not what it is claimed to be. Any other error means that the job could not run.
 * The message goes on chain and co-signers must agree on it, so a tool's own words belong in `detail`.
 */
export class Refuted extends Error {
    constructor(
        message: string,
        readonly detail?: string,
        /** The fault is in the deployed code itself, and not only in what is claimed of it. */
        readonly isInCode = false,
    ) {
        super(message);
    }
}

/** WebAssembly throws numbers as well as errors. */
export function messageOf(error: unknown): string {
    const { message } = Object(error) as { message?: unknown };
    return typeof message === 'string' && message !== '' ? message : String(error);
}
