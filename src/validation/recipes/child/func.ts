import { type JobContext, Refuted } from '../../../compilers/child/job';
import { compileFunc } from '../../../compilers/func';
import type { CheckStep } from '../steps';
import type { FuncTask } from './task';

export async function run({ recipe, tools, deployedHash }: FuncTask, job: JobContext<CheckStep>): Promise<void> {
    await job.begin('compile');
    const refute = (message: string, detail?: string) =>
        tools.ifDifferent === undefined ? new Refuted(message, detail) : new Error(tools.ifDifferent);

    const sources = job.artifacts.map((filename) => ({ filename, content: job.readText(filename) }));
    const result = await compileFunc(tools, recipe.targets, sources);
    if ('error' in result) {
        throw refute(`the sources do not compile with FunC ${recipe.func}`, result.error);
    }
    const hash = result.code.hash().toString('hex');
    if (hash !== deployedHash) {
        throw refute(`the sources compile to code with the hash ${hash}, and the address runs ${deployedHash}`);
    }
}
