import type * as FuncJs from '@ton-community/func-js';
import { Cell } from '@ton/core';
import type { FuncTask, JobContext } from '../../../compilers/child/job';
import { messageOf, Refuted } from '../steps';

export async function checkFunc({ recipe, tools, deployedHash }: FuncTask, job: JobContext): Promise<void> {
    await job.begin('compile');
    const refute = (message: string, detail?: string) =>
        tools.ifDifferent === undefined ? new Refuted(message, detail) : new Error(tools.ifDifferent);

    const { FuncCompiler } = job.load<typeof FuncJs>(tools.funcJs);
    const compiler = new FuncCompiler(job.load<{ object: unknown }>(tools.bin).object);
    // The compiler has no file system, and these are all that it can include.
    const sources = job.artifacts.map((filename) => ({ filename, content: job.readText(filename) }));
    const result = await compiler.compileFunc({ targets: recipe.targets, sources }).catch((error: unknown) => {
        throw new Error(`the FunC compiler crashed: ${messageOf(error)}`);
    });
    if (result.status === 'error') {
        throw refute(`the sources do not compile with FunC ${recipe.func}`, result.message);
    }
    const hash = Cell.fromBase64(result.codeBoc).hash().toString('hex');
    if (hash !== deployedHash) {
        throw refute(`the sources compile to code with the hash ${hash}, and the address runs ${deployedHash}`);
    }
}
