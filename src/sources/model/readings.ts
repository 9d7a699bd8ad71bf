// The live service's manifests have changed over the years, and some do not say plainly what was compiled.
import { type Bundle, filenamesOf, type Manifest } from './manifest';

const MAX_READINGS = 3;

/** The ways to compile a manifest's files, the likeliest first. There is at least one. */
export function readingsOf(bundle: Bundle, { commandLine = '' }: Pick<Manifest, 'commandLine'>): Bundle[] {
    const byCommand = bundle.compiler === 'func' ? byCommandLine(bundle, commandLine) : [];
    if (bundle.targets.length > 0) {
        return [...byCommand, bundle];
    }
    const guesses = bundle.compiler === 'tolk' ? byImports(bundle).slice(0, MAX_READINGS) : byCommand;
    return guesses.length > 0 ? guesses : [bundle];
}

/** Backends that ran the `func` binary went by the command line, and later ones by the order of the list. */
function byCommandLine(bundle: Bundle, commandLine: string): Bundle[] {
    const words = commandLine.split(/\s+/).map((word) => word.replace(/^\.\//, ''));
    const names = filenamesOf(bundle.files);
    const targets = words.filter((word, index) => names.includes(word) && words[index - 1] !== '-o');
    const level = words.findLast((word) => /^-O[0-3]$/.test(word))?.slice(2);
    const optimizationLevel = level === undefined ? bundle.optimizationLevel : Number(level);
    const isSame = String(targets) === String(bundle.targets) && optimizationLevel === bundle.optimizationLevel;
    return isSame || targets.length < Math.max(1, bundle.targets.length)
        ? []
        : [{ ...bundle, targets, optimizationLevel }];
}

/** The first manifests for Tolk mark no entry file. It is one that no other imports. */
function byImports(bundle: Bundle): Bundle[] {
    const stemOf = (path: string) => path.replace(/^.*\/|\.tolk$/g, '');
    const imports = bundle.files.flatMap(({ content }) => [...content.matchAll(/\bimport\s*"([^"\n]{1,200})"/g)]);
    const imported = new Set(imports.map(([, path = '']) => stemOf(path)));
    return filenamesOf(bundle.files)
        .filter((filename) => !imported.has(stemOf(filename)))
        .map((filename) => ({ ...bundle, targets: [filename] }));
}
