import type { Build, Tools } from '../adapter';
import { adapterOf } from '../languages';
import type { JobContext } from './job';

export interface CompileTask {
    build: Build;
    tools: Tools;
}

/** The code's hash in hex and the sources that were read, or what the compiler said against the sources. */
export type Compiled = { hash: string; used: string[] } | { error: string };

export async function run({ build, tools }: CompileTask, job: JobContext): Promise<Compiled> {
    const sources = job.artifacts.map((filename) => ({ filename, content: job.readText(filename) }));
    const result = await adapterOf(build.language).compile(tools, build, sources);
    return 'error' in result ? result : { hash: result.code.hash().toString('hex'), used: result.used };
}
