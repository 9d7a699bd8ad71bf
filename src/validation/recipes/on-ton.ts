import type { Artifact, DeploymentProfile } from '../../../wrappers/validation/types';
import type { Build } from '../../compilers/adapter';
import type { Compiled, CompileTask } from '../../compilers/child/compile';
import { Refuted } from '../../compilers/child/job';
import { whyMatchesOnly } from '../../compilers/examine/grade';
import { COMPILE_JOB } from '../../compilers/job-runner';
import { adapterOf, LANGUAGE_NAMES } from '../../compilers/languages';
import type { FuncRecipe, TactRecipe, TolkRecipe } from '../model/recipe';
import { readTonCodeHash } from './deployed-code';
import { askNode, downloadAll, inChild, type Run } from './run';

type TonRecipe = FuncRecipe | TolkRecipe | TactRecipe;

/** Gives what was not checked. */
export async function checkOnTon(
    run: Run,
    profile: DeploymentProfile,
    recipe: TonRecipe,
    artifacts: Artifact[],
): Promise<string[]> {
    run.begin('code-hash');
    const deployed = await askNode(run, (signal) => readTonCodeHash(profile, run.chains, signal));

    run.begin('tools');
    const build = buildOf(recipe);
    const tools = adapterOf(build.language).find(build.release, run.project);
    const files = await downloadAll(run, artifacts);

    run.begin('compile');
    const compiled = await inChild<Compiled>(run, COMPILE_JOB, { build, tools } satisfies CompileTask, files);
    if ('error' in compiled) {
        // Builds of one version differ, for one in the instructions that their assemblers know.
        const compiler = `${LANGUAGE_NAMES[build.language]} ${tools.release}`;
        throw new Error(
            `the sources do not compile with ${compiler}; list every file, and name the exact npm build. It said: ${compiled.error}`,
        );
    }
    if (compiled.hash !== deployed) {
        const finding = `the sources compile to code with the hash ${compiled.hash}, and the address runs ${deployed}`;
        throw tools.ifDifferent === undefined ? new Refuted(finding) : new Error(tools.ifDifferent);
    }
    // It refutes nothing, and it shows too little for a success.
    if (compiled.findings.length > 0) {
        throw new Error(whyMatchesOnly(compiled.findings).replaceAll(/\n +/g, ' '));
    }
    return [];
}

function buildOf(recipe: TonRecipe): Build {
    switch (recipe.kind) {
        case 'func':
            return { ...recipe, language: 'func', release: recipe.func };
        case 'tolk':
            return { ...recipe, language: 'tolk', release: recipe.tolk };
        case 'tact':
            return { ...recipe, language: 'tact', release: recipe.tact };
    }
}
