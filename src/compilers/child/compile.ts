import type { Build, Output, Tools } from '../adapter';
import { examine } from '../examine/examine';
import type { Examination } from '../examine/grade';
import { loadDecoder } from '../examine/opcodes';
import { adapterOf, libraryOf } from '../languages';
import type { JobContext } from './job';

export interface CompileTask {
    build: Build;
    tools: Tools;
}

/** The code's hash in hex, its BoC in base64 and its examination; or what the compiler said against the sources. */
export type Compiled =
    ({ hash: string; boc: string } & Examination & Pick<Output, 'used' | 'results'>) | { error: string };

export async function run({ build, tools }: CompileTask, job: JobContext): Promise<Compiled> {
    const sources = job.artifacts.map((filename) => ({ filename, content: job.readText(filename) }));
    const compiling = adapterOf(build.language).compile(tools, build, sources);
    // Other threads are busy with the compiler's WebAssembly just now, so this takes no time of its own.
    if (sources.some(({ content }) => content.includes('@addop'))) {
        loadDecoder();
    }
    const result = await compiling;
    if ('error' in result) {
        return result;
    }
    const { code, used, results } = result;
    const examination = examine(build, sources, result, libraryOf(build.language, tools));
    return { hash: code.hash().toString('hex'), boc: code.toBoc().toString('base64'), used, results, ...examination };
}
