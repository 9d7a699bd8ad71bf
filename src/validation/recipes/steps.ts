/** Each step of a check, with what it sets out to show. */
export const STEPS = {
    instructions: 'the record has a recipe, and lists the artifacts that it names',
    'code-hash': "the code at the address has the record's code hash",
    flaws: 'the address answers as the pairing does, and shows none of the known flaws',
    tools: 'the tools are installed, at the stated releases',
    artifacts: 'each artifact has the stated SHA-256',
    circuit: "the circuit's source compiles to the listed circuit",
    'proving-key': 'the proving key belongs to the circuit and the powers of tau',
    contribution: 'the proving key has a secret contribution',
    source: 'the source holds the verifier that the proving key generates',
    compile: 'the source compiles to the code at the address',
    key: 'the address verifies with every point of the verification key',
} as const;

/** A step of a check, such as `proving-key`. */
export type CheckStep = keyof typeof STEPS;
