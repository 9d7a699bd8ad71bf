import { isDeepStrictEqual } from 'node:util';
import { contentId, isDefaultId } from '../model/content-id';
import type { Bundle, Manifest } from '../model/manifest';
import { withReadableCopies } from '../model/tact-package';

const CLOCK_SKEW_MS = 900_000;

/** What explorers would take from a manifest, and compiling does not check. */
export function misleadingIn(manifest: Manifest, bytes: Buffer): string | false {
    const { files, targets, verificationDate } = manifest;
    let sources: { isStdLib?: unknown; isEntrypoint?: unknown }[];
    let grade: unknown;
    try {
        ({ sources, grade } = JSON.parse(bytes.toString()) as { sources: typeof sources; grade: unknown });
    } catch {
        return 'must be JSON in UTF-8, with no byte-order mark';
    }
    const marked = (flag: 'isStdLib' | 'isEntrypoint') =>
        files.filter((_, index) => sources[index]?.[flag]).map(({ filename }) => filename);
    return (
        (files.some(({ contentId }) => !isDefaultId(contentId)) && 'must give each file a CIDv0') ||
        (grade !== undefined &&
            grade !== manifest.statedGrade &&
            'has a grade other than "verified" or "matches only"') ||
        (!hasTrueCommandLine(manifest) && 'has a command line other than its options and its targets') ||
        // Explorers may fold these away.
        (marked('isStdLib').some((name) => !/(^|\/)stdlib\.(fc|func)$/.test(name)) &&
            'calls a file the standard library that is not named so') ||
        (marked('isEntrypoint').some((name) => !targets.includes(name)) && 'has an entry file that is not a target') ||
        ((verificationDate ?? 0) > Date.now() + CLOCK_SKEW_MS && 'is dated in the future')
    );
}

function hasTrueCommandLine({ commandLine, targets, optimizationLevel = 2 }: Manifest): boolean {
    const options = new RegExp(`^(func )?(-[SPA]+ |-o [\\w.]+ |-O${optimizationLevel} )*`);
    return commandLine === undefined || commandLine.replace(options, '') === targets.join(' ');
}

/** Explorers show the files that are listed beside a Tact package, and nothing compiles those. */
export function hasFalseCopies({ files }: Manifest, bundle: Bundle): boolean {
    const listed = files.map(({ filename, contentId: id }) => `${filename} ${id}`).sort();
    const isListOf = ({ files: own }: Bundle) =>
        isDeepStrictEqual(
            listed,
            own.map(({ filename, content }) => `${filename} ${contentId(Buffer.from(content))}`).sort(),
        );
    return bundle.compiler === 'tact' && !isListOf(bundle) && !isListOf(withReadableCopies(bundle));
}
