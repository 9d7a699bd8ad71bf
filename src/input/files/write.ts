import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { looksLikeKeyFile } from '../key-marker';
import { fileError, readStart } from './read';

export interface WriteOptions {
    /** Whether a file that is already there may be replaced. A key file never is. */
    replace: boolean;
    /** Only the owner may read it. */
    secret?: boolean;
}

/** Writes a file whole or not at all, even if the process is killed or the power fails. */
export function writeFileAtomically(file: string, content: string | Uint8Array, options: WriteOptions): void {
    const replaces = options.replace && fs.existsSync(file);
    if (replaces) {
        checkReplaceable(file);
    }
    write(file, content, replaces, options.secret);
}

/** For a secret that the caller has just read from this file, and has more to add to. */
export function replaceSecretFile(file: string, content: string): void {
    write(file, content, fs.existsSync(file), true);
    syncFolder(dirname(file));
}

/** A file's name is on the disk only once its folder is flushed. Windows cannot open a folder, and needs no flush. */
export function syncFolder(folder: string): void {
    if (process.platform !== 'win32') {
        const descriptor = fs.openSync(folder, 'r');
        try {
            fs.fsyncSync(descriptor);
        } finally {
            fs.closeSync(descriptor);
        }
    }
}

function write(file: string, content: string | Uint8Array, replaces: boolean, secret?: boolean): void {
    // A link and a file's permissions outlive the change, as they would in an editor.
    const target = replaces ? fs.realpathSync(file) : file;
    const mode = secret ? 0o600 : replaces ? fs.statSync(target).mode : 0o666;
    const draft = `${target}.${randomBytes(6).toString('hex')}.tmp`;
    try {
        fs.writeFileSync(draft, content, { flag: 'wx', flush: true, mode });
        (replaces ? fs.renameSync : claimName)(draft, target);
    } catch (error) {
        throw fileError(file, error);
    } finally {
        if (fs.existsSync(draft)) {
            fs.rmSync(draft);
        }
    }
}

/** Refuses an existing key file, and anything that is not a plain file. */
export function checkReplaceable(file: string): void {
    if (!fs.statSync(file).isFile()) {
        throw new InvalidInputError(file, 'is a folder or a device, not a file');
    }
    if (looksLikeKeyFile(readStart(file))) {
        throw new InvalidInputError(file, 'is a key file, and is never replaced; choose another name');
    }
}

/** Unlike a rename, a link fails if the name is taken. */
function claimName(draft: string, file: string): void {
    try {
        fs.linkSync(draft, file);
    } catch {
        // The file systems of memory sticks have no links. This too fails if the name is taken.
        fs.closeSync(fs.openSync(file, 'wx'));
        fs.renameSync(draft, file);
    }
}
