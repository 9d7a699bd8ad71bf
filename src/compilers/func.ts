import type * as FuncJs from '@ton-community/func-js';
import { Cell } from '@ton/core';
import { createRequire } from 'node:module';
import { messageOf } from './child/job';
import { aliasSpec, findInstalled, findRelease, installAdvice } from './installed';

/** The folders of the installed packages. */
export interface FuncTools {
    funcJs: string;
    bin: string;
    /** Set if `bin` is not exactly the stated release: why a difference then refutes nothing. */
    ifDifferent?: string;
}

const FUNC_JS = '@ton-community/func-js';
/** The compiler itself. Its releases have FunC's numbers. */
const FUNC_BIN = '@ton-community/func-js-bin';

/** Failing the stated release, another build of it will do, such as 0.4.6-wasmfix.0 for 0.4.6, but only to confirm. */
export function findFuncTools(func: string, project: string): FuncTools {
    const funcJs = findInstalled(project, FUNC_JS);
    const exact = findRelease(project, FUNC_BIN, func);
    const usual = findInstalled(funcJs?.folder ?? project, FUNC_BIN);
    const bin = exact ?? (usual?.version === func || usual?.version.startsWith(`${func}-`) ? usual : undefined);
    const binSpec = aliasSpec(FUNC_BIN, func);
    if (!funcJs || !bin) {
        throw new Error(installAdvice([...(funcJs ? [] : [FUNC_JS]), ...(bin ? [] : [binSpec])]));
    }
    const ifDifferent = `FunC ${bin.version} does not confirm it, and the record states ${func}; ${installAdvice([binSpec])}`;
    return { funcJs: funcJs.folder, bin: bin.folder, ifDifferent: bin.version === func ? undefined : ifDifferent };
}

/** Call it in a child process. The compiler has no file system, so `sources` are all that it can include. */
export async function compileFunc(
    tools: FuncTools,
    targets: string[],
    sources: { filename: string; content: string }[],
): Promise<{ code: Cell } | { error: string }> {
    const load = createRequire(__filename);
    const { FuncCompiler } = load(tools.funcJs) as typeof FuncJs;
    const compiler = new FuncCompiler((load(tools.bin) as { object: unknown }).object);
    const result = await compiler.compileFunc({ targets, sources }).catch((error: unknown) => {
        throw new Error(`the FunC compiler crashed: ${messageOf(error)}`);
    });
    return result.status === 'error' ? { error: result.message } : { code: Cell.fromBase64(result.codeBoc) };
}
