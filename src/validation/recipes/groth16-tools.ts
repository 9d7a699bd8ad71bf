import { findRelease, installAdvice, specFor } from '../../compilers/installed';
import type { Groth16SolidityRecipe } from '../model/recipe';

/** The folders of the installed packages. */
export type Groth16Tools = Record<'snarkjs' | 'keySnarkjs' | 'solc', string>;

/** Throws an error that has the command to install what is missing. Nothing is loaded, and nothing installed. */
export function findGroth16Tools(
    { snarkjs, keySnarkjs = snarkjs, solc }: Groth16SolidityRecipe,
    project: string,
): Groth16Tools {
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
    };
    if (missing.size > 0) {
        throw new Error(installAdvice([...missing]));
    }
    return tools;
}
