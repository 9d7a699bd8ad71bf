import { readFileSync } from 'node:fs';
import path from 'node:path';

export const camelCase = (name: string) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

/** The constants `prefix::name` of a FunC file: numbers, texts, and hex slices as numbers. */
export function funcConstants(file: string, prefix: string) {
    const source = readFileSync(path.join(__dirname, '../../contracts', file), 'utf8');
    const constants = [...source.matchAll(new RegExp(`^const \\w+ ${prefix}::(\\w+) = (.+?);`, 'gm'))];
    const valueOf = (literal: string) =>
        literal.endsWith('"') ? literal.slice(1, -1) : Number(literal.replace(/^"(\w{8})"s$/, '0x$1'));
    return Object.fromEntries(constants.map(([, name, literal]) => [camelCase(name), valueOf(literal)]));
}
