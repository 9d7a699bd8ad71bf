import { build, createVirtualFileSystem, Logger, LogLevel, stdLibFiles } from '@tact-lang/compiler';
import { Cell } from '@ton/core';
import { readSource } from './func';

const LIBRARY = 'contracts/lib/receiver.tact';

/** Compiles one contract of a file that imports nothing but the receiver library. It writes no file. */
export async function compileTact(entry: string, contract: string, sources = readSource): Promise<Cell> {
    const files = Object.fromEntries([entry, LIBRARY].map((file) => [file, btoa(sources(file))]));
    const project = createVirtualFileSystem('/', files, false);
    const { ok, error } = await build({
        config: { name: 'build', path: entry, output: '.' },
        stdlib: createVirtualFileSystem('@stdlib', stdLibFiles),
        project,
        logger: new Logger(LogLevel.NONE),
    });
    if (!ok) {
        throw new Error(`Tact cannot compile ${entry}: ${error.map(({ message }) => message).join('\n')}`);
    }
    return Cell.fromBoc(project.readFile(project.resolve(`build_${contract}.code.boc`)))[0] as Cell;
}
