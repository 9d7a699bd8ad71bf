import type { Build, Output, Tools } from '../adapter';
import { adapterOf } from '../languages';
import type { JobContext } from './job';

export interface CompileTask {
    build: Build;
    tools: Tools;
}

/** The code's hash in hex and the sources that were read, or what the compiler said against the sources. */
export type Compiled = ({ hash: string } & Omit<Output, 'code'>) | { error: string };

export async function run({ build, tools }: CompileTask, job: JobContext): Promise<Compiled> {
    const sources = job.artifacts.map((filename) => ({ filename, content: job.readText(filename) }));
    const result = await adapterOf(build.language).compile(tools, build, sources);
    if ('error' in result) {
        return result;
    }
    const { code, ...rest } = result;
    return { hash: code.hash().toString('hex'), ...rest };
}
