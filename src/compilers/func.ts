import type * as FuncJs from '@ton-community/func-js';
import { Cell } from '@ton/core';
import { createRequire } from 'node:module';
import type { Adapter, Build } from './adapter';
import { messageOf } from './child/job';
import { aliasSpec, findInstalled, findRelease, installAdvice, ownRelease } from './installed';
import { FUNC_DRIVER, PACKAGES } from './store/catalog';

const FUNC_JS = FUNC_DRIVER.name;
/** The compiler itself. Its releases have FunC's numbers. */
const FUNC_BIN = PACKAGES.func;

export const func: Adapter<Build & { language: 'func' }> = {
    /** Failing the stated release, another build of it will do, such as 0.4.6-wasmfix.0 for 0.4.6, but only to confirm. */
    find(release, project) {
        const own = findInstalled(project, FUNC_JS);
        const usual = ownRelease(project, FUNC_BIN);
        // The oldest drivers take no other build than their own.
        const funcJs = findRelease(project, FUNC_JS, FUNC_DRIVER.release) ?? own;
        const isUsable = usual?.version === release || usual?.version.startsWith(`${release}-`);
        const bin = findRelease(project, FUNC_BIN, release) ?? (isUsable ? usual : undefined);
        const binSpec = aliasSpec(FUNC_BIN, release);
        if (!funcJs || !bin) {
            throw new Error(installAdvice([...(funcJs ? [] : [FUNC_JS]), ...(bin ? [] : [binSpec])]));
        }
        const ifDifferent = `FunC ${bin.version} does not confirm it, and ${release} is stated; ${installAdvice([binSpec])}`;
        return {
            folder: bin.folder,
            driver: funcJs.folder,
            release: bin.version,
            ...(bin.version !== release && { ifDifferent }),
        };
    },

    libraryFolders: [],

    async compile({ folder, driver }, { targets, optimizationLevel: optLevel }, sources) {
        const load = createRequire(__filename);
        const { FuncCompiler } = load(driver as string) as typeof FuncJs;
        const compiler = new FuncCompiler((load(folder) as { object: unknown }).object);
        const result = await compiler.compileFunc({ targets, sources, optLevel }).catch((error: unknown) => {
            throw new Error(`the FunC compiler crashed: ${messageOf(error)}`);
        });
        return result.status === 'error'
            ? { error: result.message }
            : {
                  code: Cell.fromBase64(result.codeBoc),
                  used: result.snapshot.map(({ filename }) => filename),
                  fift: [result.fiftCode],
              };
    },
};
