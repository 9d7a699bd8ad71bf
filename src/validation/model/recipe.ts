// What a tool needs to do a check. It is data, and names the deployment's artifacts.
import { checkBoolean, checkUint } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { ValidationLimit } from '../../../wrappers/validation/constants';
import { parseIdentifier, parseOptimizationLevel, parseRelease, parseTactOptions } from '../../compilers/settings';
import { listOf, objectOf, type Parser, tableOf, textLike } from '../../input/shapes';

/** What a tool needs to do the check. */
export type Recipe = Groth16SolidityRecipe | Groth16KeyRecipe | FuncRecipe | TolkRecipe | TactRecipe;

export interface Groth16SolidityRecipe {
    kind: 'groth16-solidity';
    /** The artifact that is the compiled circuit, an `.r1cs` file. */
    circuit: string;
    /** The artifact that is the `.ptau` file, prepared for phase 2. */
    powersOfTau: string;
    /** The artifact that is the final `.zkey` file. */
    provingKey: string;
    /** The artifact that is the Solidity source, whose name solc is given; or, if it ends in `.json`, solc's standard JSON input. */
    source: string;
    /** The release of snarkjs that generated the source, such as `0.7.5`. */
    snarkjs: string;
    /** The release of solc, such as `0.8.28`. */
    solc: string;
    settings?: SolcSettings;
    /** From version 2: the artifacts that the source imports. */
    includes?: string[];
    /** From version 2: the deployed contract's name. Any that gives the deployed code, if left out. */
    contract?: string;
    /** From version 2: the release of snarkjs that checks the key, if not the one above. */
    keySnarkjs?: string;
    /** From version 2, for a proxy: the address that it passes its calls to. */
    implementation?: string;
}

/** Shows only that a verification key is in the deployed code. From version 2. */
export interface Groth16KeyRecipe {
    kind: 'groth16-key';
    /** The artifact that is the key: the JSON of snarkjs or gnark, a list of those, or gnark's binary file. */
    verificationKey: string;
    /** The addresses of linked libraries that hold a part of it. */
    libraries?: string[];
    implementation?: string;
}

/** solc's standard JSON settings, as far as they change the code. What is left out has solc's default. */
export interface SolcSettings {
    optimizer?: { enabled?: boolean; runs?: number; details?: Record<string, unknown> };
    evmVersion?: string;
    viaIR?: boolean;
    metadata?: { bytecodeHash?: string; appendCBOR?: boolean; useLiteralContent?: boolean };
    debug?: { revertStrings?: string };
    remappings?: string[];
    /** Addresses, by file and name. */
    libraries?: Record<string, Record<string, string>>;
}

export interface FuncRecipe {
    kind: 'func';
    /** The npm version of `@ton-community/func-js-bin`, such as `0.4.6` or `0.4.6-wasmfix.0`. */
    func: string;
    /** The artifacts that the compiler is given, in order. An artifact's name is its path. */
    targets: string[];
    /** The artifacts that those include. */
    includes?: string[];
}

/** From version 2. */
export interface TolkRecipe {
    kind: 'tolk';
    /** The npm version of `@ton/tolk-js`. */
    tolk: string;
    entrypoint: string;
    includes?: string[];
    optimizationLevel?: number;
}

/** From version 2. */
export interface TactRecipe {
    kind: 'tact';
    /** The npm version of `@tact-lang/compiler`. */
    tact: string;
    entrypoint: string;
    contract: string;
    includes?: string[];
    /** As in `tact.config.json`. */
    options?: Record<string, unknown>;
}

/**
 * The names of the artifacts that a recipe needs, each once. The deployment must list them all.
 *
 * @example
 * const missing = recipeArtifacts(recipe).filter((name) => !artifacts.some((artifact) => artifact.name === name));
 */
export function recipeArtifacts(recipe: Recipe): string[] {
    if (recipe.kind === 'groth16-key') {
        return [recipe.verificationKey];
    }
    const main =
        recipe.kind === 'groth16-solidity'
            ? [recipe.circuit, recipe.powersOfTau, recipe.provingKey, recipe.source]
            : recipe.kind === 'func'
              ? recipe.targets
              : [recipe.entrypoint];
    return [...new Set([...main, ...(recipe.includes ?? [])])];
}

export function runsOnEvm(recipe: Recipe): recipe is Groth16SolidityRecipe | Groth16KeyRecipe {
    return recipe.kind === 'groth16-solidity' || recipe.kind === 'groth16-key';
}

const parseName = textLike(
    /^@?\w[\w.-]*(\/@?\w[\w.-]*)*$/,
    'must name an artifact by a relative path of up to 64 letters, digits and _ . - / @, such as "src/main.fc"',
);
const parseNames = (min: 0 | 1) => listOf(parseName, min, ValidationLimit.artifacts);
const parseEvmAddress = textLike(/^0x[0-9a-f]{40}$/i, 'must be 0x and 40 hex digits');
const parseWord = (example: string) => textLike(/^[a-z]+$/i, `must be a word, such as "${example}"`);
const parsePlain = textLike(/^[ -~]*$/, 'must be plain text of up to 300 characters', 300);
const SWITCHES = [
    'peephole',
    'inliner',
    'jumpdestRemover',
    'orderLiterals',
    'deduplicate',
    'cse',
    'constantOptimizer',
    'simpleCounterForLoopUncheckedIncrement',
    'yul',
];

const parseSettings = objectOf<SolcSettings>({
    optimizer: objectOf({
        enabled: checkBoolean,
        runs: (field, runs) => Number(checkUint(field, runs, 32)),
        details: objectOf<Record<string, unknown>>({
            ...Object.fromEntries(SWITCHES.map((name) => [name, checkBoolean])),
            yulDetails: objectOf({ stackAllocation: checkBoolean, optimizerSteps: parsePlain }),
        }),
    }),
    evmVersion: parseWord('paris'),
    viaIR: checkBoolean,
    metadata: objectOf({
        bytecodeHash: textLike(/^(ipfs|bzzr1|none)$/, 'must be "ipfs", "bzzr1" or "none"'),
        appendCBOR: checkBoolean,
        useLiteralContent: checkBoolean,
    }),
    debug: objectOf({ revertStrings: parseWord('strip') }),
    remappings: listOf(parsePlain, 0, 100),
    libraries: tableOf(parsePlain, tableOf(parseIdentifier, parseEvmAddress)),
});

// The order of the fields is that of the text on the chain, which gives a listing its key. New ones go last.
const PARSERS: { [Kind in Recipe['kind']]: Parser<Recipe & { kind: Kind }> } = {
    'groth16-solidity': objectOf<Groth16SolidityRecipe>(
        {
            kind: () => 'groth16-solidity',
            circuit: parseName,
            powersOfTau: parseName,
            provingKey: parseName,
            source: parseName,
            snarkjs: parseRelease,
            solc: parseRelease,
            settings: parseSettings,
            includes: parseNames(0),
            contract: parseIdentifier,
            keySnarkjs: parseRelease,
            implementation: parseEvmAddress,
        },
        ['circuit', 'powersOfTau', 'provingKey', 'source', 'snarkjs', 'solc'],
    ),
    'groth16-key': objectOf<Groth16KeyRecipe>(
        {
            kind: () => 'groth16-key',
            verificationKey: parseName,
            libraries: listOf(parseEvmAddress, 0, 8),
            implementation: parseEvmAddress,
        },
        ['verificationKey'],
    ),
    func: objectOf<FuncRecipe>(
        { kind: () => 'func', func: parseRelease, targets: parseNames(1), includes: parseNames(0) },
        ['func', 'targets'],
    ),
    tolk: objectOf<TolkRecipe>(
        {
            kind: () => 'tolk',
            tolk: parseRelease,
            entrypoint: parseName,
            includes: parseNames(0),
            optimizationLevel: parseOptimizationLevel,
        },
        ['tolk', 'entrypoint'],
    ),
    tact: objectOf<TactRecipe>(
        {
            kind: () => 'tact',
            tact: parseRelease,
            entrypoint: parseName,
            contract: parseIdentifier,
            includes: parseNames(0),
            options: parseTactOptions,
        },
        ['tact', 'entrypoint', 'contract'],
    ),
};

const VERSION_1: Partial<Record<Recipe['kind'], string[]>> = {
    'groth16-solidity': ['kind', 'circuit', 'powersOfTau', 'provingKey', 'source', 'snarkjs', 'solc', 'settings'],
    func: ['kind', 'func', 'targets', 'includes'],
};

export function parseRecipe(field: string, value: unknown, version: 1 | 2): Recipe {
    const kinds = Object.keys(PARSERS) as Recipe['kind'][];
    const kind = kinds.find((each) => each === (Object(value) as { kind?: unknown }).kind);
    if (!kind) {
        throw new InvalidInputError(`${field}.kind`, `must be one of ${kinds.join(', ')}`);
    }
    const recipe = PARSERS[kind](field, value);
    const newer = version === 1 && Object.keys(recipe).find((name) => !VERSION_1[kind]?.includes(name));
    if (newer) {
        throw new InvalidInputError(`${field}.${newer}`, 'needs instructions with "version": 2');
    }
    return recipe;
}
