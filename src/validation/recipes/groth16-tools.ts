import { aliasSpec, findInstalled, findRelease, installAdvice } from '../../compilers/installed';
import type { Groth16SolidityRecipe } from '../model/instructions';
import type { Groth16Tools } from './child/task';

/** Throws an error that has the command to install what is missing. Nothing is loaded, and nothing installed. */
export function findGroth16Tools(recipe: Groth16SolidityRecipe, project: string): Groth16Tools {
    const names = ['snarkjs', 'solc'] as const;
    const found = names.map((name) => findRelease(project, name, recipe[name]));
    const [snarkjs, solc] = found;
    if (!snarkjs || !solc) {
        const missing = names.filter((_, index) => !found[index]);
        const specOf = (name: 'snarkjs' | 'solc') =>
            findInstalled(project, name) ? aliasSpec(name, recipe[name]) : `${name}@${recipe[name]}`;
        throw new Error(installAdvice(missing.map(specOf)));
    }
    return { snarkjs: snarkjs.folder, solc: solc.folder };
}
