// From a record to its files. Every byte is checked against its content id on the way.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import { mapBounded } from '../../input/concurrency';
import { idInUrl } from '../model/content-id';
import { decodeSource } from '../model/files';
import { type Bundle, type Manifest, parseManifest, type SourceFile } from '../model/manifest';
import { parseTactPackage } from '../model/tact-package';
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

/** Of Tact's files it loads the package alone. Live manifests list copies of its sources too, which nothing compiles. */
export async function loadBundle(source: ContentSource, manifest: Manifest): Promise<Bundle> {
    const wanted = manifest.files.filter(
        ({ filename }) => manifest.compiler !== 'tact' || manifest.targets.includes(filename),
    );
    const files = await mapBounded(wanted, FILES_AT_ONCE, async ({ filename, contentId }) => ({
        filename,
        content: decodeSource(filename, await source(contentId)),
    }));
    return { ...manifest, files };
}

/** The files as people read them, with Tact's taken out of their package, and the one to read first. */
export function readable({ compiler, targets, files }: Bundle): { entrypoint?: string; files: SourceFile[] } {
    return compiler === 'tact' && files[0] ? parseTactPackage(files[0]) : { entrypoint: targets.at(-1), files };
}
