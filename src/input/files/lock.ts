import { closeSync, openSync, rmSync } from 'node:fs';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { sleep } from '../sleep';
import { fileError } from './read';

const RETRY_MS = 25;

/** Runs a short read and write of `file` while no other command does, so that neither undoes the other. */
export async function withFileLock<T>(file: string, change: () => T, patienceMs = 5000): Promise<T> {
    const lock = `${file}.lock`;
    const deadline = performance.now() + patienceMs;
    while (!tryLock(file, lock)) {
        if (performance.now() > deadline) {
            throw new InvalidInputError(
                file,
                `is being changed by another command; if none is running, delete ${lock}`,
            );
        }
        await sleep(RETRY_MS);
    }
    try {
        return change();
    } finally {
        rmSync(lock, { force: true });
    }
}

function tryLock(file: string, lock: string): boolean {
    try {
        closeSync(openSync(lock, 'wx'));
        return true;
    } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EEXIST') {
            return false;
        }
        throw fileError(file, error);
    }
}
