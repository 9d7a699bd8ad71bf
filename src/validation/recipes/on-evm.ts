import type { Artifact, DeploymentProfile } from '../../../wrappers/validation/types';
import { Refuted } from '../../compilers/child/job';
import type { EvmRecipe, SolidityRecipe } from '../model/recipe';
import { type EvmContract, readEvmContract, requireListedCode } from './evm/node';
import { entryOf, probe } from './flaws';
import { matchKey } from './match-key';
import { judgeRebuilt, rebuild } from './rebuild';
import type { Passed, Run } from './run';

/** Needs no file of the project. */
export async function examineCode(run: Run, profile: DeploymentProfile, recipe?: EvmRecipe): Promise<void> {
    await probe(run, profile, await readCode(run, profile, recipe), recipe);
}

export async function checkOnEvm(
    run: Run,
    profile: DeploymentProfile,
    recipe: EvmRecipe,
    artifacts: Artifact[],
): Promise<Passed> {
    const contract = await readCode(run, profile, recipe);
    const { route, implementation } = contract;
    // Verdicts tell contracts apart by this field, so it must be true on any route.
    if ((recipe.implementation?.toLowerCase() ?? (route === 'proxy' ? null : implementation)) !== implementation) {
        await probe(run, profile, contract, recipe);
        run.returnTo('code-hash');
        const found = `the address's implementation is now ${implementation}`;
        throw new Error(`${found}; list that address, or name it as the recipe's implementation in version 2`);
    }
    const { notChecked, powersOfTau }: Passed =
        recipe.kind === 'groth16-key'
            ? {
                  notChecked: await matchKey(
                      run,
                      contract,
                      recipe,
                      artifacts,
                      await probe(run, profile, contract, recipe),
                  ),
              }
            : await probeAndRebuild(run, profile, contract, recipe, artifacts);
    const around = route === 'proxy' ? [`the proxy, which led to ${implementation} and can be changed`] : [];
    return { notChecked: [...notChecked, ...around], isClone: route === 'clone', powersOfTau };
}

async function readCode(run: Run, profile: DeploymentProfile, recipe?: EvmRecipe): Promise<EvmContract> {
    run.begin('code-hash');
    const contract = await readEvmContract(run, profile, entryOf(recipe));
    const named = recipe?.implementation?.toLowerCase();
    if (contract.route === 'proxy' && named !== undefined && !(named in contract.codes)) {
        throw new Refuted(`the proxy leads to ${contract.implementation}, and the recipe names ${named}`);
    }
    requireListedCode(profile, contract);
    return contract;
}

/** The two run side by side. What the probe finds always comes first, so the result does not depend on which is quicker. */
async function probeAndRebuild(
    run: Run,
    profile: DeploymentProfile,
    contract: EvmContract,
    recipe: SolidityRecipe,
    artifacts: Artifact[],
): Promise<Passed> {
    const unwanted = new AbortController();
    const signal = run.signal ? AbortSignal.any([run.signal, unwanted.signal]) : unwanted.signal;
    const probing = probe(run, profile, contract, recipe);
    probing.catch(() => unwanted.abort());
    const rebuilding = rebuild({ ...run, signal }, contract, recipe, artifacts);
    const [probed] = await Promise.allSettled([probing, rebuilding]);
    if (probed.status === 'rejected') {
        run.returnTo('flaws');
    }
    return {
        notChecked: judgeRebuilt(run, contract, await probing, await rebuilding),
        powersOfTau: (await rebuilding).powersOfTau,
    };
}
