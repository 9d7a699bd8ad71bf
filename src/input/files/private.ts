import { statSync } from 'node:fs';
import path from 'node:path';
import { InvalidInputError } from '../../../wrappers/common/errors';

const [OTHERS_ANYTHING, OTHERS_WRITE] = [0o077, 0o022];

/** A container or systemd sets the modes in a volume of secrets, and keeps other users out by other means. */
export function checkPrivate(file: string): void {
    const stats = statSync(file);
    const volume = process.env.VERIFIER_SECRET_VOLUME;
    const isInVolume =
        Boolean(volume) && path.resolve(file).startsWith(path.join(path.resolve(volume ?? ''), path.sep));
    // Windows keeps permissions elsewhere, and reports the same mode for every file.
    if (
        process.platform !== 'win32' &&
        stats.isFile() &&
        (stats.mode & (isInVolume ? OTHERS_WRITE : OTHERS_ANYTHING)) !== 0
    ) {
        const mode = (stats.mode & 0o777).toString(8);
        const otherwise = isInVolume
            ? ''
            : '. If it is in a read-only volume of secrets, name that folder in VERIFIER_SECRET_VOLUME';
        throw new InvalidInputError(
            file,
            `is open to other users (mode ${mode}); make it private with chmod 600${otherwise}`,
        );
    }
}
