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
import { parseTactPackage, statesCode } from '../model/tact-package';
import type { ContentSource } from './gateways';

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
    const load = async ({ filename, contentId }: Manifest['files'][number]) => ({
        filename,
        content: decodeSource(filename, await source(contentId)),
    });
    if (manifest.compiler !== 'tact') {
        return { ...manifest, files: await mapBounded(manifest.files, FILES_AT_ONCE, load) };
    }
    // Live backends list copies of the sources, which nothing compiles, and a package for each contract under output/.
    // The one that was uploaded, if it is there, is outside that folder.
    const depthOf = ({ filename }: { filename: string }) => filename.split('/').length;
    const listed = manifest.files.filter(({ filename }) => manifest.targets.includes(filename));
    let files: SourceFile[] = [];
    for (const candidate of listed.reverse().sort((a, b) => depthOf(a) - depthOf(b))) {
        const file = await load(candidate);
        const fits = statesCode(file, (hash) => standsFor(manifest.codeHash, hash));
        files = fits || files.length === 0 ? [file] : files;
        if (fits) {
            break;
        }
    }
    return { ...manifest, targets: filenamesOf(files), files };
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
