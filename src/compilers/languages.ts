import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Adapter, Build, Source, Tools } from './adapter';
import { func } from './func';
import { tact } from './tact';
import { tolk } from './tolk';

const ADAPTERS = { func, tolk, tact };

export const LANGUAGE_NAMES = { func: 'FunC', tolk: 'Tolk', tact: 'Tact' };

export function libraryOf(language: Build['language'], tools: Tools): Source[] {
    return ADAPTERS[language].libraryFolders
        .map((folder) => path.join(tools.folder, folder))
        .filter((folder) => existsSync(folder))
        .flatMap((folder) => readdirSync(folder).map((name) => path.join(folder, name)))
        .filter((file) => file.endsWith(`.${language}`))
        .map((file) => ({ filename: path.basename(file), content: readFileSync(file, 'utf8') }));
}

export function adapterOf(language: Build['language']): Adapter {
    return ADAPTERS[language];
}
