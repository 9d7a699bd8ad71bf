import path from 'node:path';
import { checkObject } from '../../../wrappers/common/checks';
import type { Artifact, DeploymentProfile } from '../../../wrappers/validation/types';
import { type Job, messageOf, Refuted } from '../../compilers/child/job';
import { download } from '../../compilers/download';
import { findFuncTools } from '../../compilers/func';
import { builtModule, inJobFolder, runJob } from '../../compilers/job-runner';
import { type CheckLimits, checkLimits, MIB, withDeadline } from '../../compilers/limits';
import { isPublicIp } from '../../input/host';
import { printable } from '../../input/printable';
import { successComment } from '../model/comments';
import { parseInstructions, type Recipe, recipeArtifacts } from '../model/instructions';
import type { Task } from './child/task';
import { type Chains, checkChains, readEvmCode, readTonCodeHash } from './deployed-code';
import { findGroth16Tools } from './groth16-tools';
import { type CheckStep, STEPS } from './steps';

export interface CheckOptions {
    /** The nodes that you trust, by CAIP-2 id, such as `{ 'eip155:1': url, 'tvm:-239': tonClient }`. */
    chains: Chains;
    /** The folder from which the tools are looked for, as Node would. The working directory if left out. */
    project?: string;
    /** Also download from loopback and private addresses. Whoever wrote the record chooses them, so it is off. */
    allowPrivate?: boolean;
    limits?: Partial<CheckLimits>;
    /** Called as each step begins. */
    onStep?: (step: CheckStep, description: string) => void;
    /** Ends the check, which then could not run. */
    signal?: AbortSignal;
}

/** A `comment` is what to log, and is the same for everyone who runs the check. What could not run is never logged. */
export type CheckResult =
    | { outcome: 'success'; comment: string }
    | { outcome: 'failure'; step: CheckStep; comment: string; detail?: string }
    | { outcome: 'could-not-run'; step: CheckStep; reason: string };

type Run = Omit<CheckOptions, 'onStep'> & { limits: CheckLimits; begin: (step: CheckStep) => void };

const NODE_TIMEOUT_MS = 60_000;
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
    const begin = (next: CheckStep) => {
        step = next;
        options.onStep?.(next, STEPS[next]);
    };
    try {
        const { kind } = await runSteps(profile, { ...checked, begin });
        return { outcome: 'success', comment: successComment(kind) };
    } catch (error) {
        if (!(error instanceof Refuted)) {
            return { outcome: 'could-not-run', step, reason: printable(messageOf(error), MAX_EXPLANATION_LENGTH) };
        }
        const detail = error.detail && printable(error.detail.trim(), MAX_EXPLANATION_LENGTH);
        return { outcome: 'failure', step, comment: `Step ${step} failed: ${error.message}.`, detail };
    }
}

export function checkedOptions(options: CheckOptions): CheckOptions & { limits: CheckLimits } {
    checkObject('options', options);
    return { ...options, chains: checkChains(options.chains), limits: checkLimits(options.limits) };
}

async function runSteps(profile: DeploymentProfile, run: Run): Promise<Recipe> {
    const { begin, limits } = run;
    begin('instructions');
    const { recipe } = parseInstructions(profile.instructions);
    if (!recipe) {
        throw new Error('the instructions have no recipe, so their steps must be followed by hand');
    }
    const artifacts = recipeArtifacts(recipe).map((name) => listedOnce(name, profile.artifacts));
    const task = await prepareTask(profile, recipe, run);

    await inJobFolder(async (folder) => {
        begin('artifacts');
        const files = await downloadAll(artifacts, folder, run);
        const job = {
            module: builtModule(__dirname, `child/${recipe.kind}`),
            task,
            files,
            memoryBytes: limits.memoryMiB * MIB,
        };
        const problem = `the tools took more than ${limits.runMs / 1000} s`;
        await withDeadline({ ms: limits.runMs, problem, outer: run.signal }, (signal) =>
            runJob(job, { folder, signal, begin }),
        );
    });
    return recipe;
}

function listedOnce(name: string, artifacts: Artifact[]): Artifact {
    const [artifact, ...others] = artifacts.filter((listed) => listed.name === name);
    if (!artifact || others.length > 0) {
        throw new Error(`the recipe needs ${name}, which the record ${artifact ? 'lists twice' : 'does not list'}`);
    }
    return artifact;
}

/** All that can go wrong quickly, before any download. */
async function prepareTask(profile: DeploymentProfile, recipe: Recipe, run: Run): Promise<Task> {
    const { begin, chains, project = process.cwd() } = run;
    begin('code-hash');
    const read = recipe.kind === 'func' ? readTonCodeHash : readEvmCode;
    const deadline = { ms: NODE_TIMEOUT_MS, problem: 'the node did not answer in time', outer: run.signal };
    const deployed = await withDeadline(deadline, (signal) => read(profile, chains, signal));

    begin('tools');
    return recipe.kind === 'func'
        ? { recipe, tools: findFuncTools(recipe.func, project), deployedHash: deployed }
        : { recipe, tools: findGroth16Tools(recipe, project), deployedCode: deployed };
}

function downloadAll(artifacts: Artifact[], folder: string, run: Run): Promise<Job['files']> {
    const { downloadMiB, downloadMs } = run.limits;
    const mayConnectTo = run.allowPrivate === true ? () => true : isPublicIp;
    const problem = `the downloads took more than ${downloadMs / 1000} s`;
    return withDeadline({ ms: downloadMs, problem, outer: run.signal }, async (signal) => {
        const files: Job['files'] = [];
        let maxBytes = downloadMiB * MIB;
        for (const [index, artifact] of artifacts.entries()) {
            // By number, so that no name from a record reaches the file system.
            const file = path.join(folder, `artifact-${index}`);
            maxBytes -= await download(artifact, file, { maxBytes, mayConnectTo, signal }).catch((error: unknown) => {
                throw new Error(`${artifact.name}: ${messageOf(error)}`);
            });
            files.push([artifact.name, file]);
        }
        return files;
    });
}
