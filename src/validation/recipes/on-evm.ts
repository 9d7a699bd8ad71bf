import { readFileSync } from 'node:fs';
import type { Artifact, DeploymentProfile } from '../../../wrappers/validation/types';
import { Refuted } from '../../compilers/child/job';
import { builtModule } from '../../compilers/job-runner';
import { MIB } from '../../compilers/limits';
import { MAX_INPUT_BYTES } from '../../input/json';
import type { Groth16KeyRecipe, Groth16SolidityRecipe } from '../model/recipe';
import type { Groth16Task, Rebuilt } from './child/groth16-solidity';
import type { Probe } from './child/probe';
import { holds } from './evm/bytecode';
import { forgeryOf, missingPoints, usesOtherKey } from './evm/key';
import { parseKeys } from './evm/key-file';
import { type EvmContract, readEvmContract } from './evm/node';
import { findGroth16Tools } from './groth16-tools';
import { askNode, downloadAll, inChild, type Run } from './run';

type EvmRecipe = Groth16SolidityRecipe | Groth16KeyRecipe;

const MAX_NAMED = 5;
const OTHER_KEY = 'the code at the address verifies proofs with another key';
const KEY_ONLY = 'use the groth16-key recipe';

/** Needs no file of the project. `implementation` is what the recipe says that a proxy leads to. */
export async function examineCode(run: Run, profile: DeploymentProfile, implementation?: string): Promise<void> {
    await probe(run, await readCode(run, profile, implementation));
}

/** Gives what was not checked. */
export async function checkOnEvm(
    run: Run,
    profile: DeploymentProfile,
    recipe: EvmRecipe,
    artifacts: Artifact[],
): Promise<string[]> {
    const contract = await readCode(run, profile, recipe.implementation);
    const { proxy } = contract;
    const around =
        proxy && !proxy.isFixed ? [`the proxy, which led to ${proxy.implementation} and can be changed`] : [];
    const notChecked = await (recipe.kind === 'groth16-key'
        ? matchKey(run, contract, recipe, artifacts)
        : probeAndRebuild(run, contract, recipe, artifacts));
    return [...notChecked, ...around];
}

async function readCode(run: Run, profile: DeploymentProfile, implementation?: string): Promise<EvmContract> {
    run.begin('code-hash');
    const contract = await askNode(run, (signal) => readEvmContract(profile, run.chains, signal));
    const { proxy } = contract;
    if (proxy && !proxy.isFixed && proxy.implementation !== implementation?.toLowerCase()) {
        const found = `the address is a proxy, whose implementation is now ${proxy.implementation}`;
        throw new Error(`${found}; list that address, or name it as the recipe's implementation in version 2`);
    }
    return contract;
}

/** A failure against the code is tied to the record's hash, and must not stay on a proxy after its code is fixed. */
function flawIn({ proxy, outlivesCode }: EvmContract, flaw: string): Refuted {
    return outlivesCode
        ? new Refuted(`in the proxy's implementation ${proxy?.implementation}, ${flaw}`)
        : new Refuted(flaw, undefined, true);
}

async function probe(run: Run, contract: EvmContract): Promise<Probe[]> {
    const { code } = contract;
    run.begin('flaws');
    const probes = await inChild<Probe[]>(run, builtModule(__dirname, 'child/probe'), code);
    for (const { key, takesAliases } of probes) {
        const alias =
            'the code takes x + r for a public input x, as the template of snarkjs 0.7.0 to 0.7.3 does, so one proof passes for other inputs';
        const flaw = forgeryOf(key) ?? (takesAliases ? alias : null);
        if (flaw) {
            throw flawIn(contract, flaw);
        }
    }
    return probes;
}

/** The two run side by side. What the probe finds always comes first, so the result does not depend on which is quicker. */
async function probeAndRebuild(
    run: Run,
    contract: EvmContract,
    recipe: Groth16SolidityRecipe,
    artifacts: Artifact[],
): Promise<string[]> {
    const unwanted = new AbortController();
    const signal = run.signal ? AbortSignal.any([run.signal, unwanted.signal]) : unwanted.signal;
    const probing = probe(run, contract);
    probing.catch(() => unwanted.abort());
    const rebuilding = rebuild({ ...run, signal }, contract, recipe, artifacts);
    const [probed] = await Promise.allSettled([probing, rebuilding]);
    if (probed.status === 'rejected') {
        run.returnTo('flaws');
    }
    return judgeRebuilt(run, contract, await probing, await rebuilding);
}

async function rebuild(
    run: Run,
    { code }: EvmContract,
    recipe: Groth16SolidityRecipe,
    artifacts: Artifact[],
): Promise<Rebuilt> {
    run.begin('tools');
    const task: Groth16Task = { recipe, tools: findGroth16Tools(recipe, run.project), deployed: code };
    return inChild(run, builtModule(__dirname, 'child/groth16-solidity'), task, await downloadAll(run, artifacts));
}

function judgeRebuilt(run: Run, contract: EvmContract, probes: Probe[], { key, flaw, comparison }: Rebuilt): string[] {
    const isKeyUsed = probes.some((each) => !usesOtherKey(each.key, key));
    if (flaw) {
        // Anyone can list a bad key beside good code.
        throw isKeyUsed || 'notChecked' in comparison ? flawIn(contract, flaw) : new Refuted(flaw);
    }

    run.begin('source');
    // Code may verify a second circuit in a function that is not probed.
    const lacksKey = missingPoints(key, [contract.code]).length > 0;
    if (probes.length > 0 && !isKeyUsed) {
        throw lacksKey ? new Refuted(OTHER_KEY) : new Error(`verifyProof does not use this key; ${KEY_ONLY}`);
    }
    if ('notChecked' in comparison || comparison.step === 'compile') {
        run.begin('compile');
    }
    if ('notChecked' in comparison) {
        return comparison.notChecked;
    }
    if (comparison.isAltered && comparison.step === 'source' && !lacksKey) {
        // The source is the deployed code and has the key, so the edit may be a harmless one.
        throw new Error(`${comparison.problem}; ${KEY_ONLY}`);
    }
    throw comparison.isAltered ? new Refuted(comparison.problem) : new Error(comparison.problem);
}

async function matchKey(
    run: Run,
    contract: EvmContract,
    { libraries = [] }: Groth16KeyRecipe,
    artifacts: Artifact[],
): Promise<string[]> {
    const { code } = contract;
    const probes = await probe(run, contract);
    const limits = { ...run.limits, downloadMiB: MAX_INPUT_BYTES / MIB };
    const [[, file]] = (await downloadAll({ ...run, limits }, artifacts)) as [[string, string]];

    run.begin('key');
    const keys = parseKeys(readFileSync(file));
    const flaw = keys.map(forgeryOf).find(Boolean);
    if (flaw) {
        // Good code holds every point of such a key too, so this is no evidence against the code.
        throw new Refuted(`in the listed key, ${flaw}`);
    }
    const codes = [code];
    for (const library of libraries) {
        if (!holds(code, BigInt(library))) {
            throw new Error(`the code at the address is not linked to ${library}; take it out of the recipe`);
        }
        codes.push(await askNode(run, (signal) => contract.codeAt(library, signal)));
    }
    const missing = [...new Set(keys.flatMap((key) => missingPoints(key, codes)))];
    const withFixedPoints = probes.filter(({ key }) =>
        keys.some((stated) => !usesOtherKey({ ...key, inputs: [] }, { ...stated, inputs: [] })),
    );
    if (probes.length > 0 && withFixedPoints.length === 0 && missing.length > 0) {
        throw new Refuted(OTHER_KEY);
    }
    if (missing.length === 0 && withFixedPoints.some(({ key }) => keys.every((stated) => usesOtherKey(key, stated)))) {
        throw new Error("verifyProof multiplies its inputs by other points than the key's; list the whole key");
    }
    if (missing.length > 0) {
        const names = missing.slice(0, MAX_NAMED).join(', ') + (missing.length > MAX_NAMED ? ' and more' : '');
        throw new Error(
            `the code lacks these points of the key: ${names}. If a linked library holds them, name it in libraries. A key in storage cannot be checked`,
        );
    }
    return ['the code around the key, and how the key was made'];
}
