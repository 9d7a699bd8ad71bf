import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { FuncRecipe, Groth16SolidityRecipe } from '../validation/model/instructions';
import type { FuncTools, Groth16Tools } from './child/job';

interface Installed {
    folder: string;
    name: string;
    version: string;
}

const FUNC_JS = '@ton-community/func-js';
/** The compiler itself. Its releases have FunC's numbers. */
const FUNC_BIN = '@ton-community/func-js-bin';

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

/** Failing the stated release, another build of it will do, such as 0.4.6-wasmfix.0 for 0.4.6, but only to confirm. */
export function findFuncTools({ func }: FuncRecipe, project: string): FuncTools {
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

function installAdvice(specs: string[]): string {
    return `install what is missing with: npm install --save-dev --save-exact ${specs.join(' ')}`;
}

/** The name under which a second release is installed beside the first, such as `solc-0.8.20`. */
function aliasOf(name: string, release: string): string {
    return `${path.posix.basename(name)}-${release}`;
}

function aliasSpec(name: string, release: string): string {
    return `${aliasOf(name, release)}@npm:${name}@${release}`;
}

function findRelease(project: string, name: string, release: string): Installed | undefined {
    return [name, aliasOf(name, release)]
        .map((installedAs) => findInstalled(project, installedAs))
        .find((installed) => installed?.name === name && installed.version === release);
}

/** Looks where Node would. `require.resolve` cannot, since snarkjs does not export its package.json. */
function findInstalled(from: string, installedAs: string): Installed | undefined {
    const folder = path.resolve(from, 'node_modules', installedAs);
    const manifest = path.join(folder, 'package.json');
    if (existsSync(manifest)) {
        const { name, version } = JSON.parse(readFileSync(manifest, 'utf8')) as Installed;
        return { folder: realpathSync(folder), name, version };
    }
    const parent = path.resolve(from, '..');
    return parent === path.resolve(from) ? undefined : findInstalled(parent, installedAs);
}
