// Compiles receivers in Tolk and Tact, with the product's own adapters.
import type { Cell } from '@ton/core';
import { findInstalled } from '../src/compilers/installed';
import { adapterOf } from '../src/compilers/languages';
import { TON_PACKAGES } from '../src/compilers/packages';
import { readSource, ROOT } from './func';

export const PRICE = 'contracts/examples/price';

/** One contract of a file that imports nothing but the receiver library. `stem` is its path without the extension. */
export async function compileReceiver(
    language: 'tolk' | 'tact',
    stem: string,
    contract: string,
    read = readSource,
): Promise<Cell> {
    const entrypoint = `${stem}.${language}`;
    const sources = [entrypoint, `contracts/lib/receiver.${language}`].map((filename) => ({
        filename,
        content: read(filename),
    }));
    const release = findInstalled(ROOT, TON_PACKAGES[language])?.version ?? '';
    const adapter = adapterOf(language);
    const result = await adapter.compile(
        adapter.find(release, ROOT),
        { language, release, entrypoint, contract },
        sources,
    );
    if ('error' in result) {
        throw new Error(`Cannot compile ${entrypoint}: ${result.error}`);
    }
    return result.code;
}
