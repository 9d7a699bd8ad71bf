// What a project's own files say of its contracts, where no program of its own need run.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { parse as parseToml } from 'smol-toml';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import type { Build } from '../../compilers/adapter';
import { findInstalled } from '../../compilers/installed';
import { FUNC_DRIVER, PACKAGES, releasesOf } from '../../compilers/store/catalog';
import { readInputFile } from '../../input/files/read';
import { parseJson } from '../../input/json';

/** Paths are from the project's folder. */
export interface Plan {
    name: string;
    language: Build['language'];
    targets: string[];
    tactOptions?: Record<string, unknown>;
    importMappings?: Record<string, string>;
}

const LANGUAGES: Record<string, Plan['language']> = {
    '.fc': 'func',
    '.func': 'func',
    '.tolk': 'tolk',
    '.tact': 'tact',
};

export function isSourceFile(name: string): boolean {
    return path.extname(name).toLowerCase() in LANGUAGES;
}

export function plansIn(project: string): Plan[] {
    return [...tactPlans(path.join(project, 'tact.config.json')), ...actonPlans(path.join(project, 'Acton.toml'))];
}

/** Files that the project's configuration names get its settings. */
export function planOfFiles(project: string, files: string[]): Plan {
    const [language, ...others] = new Set(files.map((file) => LANGUAGES[path.extname(file).toLowerCase()]));
    if (!language || others.length > 0 || (language !== 'func' && files.length > 1)) {
        throw new InvalidInputError(
            'name',
            "must be one contract's name, FunC's files in order, or one entry file of Tolk or Tact",
        );
    }
    const isSame = (file = '') => path.resolve(project, file) === path.resolve(project, files[0] ?? '');
    const plans = plansIn(project).filter((plan) => plan.language === language);
    const { name = path.parse(files.at(-1) ?? '').name, tactOptions } = plans.find(({ targets }) =>
        isSame(targets[0]),
    ) ?? { tactOptions: {} };
    return { name, language, targets: files, tactOptions, importMappings: plans[0]?.importMappings };
}

/** The compiler that `package.json` asks for, if that is not installed. Any other would give other code. */
export function pinnedRelease(project: string, language: Plan['language']): string | undefined {
    const [file, name] = [
        path.join(project, 'package.json'),
        language === 'func' ? FUNC_DRIVER.name : PACKAGES[language],
    ];
    if (!existsSync(file) || findInstalled(project, name)) {
        return undefined;
    }
    const lists = Object(readInputFile(file, (bytes) => parseJson('the package', bytes))) as Record<
        string,
        object | undefined
    >;
    const pin = ({ ...lists.dependencies, ...lists.devDependencies } as Record<string, string | undefined>)[name];
    if (pin !== undefined && (language === 'func' || !releasesOf(name).includes(pin))) {
        throw new VerifierRegistryError(
            `${name} is not installed here. Install the project's packages first, or give --compiler`,
        );
    }
    return pin;
}

function tactPlans(file: string): Plan[] {
    const { projects } = Object(
        existsSync(file) && readInputFile(file, (bytes) => parseJson('the configuration', bytes)),
    ) as { projects?: unknown };
    return (Array.isArray(projects) ? projects : []).map((each) => {
        const {
            name,
            path: entry,
            options,
        } = Object(each) as { name?: string; path?: string; options?: Plan['tactOptions'] };
        return {
            name: String(name),
            language: 'tact',
            targets: [String(entry).replace(/(\.tact)?$/, '.tact')],
            tactOptions: options,
        };
    });
}

function actonPlans(file: string): Plan[] {
    const read = (bytes: Buffer) => {
        try {
            return parseToml(new TextDecoder().decode(bytes));
        } catch (error) {
            throw new InvalidInputError('the configuration', (error as Error).message.split('\n')[0] ?? '');
        }
    };
    const { contracts, 'import-mappings': mappings } = existsSync(file)
        ? readInputFile(file, read)
        : ({} as Record<string, unknown>);
    const importMappings = Object.fromEntries(
        Object.entries(Object(mappings) as object).map(([alias, folder]) => [
            alias.replace(/^@?/, '@'),
            String(folder),
        ]),
    );
    return Object.entries(Object(contracts) as Record<string, { src?: unknown }>)
        .map(([name, { src }]): Plan => ({ name, language: 'tolk', targets: [String(src)], importMappings }))
        .filter(({ targets }) => targets[0]?.endsWith('.tolk'));
}
