// The recipes that rebuild a Solidity verifier from a circuit.
import type { Artifact } from '../../../wrappers/validation/types';
import { Refuted } from '../../compilers/child/job';
import { NOT_CHECKED } from '../model/comments';
import type { SolidityRecipe } from '../model/recipe';
import type { CircomTask } from './child/circom';
import type { Rebuilt, RebuildTask } from './child/rebuild';
import { holds } from './evm/bytecode';
import { missingPoints } from './evm/key';
import type { EvmContract } from './evm/node';
import { openAfter, OTHER_KEY, type Probed } from './flaws';
import { findCircuitTools, provideCircuitTools } from './circuit-tools';
import { downloadAll, inChild, recipeJob, type Run } from './run';

const KEY_ONLY = 'use the groth16-key recipe';

export async function rebuild(
    run: Run,
    { code }: EvmContract,
    recipe: SolidityRecipe,
    artifacts: Artifact[],
): Promise<Rebuilt> {
    run.begin('tools');
    await provideCircuitTools(recipe, run.project);
    const tools = findCircuitTools(recipe, run.project);
    const files = await downloadAll(run, artifacts);
    if (recipe.circom) {
        run.begin('circuit');
        await inChild(
            run,
            recipeJob('circom'),
            { ...recipe.circom, folder: tools.circom, circuit: recipe.circuit } satisfies CircomTask,
            files,
        );
    }
    return inChild(run, recipeJob('rebuild'), { recipe, tools, deployed: code } satisfies RebuildTask, files);
}

/** Gives what was not checked. */
export function judgeRebuilt(
    run: Run,
    { code }: EvmContract,
    { entries, uses, doubt, accuse }: Probed,
    { key, flaw, comparison }: Rebuilt,
): string[] {
    const isGroth16 = 'delta' in key;
    const users = isGroth16
        ? uses.filter((use) => use.isOf(key)).map(({ entry }) => entry)
        : entries.filter(({ calls }) =>
              calls.some(({ pairings }) => pairings.flat().some(({ g2 }) => g2.join() === key.tau.join())),
          );
    if (flaw) {
        // Anyone can list a bad key beside good code.
        throw users.length > 0 || 'notChecked' in comparison ? accuse(flaw, users[0]) : new Refuted(flaw);
    }

    run.begin('source');
    // Code may verify a second circuit in a function that is not probed.
    const lacksKey = isGroth16
        ? missingPoints(key, [code]).length > 0
        : !key.numbers.every((each) => holds(code, BigInt(each)));
    if (entries.length > 0 && users.length === 0) {
        throw lacksKey && (uses.length > 0 || !isGroth16)
            ? new Refuted(OTHER_KEY)
            : new Error(doubt ?? `the address was not seen to verify with this key; ${KEY_ONLY}`);
    }
    if ('notChecked' in comparison || comparison.step === 'compile') {
        run.begin('compile');
    }
    if (!('notChecked' in comparison)) {
        if (comparison.isAltered && comparison.step === 'source' && !lacksKey) {
            // The source is the deployed code and has the key, so the edit may be a harmless one.
            throw new Error(`${comparison.problem}; ${KEY_ONLY}`);
        }
        throw comparison.isAltered ? new Refuted(comparison.problem) : new Error(comparison.problem);
    }
    if (doubt) {
        run.returnTo('flaws');
        throw new Error(doubt);
    }
    return [
        ...(users.length === 0 ? [NOT_CHECKED.run] : []),
        ...comparison.notChecked,
        ...openAfter(users),
        ...(entries.some((entry) => !users.includes(entry)) ? ['the other keys with which it verifies'] : []),
        // A PLONK proof is bound to the number that was sent, so only its prover can choose x + r.
        ...(users.some(({ takesAliases }) => takesAliases)
            ? ['that inputs are below r, which it leaves to its caller']
            : []),
    ];
}
