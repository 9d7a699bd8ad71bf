import { Cell } from '@ton/core';
import type * as TolkJs from '@ton/tolk-js';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Adapter, Build } from './adapter';
import { findExactly } from './installed';
import { TON_PACKAGES } from './packages';

export const tolk: Adapter<Build & { language: 'tolk' }> = {
    find: (release, project) => findExactly(TON_PACKAGES.tolk, release, project),

    libraryFolders: ['dist/tolk-stdlib'],

    async compile({ folder }, { entrypoint, optimizationLevel, importMappings }, sources) {
        const { runTolkCompiler } = createRequire(__filename)(folder) as typeof TolkJs;
        const contents = new Map(sources.map(({ filename, content }) => [filename, content]));
        // An import of `@lib/x` means the source of that name.
        const aliases = sources.flatMap(({ filename }) => /^@[^/]+/.exec(filename) ?? []);
        const used: string[] = [];
        const result = await runTolkCompiler({
            entrypointFileName: entrypoint,
            optimizationLevel,
            pathMappings: { ...Object.fromEntries(aliases.map((alias) => [alias, alias])), ...importMappings },
            fsReadCallback(filename) {
                const content = contents.get(path.posix.normalize(filename));
                if (content === undefined) {
                    throw new Error(`${filename} is not among the sources`);
                }
                used.push(path.posix.normalize(filename));
                return content;
            },
        });
        return result.status === 'error'
            ? { error: result.message }
            : { code: Cell.fromBase64(result.codeBoc64), used, fift: [result.fiftCode] };
    },
};
