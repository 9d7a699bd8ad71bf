// What a check asks of its child process.
import type { FuncTools } from '../../../compilers/func';
import type { FuncRecipe, Groth16SolidityRecipe } from '../../model/instructions';

/** The folders of the installed packages. */
export interface Groth16Tools {
    snarkjs: string;
    solc: string;
}

export interface Groth16Task {
    recipe: Groth16SolidityRecipe;
    tools: Groth16Tools;
    /** In hex. */
    deployedCode: string;
}

export interface FuncTask {
    recipe: FuncRecipe;
    tools: FuncTools;
    /** In hex. */
    deployedHash: string;
}

export type Task = Groth16Task | FuncTask;
