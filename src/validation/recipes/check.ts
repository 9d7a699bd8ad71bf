import { checkObject } from '../../../wrappers/common/checks';
import type { Artifact, DeploymentProfile } from '../../../wrappers/validation/types';
import { messageOf, Refuted } from '../../compilers/child/job';
import { inJobFolder } from '../../compilers/job-runner';
import { type CheckLimits, checkLimits } from '../../compilers/limits';
import { printable } from '../../input/printable';
import { type Against, failureComment, IS_CLONE, successComment } from '../model/comments';
import { comparableChain } from '../model/foreign-address';
import { parseInstructions } from '../model/instructions';
import { type Recipe, recipeArtifacts, runsOnEvm } from '../model/recipe';
import { checkChains } from './deployed-code';
import { checkOnEvm, examineCode } from './on-evm';
import { checkOnTon } from './on-ton';
import type { CheckOptions } from './options';
import type { Run } from './run';
import { type CheckStep, STEPS } from './steps';

/** A `comment` is what to log, and is the same for everyone who runs the check. What could not run is never logged. */
export type CheckResult =
    | { outcome: 'success'; comment: string; powersOfTau?: string }
    | { outcome: 'failure'; step: CheckStep; against: Against; comment: string; detail?: string }
    | { outcome: 'could-not-run'; step: CheckStep; reason: string };

const MAX_EXPLANATION_LENGTH = 1000;

/**
 * Runs a deployment's recipe. It rejects only for wrong options: whatever the record holds, there is a result.
 *
 * @example
 * const result = await checkDeployment(deployment.profile, { chains: { 'eip155:1': rpcUrl } });
 */
export async function checkDeployment(profile: DeploymentProfile, options: CheckOptions): Promise<CheckResult> {
    checkObject('profile', profile);
    const checked = checkedOptions(options);
    let step: CheckStep = 'instructions';
    const returnTo = (earlier: CheckStep) => void (step = earlier);
    const begin = (next: CheckStep) => {
        step = next;
        options.onStep?.(next, STEPS[next]);
    };
    try {
        const { project = process.cwd() } = checked;
        return {
            outcome: 'success',
            ...(await inJobFolder((folder) => runSteps(profile, { ...checked, project, folder, begin, returnTo }))),
        };
    } catch (error) {
        if (!(error instanceof Refuted)) {
            return { outcome: 'could-not-run', step, reason: printable(messageOf(error), MAX_EXPLANATION_LENGTH) };
        }
        const detail = error.detail && printable(error.detail.trim(), MAX_EXPLANATION_LENGTH);
        const against = error.isInCode ? 'code' : 'listing';
        return { outcome: 'failure', step, against, comment: failureComment(step, error.message, against), detail };
    }
}

export function checkedOptions(options: CheckOptions): CheckOptions & { limits: CheckLimits } {
    checkObject('options', options);
    return { ...options, chains: checkChains(options.chains), limits: checkLimits(options.limits) };
}

async function runSteps(profile: DeploymentProfile, run: Run): Promise<{ comment: string; powersOfTau?: string }> {
    run.begin('instructions');
    let recipe, version, artifacts;
    try {
        ({ recipe, version } = parseInstructions(profile.instructions));
        if (!recipe) {
            throw new Error('the instructions have no recipe, so their steps must be followed by hand');
        }
        if (!runsOnEvm(recipe) && comparableChain(profile.chain).startsWith('eip155:')) {
            throw new Error(`a ${recipe.kind} recipe is for TON, and the deployment is on an EVM chain`);
        }
        artifacts = recipeArtifacts(recipe).map((name) => listedOnce(name, profile.artifacts));
    } catch (error) {
        await refuteFlawedCode(run, profile, recipe);
        throw error;
    }
    const { notChecked, isClone, powersOfTau } = await (runsOnEvm(recipe)
        ? checkOnEvm(run, profile, recipe, artifacts)
        : checkOnTon(run, profile, recipe, artifacts));
    // Earlier releases, which run versions 1 and 2, must reach the same comment.
    const ceremony = powersOfTau && version > 2 ? [`The powers of tau are ${powersOfTau}.`] : [];
    const comment = successComment(recipe.kind, notChecked, [...(isClone ? [IS_CLONE] : []), ...ceremony]);
    return { comment, ...(powersOfTau && { powersOfTau }) };
}

/** A project must not hide a flaw that its code shows by publishing nothing that can be run. */
async function refuteFlawedCode(run: Run, profile: DeploymentProfile, recipe?: Recipe): Promise<void> {
    await examineCode({ ...run, begin() {} }, profile, recipe && runsOnEvm(recipe) ? recipe : undefined).catch(
        (error: unknown) => {
            if (error instanceof Refuted && error.isInCode) {
                run.begin('flaws');
                throw error;
            }
        },
    );
}

function listedOnce(name: string, artifacts: Artifact[]): Artifact {
    const [artifact, ...others] = artifacts.filter((listed) => listed.name === name);
    if (!artifact || others.length > 0) {
        throw new Error(`the recipe needs ${name}, which the record ${artifact ? 'lists twice' : 'does not list'}`);
    }
    return artifact;
}
