import { FuncCompiler, latestCompiler } from '@ton-community/func-js';
import { Cell } from '@ton/core';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

export const ROOT = path.join(__dirname, '..');
export const FUNC_VERSIONS = ['current', '0.2.0'] as const;
export type FuncVersion = (typeof FUNC_VERSIONS)[number];

const load = createRequire(__filename);

export function readSource(file: string): string {
    return readFileSync(path.join(ROOT, file), 'utf8');
}

/** The product's contracts in FunC, by name, with the entry files that `wrappers/*.compile.ts` give them. */
export function productContracts(): Map<string, string[]> {
    const configs = readdirSync(path.join(ROOT, 'wrappers')).filter((file) => file.endsWith('.compile.ts'));
    return new Map(
        configs.flatMap((file) => {
            const { compile } = load(path.join(ROOT, 'wrappers', file)) as { compile: { targets?: string[] } };
            return compile.targets ? [[path.basename(file, '.compile.ts'), compile.targets]] : [];
        }),
    );
}

let lastCompilation: Promise<unknown> = Promise.resolve();

/** Compilations take turns, or each would put back the process-wide handlers that another has added. */
export function compileFunc(targets: string[], version: FuncVersion, sources = readSource): Promise<Cell> {
    const compilation = lastCompilation.then(() => compileAlone(targets, version, sources));
    lastCompilation = compilation.catch(() => undefined);
    return compilation;
}

async function compileAlone(targets: string[], version: FuncVersion, sources: typeof readSource): Promise<Cell> {
    const compiler =
        version === 'current'
            ? latestCompiler
            : new FuncCompiler((load('func-js-bin-0.2.0') as { object: unknown }).object);
    // Every compilation adds two process-wide handlers that rethrow, which would bury a later error in minified code.
    const exceptionHandlers = process.listeners('uncaughtException');
    const rejectionHandlers = process.listeners('unhandledRejection');
    const result = await compiler.compileFunc({ targets, sources }).catch(() => ({
        status: 'error' as const,
        message: 'the assembler failed, most likely on a mnemonic that it lacks',
    }));
    process.removeAllListeners('uncaughtException').removeAllListeners('unhandledRejection');
    exceptionHandlers.forEach((handler) => process.on('uncaughtException', handler));
    rejectionHandlers.forEach((handler) => process.on('unhandledRejection', handler));
    if (result.status === 'error') {
        throw new Error(`FunC (${version}) cannot compile ${targets.join(', ')}: ${result.message}`);
    }
    return Cell.fromBase64(result.codeBoc);
}
