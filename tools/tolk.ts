import { Cell } from '@ton/core';
import { runTolkCompiler } from '@ton/tolk-js';
import { readSource } from './func';

export async function compileTolk(entry: string): Promise<Cell> {
    const result = await runTolkCompiler({ entrypointFileName: entry, fsReadCallback: readSource });
    if (result.status === 'error') {
        throw new Error(`Tolk cannot compile ${entry}: ${result.message}`);
    }
    return Cell.fromBase64(result.codeBoc64);
}
