import type { Artifact, DeploymentProfile } from '../../../wrappers/validation/types';
import type { Build } from '../../compilers/adapter';
import type { Compiled, CompileTask } from '../../compilers/child/compile';
import { Refuted } from '../../compilers/child/job';
import { whyMatchesOnly } from '../../compilers/examine/grade';
import { COMPILE_JOB } from '../../compilers/job-runner';
import { adapterOf, LANGUAGE_NAMES } from '../../compilers/languages';
import { PACKAGES } from '../../compilers/store/catalog';
import { provide } from '../../compilers/store/install';
import { NOT_CHECKED } from '../model/comments';
import type { FuncRecipe, TactRecipe, TolkRecipe } from '../model/recipe';
import type { TonKeyTask } from './child/ton-key';
import { readTonAccount, requireCodeHash } from './deployed-code';
import { askNode, downloadAll, inChild, type Passed, recipeJob, type Run } from './run';

type TonRecipe = FuncRecipe | TolkRecipe | TactRecipe;

/** What `tact FILE` sets without being asked. */
const TACT_FILE_OPTIONS = { debug: true, external: true };

export async function checkOnTon(
    run: Run,
    profile: DeploymentProfile,
    recipe: TonRecipe,
    artifacts: Artifact[],
): Promise<Passed> {
    run.begin('code-hash');
    const {
        ownHash,
        runs: deployed,
        data,
    } = await askNode(run, (signal) => readTonAccount(profile, run.chains, signal));
    requireCodeHash(profile, ownHash, deployed);

    run.begin('tools');
    const build = buildOf(recipe);
    await provide(run.project, PACKAGES[build.language], build.release);
    const tools = adapterOf(build.language).find(build.release, run.project);
    const files = await downloadAll(run, artifacts);

    run.begin('compile');
    const sources = files.filter(([name]) => name !== recipe.verificationKey);
    const compile = (each: Build) =>
        inChild<Compiled>(run, COMPILE_JOB, { build: each, tools } satisfies CompileTask, sources);
    const isDeployed = (result: Compiled) => 'hash' in result && result.hash === deployed;
    let compiled = await compile(build);
    if (build.language === 'tact' && !isDeployed(compiled)) {
        const asFile = await compile({ ...build, options: { ...TACT_FILE_OPTIONS, ...build.options } });
        compiled = isDeployed(asFile) ? asFile : compiled;
    }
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
    const { verificationKey, entry = 'verify' } = recipe;
    if (verificationKey === undefined) {
        return { notChecked: [NOT_CHECKED.tonKey] };
    }
    run.begin('key');
    const task: TonKeyTask = {
        code: compiled.boc,
        data: data.toBoc().toString('base64'),
        address: profile.address,
        verificationKey,
        entry,
    };
    return { notChecked: await inChild(run, recipeJob('ton-key'), task, files) };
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
