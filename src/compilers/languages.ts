import type { Adapter, Build } from './adapter';
import { func } from './func';
import { tact } from './tact';
import { tolk } from './tolk';

const ADAPTERS = { func, tolk, tact };

export const LANGUAGE_NAMES = { func: 'FunC', tolk: 'Tolk', tact: 'Tact' };

export function adapterOf(language: Build['language']): Adapter {
    return ADAPTERS[language];
}
