// From a record to its files. Every byte is checked against its content id on the way.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import { mapBounded } from '../../input/concurrency';
import { standsFor } from '../model/code-hash';
import { idInUrl } from '../model/content-id';
import { decodeSource } from '../model/files';
import {
    type Bundle,
    compilerName,
    filenamesOf,
    type Manifest,
    parseManifest,
    type SourceFile,
} from '../model/manifest';
import { parseTactPackage, statedCodeHash } from '../model/tact-package';
import type { ContentSource } from './gateways';

type ListedFile = Manifest['files'][number];

const FILES_AT_ONCE = 6;

export async function loadManifest(
    source: ContentSource,
    { url, codeHash }: { url: string; codeHash: Buffer },
): Promise<{ manifest: Manifest; bytes: Buffer }> {
    const bytes = await source(idInUrl("the manifest's URL", url));
    const manifest = parseManifest(bytes);
    if (!manifest.codeHash.equals(codeHash)) {
        throw new InvalidInputError('manifest', `is for the code ${toHex(manifest.codeHash)}, not ${toHex(codeHash)}`);
    }
    return { manifest, bytes };
}

export async function loadBundle(source: ContentSource, manifest: Manifest): Promise<Bundle> {
    if (manifest.compiler === 'tact') {
        const files = await loadPackage(source, manifest);
        return { ...manifest, targets: filenamesOf(files), files };
    }
    return { ...manifest, files: await mapBounded(manifest.files, FILES_AT_ONCE, (file) => loadFile(source, file)) };
}

/**
 * The package with the manifest's code, or else the likeliest. Live backends list copies of the sources, which nothing
 * compiles, and a package for each contract under output/. The one that was uploaded is outside that folder.
 */
async function loadPackage(source: ContentSource, { files, targets, codeHash }: Manifest): Promise<SourceFile[]> {
    const depthOf = ({ filename }: ListedFile) => filename.split('/').length;
    const listed = files.filter(({ filename }) => targets.includes(filename));
    let likeliest: SourceFile | undefined;
    for (const candidate of listed.reverse().sort((a, b) => depthOf(a) - depthOf(b))) {
        const file = await loadFile(source, candidate);
        const stated = statedCodeHash(file);
        if (stated && standsFor(codeHash, stated)) {
            return [file];
        }
        likeliest ??= file;
    }
    return likeliest ? [likeliest] : [];
}

async function loadFile(source: ContentSource, { filename, contentId }: ListedFile): Promise<SourceFile> {
    return { filename, content: decodeSource(filename, await source(contentId)) };
}

/** The files as people read them, with Tact's taken out of their package, and the one to read first. */
export function readable(bundle: Bundle): { entrypoint?: string; contract?: string; files: SourceFile[] } {
    const { compiler, targets, files } = bundle;
    return compiler === 'tact' && files[0] ? parseTactPackage(files[0]) : { entrypoint: targets.at(-1), files };
}

/** Such as "FunC 0.4.6". Tact's sources may hold several contracts, so it names the one that is meant. */
export function buildName(bundle: Bundle): string {
    const { contract } = readable(bundle);
    return contract === undefined ? compilerName(bundle) : `${compilerName(bundle)} (contract ${contract})`;
}
