import { checkBoolean, checkText, checkUint } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { ValidationLimit } from '../../../wrappers/validation/constants';
import { checkVersion, parseFields, parseJson, parseList, requireFields } from '../../input/json';

/** How to check a deployment. `JSON.stringify` gives the text that goes on chain. */
export interface Instructions {
    version: 1;
    /** In prose, for a person. */
    steps: string[];
    recipe?: Recipe;
}

/** What a tool needs to do the check. It is data, and names the deployment's artifacts. */
export type Recipe = Groth16SolidityRecipe | FuncRecipe;

export interface Groth16SolidityRecipe {
    kind: 'groth16-solidity';
    /** The artifact that is the compiled circuit, an `.r1cs` file. */
    circuit: string;
    /** The artifact that is the `.ptau` file, prepared for phase 2. */
    powersOfTau: string;
    /** The artifact that is the final `.zkey` file. */
    provingKey: string;
    /** The artifact that is the Solidity source. Its name is also the name that solc is given. */
    source: string;
    /** The release of snarkjs that generated the source, such as `0.7.5`. */
    snarkjs: string;
    /** The release of solc, such as `0.8.28`. */
    solc: string;
    settings?: SolcSettings;
}

/** The part of solc's standard JSON settings that a recipe may give. What is left out has solc's default. */
export interface SolcSettings {
    optimizer?: { enabled?: boolean; runs?: number };
    evmVersion?: string;
    viaIR?: boolean;
    metadata?: { bytecodeHash?: string; appendCBOR?: boolean };
}

export interface FuncRecipe {
    kind: 'func';
    /** The release of FunC, such as `0.4.6`. */
    func: string;
    /** The artifacts that the compiler is given, in order. An artifact's name is its path. */
    targets: string[];
    /** The artifacts that those include. */
    includes?: string[];
}

const MAX_STEPS = 50;
// These two end up in an install command and in a compiler's input, so they hold nothing that means more there.
const RELEASE = /^\d{1,3}\.\d{1,3}\.\d{1,3}(-[a-z0-9]{1,20}([.-][a-z0-9]{1,20}){0,3})?$/;
const RELATIVE_PATH = /^\w[\w.-]*(\/\w[\w.-]*)*$/;

/**
 * Checks instructions, given as JSON text or as its value. An error names the field, such as `instructions.recipe.solc`.
 *
 * @example
 * const instructions = JSON.stringify(parseInstructions({ version: 1, steps: ['Rebuild it and compare.'] }));
 */
export function parseInstructions(value: unknown): Instructions {
    const json = typeof value === 'string' ? parseJson('instructions', value) : value;
    if (typeof json !== 'object' || json === null || Array.isArray(json)) {
        throw new InvalidInputError('instructions', 'must be a JSON object with the fields version, steps, recipe');
    }
    checkVersion(json, 1, 'instructions.version');
    const { steps, recipe } = parseFields('instructions', json, ['version', 'steps', 'recipe']);
    const instructions: Instructions = {
        version: 1,
        steps: parseItems('instructions.steps', steps, 1, MAX_STEPS, parseStep),
    };
    if (recipe !== undefined) {
        instructions.recipe = parseRecipe('instructions.recipe', recipe);
    }
    checkText('instructions', JSON.stringify(instructions), 1, ValidationLimit.instructions);
    return instructions;
}

/** `null` for text that is not instructions of a version known here. The contracts take any. */
export function readInstructions(text: string): Instructions | null {
    try {
        return parseInstructions(text);
    } catch (error) {
        if (error instanceof InvalidInputError) {
            return null;
        }
        throw error;
    }
}

/**
 * The names of the artifacts that a recipe needs, each once. The deployment must list them all.
 *
 * @example
 * const missing = recipeArtifacts(recipe).filter((name) => !artifacts.some((artifact) => artifact.name === name));
 */
export function recipeArtifacts(recipe: Recipe): string[] {
    const names =
        recipe.kind === 'func'
            ? [...recipe.targets, ...(recipe.includes ?? [])]
            : [recipe.circuit, recipe.powersOfTau, recipe.provingKey, recipe.source];
    return [...new Set(names)];
}

type Parser<Value> = (field: string, value: unknown) => Value;

/** An object with a parser for each field. Those that are not `required` may be left out. */
function objectOf<Shape>(
    parsers: { [Name in keyof Shape]-?: Parser<Shape[Name]> },
    required: (keyof Shape & string)[] = [],
): Parser<Shape> {
    const names = Object.keys(parsers) as (keyof Shape & string)[];
    return (field, value) => {
        const fields = parseFields(field, value, names);
        requireFields(fields, required, `${field}.`);
        const given = names.filter((name) => fields[name] !== undefined);
        return Object.fromEntries(
            given.map((name) => [name, parsers[name](`${field}.${name}`, fields[name])]),
        ) as Shape;
    };
}

function textLike(pattern: RegExp, problem: string): Parser<string> {
    return (field, value) => {
        if (typeof value !== 'string' || value.length > ValidationLimit.name || !pattern.test(value)) {
            throw new InvalidInputError(field, problem);
        }
        return value;
    };
}

const parseRelease = textLike(RELEASE, 'must be one exact release in quotes, such as "1.2.3"');
const parseName = textLike(
    RELATIVE_PATH,
    'must name an artifact by a relative path of up to 64 letters, digits and _ . - /, such as "src/main.fc"',
);

const parseSettings = objectOf<SolcSettings>({
    optimizer: objectOf({ enabled: checkBoolean, runs: (field, runs) => Number(checkUint(field, runs, 32)) }),
    evmVersion: textLike(/^[a-z]+$/i, 'must be the name of an EVM version, such as "paris"'),
    viaIR: checkBoolean,
    metadata: objectOf({
        bytecodeHash: textLike(/^(ipfs|bzzr1|none)$/, 'must be "ipfs", "bzzr1" or "none"'),
        appendCBOR: checkBoolean,
    }),
});

const parseGroth16Solidity = objectOf<Groth16SolidityRecipe>(
    {
        kind: () => 'groth16-solidity',
        circuit: parseName,
        powersOfTau: parseName,
        provingKey: parseName,
        source: parseName,
        snarkjs: parseRelease,
        solc: parseRelease,
        settings: parseSettings,
    },
    ['circuit', 'powersOfTau', 'provingKey', 'source', 'snarkjs', 'solc'],
);

const parseFunc = objectOf<FuncRecipe>(
    {
        kind: () => 'func',
        func: parseRelease,
        targets: (field, names) => parseItems(field, names, 1, ValidationLimit.artifacts, parseName),
        includes: (field, names) => parseItems(field, names, 0, ValidationLimit.artifacts, parseName),
    },
    ['func', 'targets'],
);

function parseRecipe(field: string, value: unknown): Recipe {
    const { kind } = Object(value) as { kind?: unknown };
    if (kind !== 'groth16-solidity' && kind !== 'func') {
        throw new InvalidInputError(`${field}.kind`, 'must be "groth16-solidity" or "func"');
    }
    return (kind === 'func' ? parseFunc : parseGroth16Solidity)(field, value);
}

function parseStep(field: string, step: unknown): string {
    if (typeof step !== 'string' || step.trim() === '') {
        throw new InvalidInputError(field, 'must be text that says what to do');
    }
    return step;
}

function parseItems<Item>(field: string, value: unknown, min: 0 | 1, max: number, parse: Parser<Item>): Item[] {
    const items = parseList(field, value, max);
    if (items.length < min) {
        throw new InvalidInputError(field, 'must not be empty');
    }
    return Array.from(items, (item, index) => parse(`${field}[${index}]`, item));
}
