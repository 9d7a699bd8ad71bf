import type * as Tact from '@tact-lang/compiler';
import { Cell } from '@ton/core';
import { createRequire } from 'node:module';
import type { Adapter, Build } from './adapter';
import { findExactly } from './installed';
import { TON_PACKAGES } from './packages';

export const tact: Adapter<Build & { language: 'tact' }> = {
    find: (release, project) => findExactly(TON_PACKAGES.tact, release, project),

    libraryFolders: ['dist/stdlib/stdlib/libs', 'dist/stdlib/stdlib/std/internal', 'stdlib/libs', 'stdlib/std'],

    async compile({ folder }, { entrypoint, contract, options }, sources) {
        // `dump` puts a source's path from the working directory into the code, so the sources must seem to lie there.
        const root = process
            .cwd()
            .replaceAll('\\', '/')
            .replace(/^[^/]*\//, '');
        // It reads its sources from this table, in base64, and writes what it builds into it.
        const files = Object.fromEntries(
            sources.map(({ filename, content }) => [`${root}/${filename}`, Buffer.from(content).toString('base64')]),
        );
        const projects = [{ name: 'built', path: `${root}/${entrypoint}`, output: 'out', options }];
        const error = await runTact(folder, { config: { projects }, files });
        if (error !== null) {
            return { error };
        }
        const written = (name: RegExp) =>
            Object.entries(files)
                .filter(([file]) => file.startsWith('out/built_') && name.test(file))
                .map(([, base64]) => Buffer.from(base64, 'base64').toString());
        const packages = written(/\.pkg$/).map((text) => JSON.parse(text) as Tact.PackageFileFormat);
        const built = packages.find(({ name }) => name === (contract ?? name));
        if (!built) {
            return { error: `the sources have no contract${contract ? ` named ${contract}` : ''}` };
        }
        return {
            code: Cell.fromBase64(built.code),
            used: Object.keys(built.sources ?? {}).map((file) => file.slice(root.length + 1)),
            // Older releases also write a disassembly.
            fift: written(/(?<!\.rev)\.fif$/),
            func: written(/\.fc$/),
            results: packages.map(({ name, code, abi, init }) => ({ name, code, abi, init })),
        };
    },
};

/** Gives what the compiler said against the sources, or `null`. */
async function runTact(folder: string, input: Parameters<typeof Tact.run>[0]): Promise<string | null> {
    const { run, Logger, LogLevel } = createRequire(__filename)(folder) as typeof Tact;
    // Up to 1.4.0 it has no Logger, tells its errors only to the logger, with their stacks, and gives a boolean.
    const logged: string[] = [];
    const logger = LogLevel ? new Logger(LogLevel.NONE) : { log() {}, error: (line: string) => logged.push(line) };
    const result = (await run({ ...input, logger: logger as Tact.Logger })) as
        Awaited<ReturnType<typeof run>> | boolean;
    if (typeof result === 'boolean') {
        return result ? null : logged.join('\n').replace(/\n {4}at .*/g, '');
    }
    // It is declared as an array, but is an object with an array's keys.
    const messages = Object.values(result.error).map(({ message }) => message);
    return result.ok ? null : messages.join('\n');
}
