import path from 'node:path';
import { parseImportMappings } from '../../compilers/settings';
import { checkDistinct, decodeSource, parsePath } from '../model/files';
import { type Bundle, filenamesOf } from '../model/manifest';

/** Paths start at the project, or as far above it as its includes reach. */
export function withBundlePaths(project: string, bundle: Bundle): Bundle {
    const from = (root: string, file: string) => path.relative(root, path.resolve(project, file)).split(path.sep);
    const steps = bundle.files.map(({ filename }) => from(project, filename).lastIndexOf('..') + 1);
    const root = path.resolve(project, '../'.repeat(Math.max(0, ...steps)));
    const inBundle = (file: string) => parsePath('a source', from(root, file).join('/'));

    const contents = new Map(bundle.files.map(({ filename, content }) => [inBundle(filename), content]));
    const files = [...contents].map(([filename, text]) => ({
        filename,
        content: decodeSource(filename, Buffer.from(text)),
    }));
    checkDistinct('the sources', filenamesOf(files));
    const used = Object.entries(bundle.importMappings ?? {})
        .map(([alias, folder]) => [alias, from(root, folder).join('/') || '.'] as const)
        .filter(([alias]) => files.some(({ content }) => content.includes(`"${alias}/`)));
    const importMappings = parseImportMappings('the import mappings', Object.fromEntries(used));
    return {
        ...bundle,
        targets: bundle.targets.map(inBundle),
        files,
        ...(bundle.importMappings && { importMappings }),
    };
}
