// The process in which Blueprint builds one contract. Its arguments are Blueprint's folder and the contract's name.
import type * as Compile from '@ton/blueprint/dist/compile/compile';
import type * as Utils from '@ton/blueprint/dist/utils';
import { createRequire } from 'node:module';
import path from 'node:path';
import { messageOf } from '../../compilers/child/job';
import type { Bundle } from '../model/manifest';

export type BlueprintAnswer = { bundle: Bundle; codeHash: string } | { error: string };

const DEFAULT_LEVEL = 2;

async function build(blueprint: string, name: string): Promise<BlueprintAnswer> {
    const load = createRequire(path.join(blueprint, 'package.json'));
    load('ts-node/register/transpile-only');
    const { doCompile, getCompilerConfigForContract } = load('./dist/compile/compile') as typeof Compile;
    const config = await getCompilerConfigForContract(name).catch(async (error: unknown) => {
        const names = await (load('./dist/utils') as typeof Utils).findContracts();
        throw names.includes(name) ? error : new Error(`the project's contracts are: ${names.join(', ') || 'none'}`);
    });
    const result = await doCompile(name, { buildLibrary: false });
    const [codeHash, { lang: compiler, version }] = [result.code.hash().toString('hex'), result];

    if (result.lang === 'tact') {
        // Of several contracts in one Tact project, Blueprint takes the first.
        const [file = '', content = ''] = [...result.fs].find(([each]) => each.endsWith('.pkg')) ?? [];
        const files = [{ filename: path.basename(file), content: content.toString() }];
        return { codeHash, bundle: { compiler, version, targets: [path.basename(file)], files } };
    }
    const settings = config as { entrypoint: string; optLevel?: number; optimizationLevel?: number };
    // func-js takes 0 for the default.
    const level = result.lang === 'func' ? settings.optLevel || undefined : settings.optimizationLevel;
    const targets = result.lang === 'func' ? result.targets : [settings.entrypoint];
    const optimizationLevel = level === DEFAULT_LEVEL ? undefined : level;
    return { codeHash, bundle: { compiler, version, optimizationLevel, targets, files: result.snapshot } };
}

void build(...(process.argv.slice(2) as [string, string]))
    .catch((error: unknown) => ({ error: messageOf(error) }))
    .then((answer) => process.send?.(answer));
