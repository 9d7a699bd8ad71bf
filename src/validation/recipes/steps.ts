// Shared with the child process, so it imports nothing.

/** Each step of a check, with what it sets out to show. */
export const STEPS = {
    instructions: 'the record has a recipe, and lists the artifacts that it names',
    'code-hash': "the code at the address has the record's code hash",
    tools: 'the tools are installed, at the stated releases',
    artifacts: 'each artifact has the stated SHA-256',
    'proving-key': 'the proving key belongs to the circuit and the powers of tau',
    contribution: 'the proving key has a secret contribution',
    source: 'the Solidity source is what the proving key generates',
    compile: 'the source compiles to the code at the address',
} as const;

/** A step of a check, such as `proving-key`. */
export type CheckStep = keyof typeof STEPS;

/**
 * The deployment is not what its record says. Any other error means that the check could not run.
 * The message goes on chain and co-signers must agree on it, so a tool's own words belong in `detail`.
 */
export class Refuted extends Error {
    constructor(
        message: string,
        readonly detail?: string,
    ) {
        super(message);
    }
}

/** WebAssembly throws numbers as well as errors. */
export function messageOf(error: unknown): string {
    const { message } = Object(error) as { message?: unknown };
    return typeof message === 'string' && message !== '' ? message : String(error);
}
