// The files that a visitor drops on the site. A browser sends their names, and their folders only for a whole folder.
import path from 'node:path';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { LANGUAGE_NAMES } from '../../compilers/languages';
import { printable } from '../../input/printable';
import { checkDistinct, decodeSource, MAX_FILES, MAX_PATH_LENGTH, parsePath } from '../model/files';
import { type Bundle, filenamesOf, type SourceFile } from '../model/manifest';
import { importsOf } from '../projects/files';
import { withBundlePaths } from '../projects/paths';
import type { Plan } from '../projects/plans';

const ENDINGS = { func: /\.(fc|func)$/i, tolk: /\.tolk$/i, tact: /\.(tact|pkg)$/i };
/** Includes may reach above the entry file, into folders whose names no browser tells. No disk is read. */
const ROOT = '/project/project/project/contracts';

/** The files that the entry files reach, each at the path by which it is included. */
export async function droppedBundle(form: FormData, compiler: Plan['language']): Promise<Bundle> {
    const dropped = await filesIn(form, compiler);
    const entry = form.get('entry');
    const named = (typeof entry === 'string' ? entry : '').split(',').flatMap((name) => name.trim() || []);
    if (named.length > MAX_FILES) {
        throw new InvalidInputError('The entry files', `must be at most ${MAX_FILES}`);
    }
    const entries = named.length > 0 ? named.map((name) => fileNamed(dropped, name)) : entriesOf(dropped, compiler);
    if (compiler !== 'func' && entries.length > 1) {
        throw new InvalidInputError('The entry file', `must be one of ${filenamesOf(entries).join(', ')}`);
    }

    const placeOf = ({ filename }: SourceFile) => path.posix.join(ROOT, filename);
    const placed = new Map(entries.map((file) => [placeOf(file), file]));
    const unplaced = new Map(dropped.filter((file) => !entries.includes(file)).map((file) => [file.filename, file]));
    for (const [place, { content }] of placed) {
        for (const name of ownImportsOf(content)) {
            const wanted = path.posix.join(place, '..', ENDINGS[compiler].test(name) ? name : `${name}.${compiler}`);
            const file = unplaced.get(wanted.slice(ROOT.length + 1)) ?? unplaced.get(path.posix.basename(wanted));
            if (file && !placed.has(wanted)) {
                parsePath('An included file', wanted.replace(/^(\/project)*\//, ''));
                placed.set(wanted, file);
                unplaced.delete(file.filename);
            }
        }
    }
    const files = [...placed].map(([filename, { content }]) => ({ filename, content }));
    return withBundlePaths(ROOT, { compiler, version: '', targets: entries.map(placeOf), files });
}

/** Bounded, since this runs in the server's own process. The compiler names any file that is then missing. */
function ownImportsOf(content: string): string[] {
    const names = importsOf(content).filter((name) => name.length <= MAX_PATH_LENGTH && !/^[@/]/.test(name));
    return [...new Set(names)].slice(0, MAX_FILES);
}

async function filesIn(form: FormData, compiler: Plan['language']): Promise<SourceFile[]> {
    const parts = form.getAll('files').filter((part) => typeof part !== 'string');
    const sources = parts.filter(({ name }) => ENDINGS[compiler].test(name));
    if (sources.length === 0) {
        const problem = `have none in ${LANGUAGE_NAMES[compiler]}. Add them, or choose another compiler`;
        throw new InvalidInputError('The files', problem);
    }
    const names = sources.map(({ name }) => parsePath('A file', name));
    checkDistinct('The files', names);
    return Promise.all(
        sources.map(async (part, index) => {
            const filename = names[index] as string;
            return { filename, content: decodeSource(filename, new Uint8Array(await part.arrayBuffer())) };
        }),
    );
}

function fileNamed(dropped: SourceFile[], name: string): SourceFile {
    const ending = `/${name.replaceAll('\\', '/').replace(/^\.\//, '')}`;
    const [file, ...others] = dropped.filter(
        ({ filename }) => `/${filename}`.endsWith(ending) || ending.endsWith(`/${filename}`),
    );
    if (!file || others.length > 0) {
        const problem = `must name one of ${filenamesOf(dropped).join(', ')}`;
        throw new InvalidInputError(`The entry file "${printable(name, 60)}"`, problem);
    }
    return file;
}

/** Tact's packages, or else the file that no other includes, after FunC's library if that is not included either. */
function entriesOf(dropped: SourceFile[], compiler: Plan['language']): SourceFile[] {
    const stemOf = (name: string) => path.posix.basename(name).replace(ENDINGS[compiler], '');
    const included = new Set(dropped.flatMap(({ content }) => ownImportsOf(content).map(stemOf)));
    const packages = dropped.filter(({ filename }) => /\.pkg$/i.test(filename));
    const roots = packages.length > 0 ? packages : dropped.filter(({ filename }) => !included.has(stemOf(filename)));
    const library = roots.filter(({ filename }) => compiler === 'func' && stemOf(filename) === 'stdlib');
    const own = roots.filter((file) => !library.includes(file));
    if (own.length !== 1) {
        const choice = filenamesOf(own.length > 0 ? own : dropped).join(', ');
        throw new InvalidInputError('The entry file', `must be named, as it could be any of ${choice}`);
    }
    return [...library, ...own];
}
