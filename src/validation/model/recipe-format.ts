// Reading a recipe from JSON.
import { checkBoolean, checkUint } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { ValidationLimit } from '../../../wrappers/validation/constants';
import { parseIdentifier, parseOptimizationLevel, parseRelease, parseTactOptions } from '../../compilers/settings';
import { checkInRange } from '../../input/range';
import { listOf, objectOf, type Parser, tableOf, textLike } from '../../input/shapes';
import type {
    CircomBuild,
    FuncRecipe,
    Groth16KeyRecipe,
    Groth16SolidityRecipe,
    PlonkSolidityRecipe,
    Recipe,
    SolcSettings,
    TactRecipe,
    TolkRecipe,
} from './recipe';

/** It cannot leave the folder that it starts from. */
export const RELATIVE_PATH = /^@?\w[\w.-]*(\/@?\w[\w.-]*)*$/;

const parseName = textLike(
    RELATIVE_PATH,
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

const TON_KEY = { verificationKey: parseName, entry: textLike(/^[!-~]+$/, "must be a get method's name") };
const SOLIDITY = {
    source: parseName,
    snarkjs: parseRelease,
    solc: parseRelease,
    settings: parseSettings,
    includes: parseNames(0),
    contract: parseIdentifier,
    keySnarkjs: parseRelease,
    implementation: parseEvmAddress,
    circom: objectOf<CircomBuild>(
        {
            release: parseRelease,
            main: parseName,
            includes: parseNames(0),
            libraries: parseNames(0),
            optimization: (field, level) => checkInRange(field, level, 0, 2),
        },
        ['release', 'main', 'optimization'],
    ),
};
const plonkParser = (kind: PlonkSolidityRecipe['kind']) =>
    objectOf<PlonkSolidityRecipe>({ kind: () => kind, circuit: parseName, powersOfTau: parseName, ...SOLIDITY }, [
        'circuit',
        'powersOfTau',
        'source',
        'snarkjs',
        'solc',
    ]);

// The order of the fields is that of the text on the chain, which gives a listing its key. New ones go last.
const PARSERS: Record<Recipe['kind'], Parser<Recipe>> = {
    'groth16-solidity': objectOf<Groth16SolidityRecipe>(
        {
            kind: () => 'groth16-solidity',
            circuit: parseName,
            powersOfTau: parseName,
            provingKey: parseName,
            ...SOLIDITY,
        },
        ['circuit', 'powersOfTau', 'provingKey', 'source', 'snarkjs', 'solc'],
    ),
    'plonk-solidity': plonkParser('plonk-solidity'),
    'fflonk-solidity': plonkParser('fflonk-solidity'),
    'groth16-key': objectOf<Groth16KeyRecipe>(
        {
            kind: () => 'groth16-key',
            verificationKey: parseName,
            libraries: listOf(parseEvmAddress, 0, 8),
            implementation: parseEvmAddress,
            entry: textLike(
                /^[\w$]+\([\w[\](),]+\)$/,
                'must be a signature with no spaces, such as "verify(bytes,uint256[2])"',
                300,
            ),
            keyFrom: objectOf<{ address: string; data: string }>(
                {
                    address: parseEvmAddress,
                    data: textLike(/^0x([0-9a-f]{2}){4,}$/i, 'must be calldata: 0x and hex digits', 1000),
                },
                ['address', 'data'],
            ),
        },
        ['verificationKey'],
    ),
    func: objectOf<FuncRecipe>(
        { kind: () => 'func', func: parseRelease, targets: parseNames(1), includes: parseNames(0), ...TON_KEY },
        ['func', 'targets'],
    ),
    tolk: objectOf<TolkRecipe>(
        {
            kind: () => 'tolk',
            tolk: parseRelease,
            entrypoint: parseName,
            includes: parseNames(0),
            optimizationLevel: parseOptimizationLevel,
            ...TON_KEY,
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
            ...TON_KEY,
        },
        ['tact', 'entrypoint', 'contract'],
    ),
};

const VERSION_1: Partial<Record<Recipe['kind'], string[]>> = {
    'groth16-solidity': ['kind', 'circuit', 'powersOfTau', 'provingKey', 'source', 'snarkjs', 'solc', 'settings'],
    func: ['kind', 'func', 'targets', 'includes'],
};

/** The first version of instructions in which a recipe could have this field. */
export function versionWith({ kind }: Recipe, field: string): 1 | 2 | 3 {
    const isNewKey = field === 'verificationKey' && kind !== 'groth16-key';
    if (kind.includes('lonk') || isNewKey || ['circom', 'entry', 'keyFrom'].includes(field)) {
        return 3;
    }
    return VERSION_1[kind]?.includes(field) ? 1 : 2;
}

export function parseRecipe(field: string, value: unknown, version: number): Recipe {
    const kinds = Object.keys(PARSERS) as Recipe['kind'][];
    const kind = kinds.find((each) => each === (Object(value) as { kind?: unknown }).kind);
    if (!kind) {
        throw new InvalidInputError(`${field}.kind`, `must be one of ${kinds.join(', ')}`);
    }
    const recipe = PARSERS[kind](field, value);
    const newer = Object.keys(recipe).find((name) => versionWith(recipe, name) > version);
    if (newer) {
        throw new InvalidInputError(
            `${field}.${newer}`,
            `needs instructions with "version": ${versionWith(recipe, newer)}`,
        );
    }
    if ('entry' in recipe && recipe.verificationKey === undefined) {
        throw new InvalidInputError(`${field}.entry`, 'needs a verificationKey');
    }
    return recipe;
}
