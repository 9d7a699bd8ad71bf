// What a tool needs to do a check. It is data, and names the deployment's artifacts.

/** What a tool needs to do the check. */
export type Recipe =
    Groth16SolidityRecipe | PlonkSolidityRecipe | Groth16KeyRecipe | FuncRecipe | TolkRecipe | TactRecipe;
export type SolidityRecipe = Groth16SolidityRecipe | PlonkSolidityRecipe;
export type EvmRecipe = SolidityRecipe | Groth16KeyRecipe;

/** How a circuit's source gives its `.r1cs` file. From version 3. */
export interface CircomBuild {
    /** The npm version of `circom2`. */
    release: string;
    /** The artifact with the main component. An artifact's name is its path. */
    main: string;
    /** The artifacts that it includes. One that ends in `.json` holds many, as texts by their paths. */
    includes?: string[];
    /** The folders that circom is given with `-l`. */
    libraries?: string[];
    /** circom's `--O0`, `--O1` or `--O2`. */
    optimization: number;
}

/** From version 3: a verifier on TON and its Groth16 key on BLS12-381. */
export interface TonKey {
    /** The artifact that is the key, as snarkjs's JSON. */
    verificationKey?: string;
    /** The get method that takes a proof. `verify` if left out. */
    entry?: string;
}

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
    circom?: CircomBuild;
}

/** The keys of PLONK and FFLONK follow from the circuit and the powers of tau alone. From version 3. */
export interface PlonkSolidityRecipe extends Omit<Groth16SolidityRecipe, 'kind' | 'provingKey'> {
    kind: 'plonk-solidity' | 'fflonk-solidity';
}

/** Shows only that a verification key is in the deployed code. From version 2. */
export interface Groth16KeyRecipe {
    kind: 'groth16-key';
    /** The artifact that is the key: the JSON of snarkjs or gnark, a list of those, or gnark's binary file. */
    verificationKey: string;
    /** The addresses of linked libraries that hold a part of it. */
    libraries?: string[];
    implementation?: string;
    /** From version 3: the signature of the function that callers use, such as `verify(bytes,uint256[2])`. */
    entry?: string;
    /** From version 3, for a verifier that is given its key: the call that reads the key from another contract. */
    keyFrom?: { address: string; data: string };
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

export interface FuncRecipe extends TonKey {
    kind: 'func';
    /** The npm version of `@ton-community/func-js-bin`, such as `0.4.6` or `0.4.6-wasmfix.0`. */
    func: string;
    /** The artifacts that the compiler is given, in order. An artifact's name is its path. */
    targets: string[];
    /** The artifacts that those include. */
    includes?: string[];
}

/** From version 2. */
export interface TolkRecipe extends TonKey {
    kind: 'tolk';
    /** The npm version of `@ton/tolk-js`. */
    tolk: string;
    entrypoint: string;
    includes?: string[];
    optimizationLevel?: number;
}

/** From version 2. */
export interface TactRecipe extends TonKey {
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
    const named = (...names: (string | undefined)[]) => [...new Set(names.filter((name) => name !== undefined))];
    const { includes = [] } = recipe;
    if (!runsOnEvm(recipe)) {
        return named(
            ...(recipe.kind === 'func' ? recipe.targets : [recipe.entrypoint]),
            ...includes,
            recipe.verificationKey,
        );
    }
    const { circuit, powersOfTau, source, circom } = recipe;
    const provingKey = recipe.kind === 'groth16-solidity' ? recipe.provingKey : undefined;
    return named(circuit, powersOfTau, provingKey, source, ...includes, circom?.main, ...(circom?.includes ?? []));
}

export function runsOnEvm(recipe: Recipe): recipe is EvmRecipe {
    return recipe.kind === 'groth16-key' || recipe.kind.endsWith('-solidity');
}
