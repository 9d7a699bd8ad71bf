// The rules for a bundle's files. Strangers name them, and `sources get` writes them to disk.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { printable } from '../../input/printable';
import { MAX_FILE_BYTES } from './content-id';

export const MAX_FILES = 150;
export const MAX_PATH_LENGTH = 200;
/** With no others, a bundle cannot plant a script, a Git hook or a package where it is written. */
const EXTENSION = /\.(fc|func|tolk|tact|pkg|abi|fif|fift)$/i;

/** A relative path that stays inside the bundle, on any system. */
export function parsePath(field: string, value: unknown): string {
    const path = typeof value === 'string' ? value.replace(/^(\.\/)+/, '') : '';
    const refuse = (problem: string) =>
        new InvalidInputError(field, `"${printable(path, MAX_PATH_LENGTH)}" ${problem}`);
    if (path.length > MAX_PATH_LENGTH || printable(path) !== path) {
        throw refuse(`must have at most ${MAX_PATH_LENGTH} characters, all visible`);
    }
    // Windows drops dots and spaces at the end of a name.
    if (/[\\:]/.test(path) || path.split('/').some((part) => /^$|[. ]$|^\.git$/i.test(part))) {
        throw refuse('leads outside the bundle; give a relative path with / between its parts, and no ..');
    }
    if (!EXTENSION.test(path)) {
        throw refuse('is not a source file: .fc, .func, .tolk, .tact, .pkg, .abi, .fif or .fift. Rename it');
    }
    return path;
}

/** Refuses two paths that are one file on some disk, and a file that another needs as its folder. */
export function checkDistinct(field: string, paths: string[]): void {
    if (paths.length < 1 || paths.length > MAX_FILES) {
        throw new InvalidInputError(field, `must be 1 to ${MAX_FILES} files, and are ${paths.length}`);
    }
    const names = paths.map((path) => `${path.normalize('NFC').toLowerCase()}/`);
    const clash = names.findIndex((name, index) => names.some((other, at) => at !== index && other.startsWith(name)));
    if (clash >= 0) {
        throw new InvalidInputError(field, `have the path ${paths[clash]} twice`);
    }
}

/** Encoding the text again gives the same bytes, and so the same content id. */
export function decodeSource(filename: string, bytes: Uint8Array): string {
    if (bytes.length > MAX_FILE_BYTES) {
        throw new InvalidInputError(filename, 'is over 1 MiB');
    }
    try {
        return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
        throw new InvalidInputError(filename, 'is not text in UTF-8');
    }
}
