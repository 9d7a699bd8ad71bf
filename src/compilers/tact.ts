import type * as Tact from '@tact-lang/compiler';
import { Cell } from '@ton/core';
import { createRequire } from 'node:module';
import type { Adapter, Build } from './adapter';
import { findExactly } from './installed';

export const tact: Adapter<Build & { language: 'tact' }> = {
    find: (release, project) => findExactly('@tact-lang/compiler', release, project),

    async compile({ folder }, { entrypoint, contract, options }, sources) {
        const { run, Logger, LogLevel } = createRequire(__filename)(folder) as typeof Tact;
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
        const { ok, error } = await run({ config: { projects }, files, logger: new Logger(LogLevel.NONE) });
        if (!ok) {
            // It is declared as an array, but is an object with an array's keys.
            const messages = Object.values(error).map(({ message }) => message);
            return { error: messages.join('\n') };
        }
        const built = files[`out/built_${contract}.pkg`];
        if (built === undefined) {
            return { error: `the sources have no contract named ${contract}` };
        }
        const { code, sources: read = {} } = JSON.parse(
            Buffer.from(built, 'base64').toString(),
        ) as Tact.PackageFileFormat;
        return { code: Cell.fromBase64(code), used: Object.keys(read).map((file) => file.slice(root.length + 1)) };
    },
};
