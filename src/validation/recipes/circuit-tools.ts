import { findRelease, installAdvice, specFor } from '../../compilers/installed';
import { provide } from '../../compilers/store/install';
import type { SolidityRecipe } from '../model/recipe';
import { PACKAGES } from '../../compilers/store/catalog';

/** The folders of the installed packages. */
export type CircuitTools = Record<'snarkjs' | 'keySnarkjs' | 'solc' | 'circom', string>;

export async function provideCircuitTools(
    { snarkjs, keySnarkjs, solc, circom }: SolidityRecipe,
    project: string,
): Promise<void> {
    for (const [name, release] of [
        ['snarkjs', snarkjs],
        ['snarkjs', keySnarkjs],
        ['solc', solc],
        [PACKAGES.circom, circom?.release],
    ] as const) {
        await provide(project, name, release ?? '');
    }
}

/** Throws an error that has the command to install what is missing. Nothing is loaded, and nothing installed. */
export function findCircuitTools(
    { snarkjs, keySnarkjs = snarkjs, solc, circom }: SolidityRecipe,
    project: string,
): CircuitTools {
    const missing = new Set<string>();
    function find(name: string, release: string): string {
        const found = findRelease(project, name, release);
        if (!found) {
            missing.add(specFor(project, name, release));
        }
        return found?.folder ?? '';
    }
    const tools = {
        snarkjs: find('snarkjs', snarkjs),
        keySnarkjs: find('snarkjs', keySnarkjs),
        solc: find('solc', solc),
        circom: circom ? find(PACKAGES.circom, circom.release) : '',
    };
    if (missing.size > 0) {
        throw new Error(installAdvice([...missing]));
    }
    return tools;
}
