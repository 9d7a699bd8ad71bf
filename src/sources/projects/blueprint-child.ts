// The process in which Blueprint builds one contract. Its arguments are Blueprint's folder and the contract's name.
import '../../input/no-debugger';
import type * as Compile from '@ton/blueprint/dist/compile/compile';
import { existsSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import { messageOf } from '../../compilers/child/job';
import { findInstalled } from '../../compilers/installed';
import type { Bundle } from '../model/manifest';

/** For Tact, the bundle has a package for each contract, and the hash is that of one of them, and there is no Fift. */
export type BlueprintAnswer = { bundle: Bundle; codeHash: string; fift?: string } | { error: string };

const DEFAULT_LEVEL = 2;
const COMPILERS = ['@ton-community/func-js', '@ton/tolk-js', '@tact-lang/compiler'];

async function build(blueprint: string, name: string): Promise<BlueprintAnswer> {
    const load = createRequire(path.join(blueprint, 'package.json'));
    // As Blueprint's command line does, for hooks that read variables.
    if (existsSync('.env') && findInstalled(blueprint, 'dotenv')) {
        (load('dotenv') as { config(): void }).config();
    }
    load('ts-node/register/transpile-only');
    COMPILERS.filter((compiler) => findInstalled(blueprint, compiler)).forEach((compiler) =>
        loadOnFirstUse(load, compiler),
    );
    const { doCompile, getCompilerConfigForContract: configOf = configInFile } = load('./dist/compile/compile') as Pick<
        typeof Compile,
        'doCompile'
    > &
        Partial<typeof Compile>;
    const config = await configOf(name);
    const result = await doCompile(name, { buildLibrary: false });
    const [codeHash, { lang: compiler, version = '' }] = [result.code.hash().toString('hex'), result];

    if (result.lang === 'tact') {
        const files = [...result.fs]
            .filter(([file]) => file.endsWith('.pkg'))
            .map(([file, content]) => ({ filename: path.basename(file), content: content.toString() }));
        return { codeHash, bundle: { compiler, version, targets: [], files } };
    }
    const settings = config as { optLevel?: number; optimizationLevel?: number };
    // func-js takes 0 for the default.
    const level = result.lang === 'func' ? settings.optLevel || undefined : settings.optimizationLevel;
    const targets =
        result.lang === 'func' ? result.targets : result.snapshot.slice(0, 1).map(({ filename }) => filename);
    const optimizationLevel = level === DEFAULT_LEVEL ? undefined : level;
    const bundle = { compiler, version, optimizationLevel, targets, files: result.snapshot };
    return { codeHash, bundle, fift: result.fiftCode };
}

/** For releases that do not export their own. */
function configInFile(name: string): Promise<object> {
    const file = ['compilables', 'wrappers']
        .map((folder) => path.resolve(folder, `${name}.compile.ts`))
        .find(existsSync);
    return Promise.resolve((createRequire(__filename)(file ?? '') as { compile: object }).compile);
}

/** Blueprint imports all its compilers, and loading those that are not needed takes longer than compiling. */
function loadOnFirstUse(load: NodeJS.Require, name: string): void {
    const file = load.resolve(name);
    const get = (_: object, key: string | symbol) => {
        if (load.cache[file] === placeholder) {
            delete load.cache[file];
        }
        return (load(file) as Record<typeof key, unknown>)[key];
    };
    const placeholder = Object.assign(new Module(file), { loaded: true, exports: new Proxy({}, { get }) });
    load.cache[file] ??= placeholder;
}

void build(...(process.argv.slice(2) as [string, string]))
    .catch((error: unknown) => ({ error: messageOf(error) }))
    .then((answer) => process.send?.(answer));
