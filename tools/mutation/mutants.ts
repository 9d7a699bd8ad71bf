import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { Family } from '../families';
import { readSource, ROOT } from '../func';
import { RULES } from './rules';
import { Source } from './source';

export interface Mutant {
    /** `file function: change`, which stays the same when lines move. */
    name: string;
    file: string;
    /** The file's whole text, with the change. */
    content: string;
}

/** The files that end in `suffix`, among those given and in the folders given. */
export function filesIn(places: string[], suffix: string): string[] {
    const list = (place: string): string[] =>
        statSync(path.join(ROOT, place)).isDirectory()
            ? readdirSync(path.join(ROOT, place)).flatMap((entry) => list(`${place}/${entry}`))
            : [place];
    return places.flatMap(list).filter((file) => file.endsWith(suffix));
}

export function mutate(file: string, content: string, constants: Map<string, number>): Mutant[] {
    const source = new Source(content);
    const mutants: Mutant[] = [];
    const uses = new Map<string, number>();
    for (const { name: functionName, body } of source.functions()) {
        for (let at = body[0]; at < body[1]; at++) {
            for (const { span, replacement, label } of RULES.flatMap((rule) => rule(source, at, constants))) {
                const name = `${file.replace(/^contracts\//, '')} ${functionName}: ${label.replace(/\s+/g, ' ')}`;
                const use = (uses.get(name) ?? 0) + 1;
                uses.set(name, use);
                const [start, end] = source.range(span);
                mutants.push({
                    name: use > 1 ? `${name} #${use}` : name,
                    file,
                    content: content.slice(0, start) + replacement + content.slice(end),
                });
            }
        }
    }
    return mutants;
}

export function mutantsOf({ sources }: Family): Mutant[] {
    const declarations = filesIn(['contracts/lib', ...sources], '.fc').flatMap((file) => [
        ...readSource(file).matchAll(/^const int (\S+) = (\w+);/gm),
    ]);
    const constants = new Map(declarations.map(([, name = '', value]) => [name, Number(value)]));
    return filesIn(sources, '.fc').flatMap((file) => mutate(file, readSource(file), constants));
}
