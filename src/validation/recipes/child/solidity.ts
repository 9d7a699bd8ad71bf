import { Refuted } from '../../../compilers/child/job';
import type { Groth16SolidityRecipe } from '../../model/instructions';

export interface Solc {
    compile(input: string): string;
}

interface SolcOutput {
    errors?: { severity: string; type: string; message: string }[];
    contracts?: Record<string, Record<string, { evm: Evm }>>;
}

interface Evm {
    deployedBytecode: { object: string };
    methodIdentifiers: Record<string, string>;
}

/** The errors that are about the input. The others are solc's own, such as running out of memory. */
const INPUT_ERRORS = ['JSONError', 'ParserError', 'SyntaxError', 'DeclarationError', 'TypeError'];

/** The end of solc's CBOR trailer: the key `ipfs` or `bzzr1`, a hash, then solc's version and the trailer's length. */
const METADATA_HASH = /(?<=646970667358221220|65627a7a72315820)[0-9a-f]{64}(?=64736f6c6343[0-9a-f]{10}$)/;

/** The number of the first line of `source` that differs, or `null`. Line ends, indents and blank lines do not count. */
export function firstDifferentLine(source: string, generated: string): number | null {
    const [actual, expected] = [linesOf(source), linesOf(generated)];
    const different = actual.find(({ text }, index) => text !== expected[index]?.text);
    return different?.number ?? (actual.length < expected.length ? (actual.at(-1)?.number ?? 0) + 1 : null);
}

function linesOf(text: string): { text: string; number: number }[] {
    // Not trim(), which also takes characters that are not white space to solc.
    return text
        .split(/\r?\n/)
        .map((line, index) => ({ text: line.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, ''), number: index + 1 }))
        .filter((line) => line.text !== '');
}

/** The runtime code, in hex, of the contract that has `verifyProof`. With no import callback, solc reads no file. */
export function compileVerifier(solc: Solc, recipe: Groth16SolidityRecipe, content: string): string {
    const outputSelection = { '*': { '*': ['evm.deployedBytecode.object', 'evm.methodIdentifiers'] } };
    const input = {
        language: 'Solidity',
        sources: { [recipe.source]: { content } },
        settings: { ...recipe.settings, outputSelection },
    };
    const { errors = [], contracts = {} } = JSON.parse(solc.compile(JSON.stringify(input))) as SolcOutput;
    const error = errors.find(({ severity }) => severity === 'error');
    if (error) {
        throw INPUT_ERRORS.includes(error.type)
            ? new Refuted(`the source does not compile with solc ${recipe.solc} and the stated settings`, error.message)
            : new Error(`solc stopped with ${error.type}: ${error.message}`);
    }
    const verifier = Object.values(contracts[recipe.source] ?? {}).find(({ evm }) =>
        Object.keys(evm.methodIdentifiers).some((method) => method.startsWith('verifyProof(')),
    );
    if (!verifier) {
        throw new Error('solc gave no contract that has verifyProof');
    }
    return verifier.evm.deployedBytecode.object;
}

/**
 * Equal but for the metadata hash, which changes with the source's path and line ends and is never executed.
 * Its place is taken from the compiled code, so the deployed code has no say in what is overlooked.
 */
export function isSameCode(compiled: string, deployed: string): boolean {
    const hash = METADATA_HASH.exec(compiled);
    const outsideHash = (code: string) =>
        hash ? code.slice(0, hash.index) + code.slice(hash.index + hash[0].length) : code;
    return compiled.length === deployed.length && outsideHash(compiled) === outsideHash(deployed);
}
