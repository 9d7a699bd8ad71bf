import { randomBytes } from 'node:crypto';
import { linkSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { fileError } from './read';

export interface WriteOptions {
    /** Whether a file that is already there may be replaced. */
    replace: boolean;
    /** Only the owner may read it. */
    secret?: boolean;
}

/** Writes a file whole or not at all, even if the process is killed or the power fails. */
export function writeFileAtomically(file: string, content: string | Uint8Array, options: WriteOptions): void {
    const draft = `${file}.${randomBytes(6).toString('hex')}.tmp`;
    try {
        writeFileSync(draft, content, { flag: 'wx', flush: true, mode: options.secret ? 0o600 : 0o666 });
        // Unlike a rename, a link fails if the name is taken.
        (options.replace ? renameSync : linkSync)(draft, file);
    } catch (error) {
        throw fileError(file, error);
    } finally {
        rmSync(draft, { force: true });
    }
}
