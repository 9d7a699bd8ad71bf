import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InvalidInputError } from '../../../wrappers/common/errors';

const heldHere = new Set<string>();

/**
 * Claims a file, given by its real path, and gives the function that releases it. Each process leaves a mark and only
 * then looks for those of others, so two can never both win. The mark of a process that was killed is cleared.
 */
export function lockFile(file: string): () => void {
    if (heldHere.has(file)) {
        throw new InvalidInputError(file, 'is in use by another local network in this process');
    }
    const markOf = (pid: number) => `${file}.${pid}.lock`;
    writeFileSync(markOf(process.pid), '');
    heldHere.add(file);
    const release = () => {
        heldHere.delete(file);
        rmSync(markOf(process.pid), { force: true });
    };

    for (const name of readdirSync(dirname(file))) {
        const [, markedFile, digits] = /^(.*)\.([1-9]\d*)\.lock$/s.exec(name) ?? [];
        const pid = Number(digits);
        if (markedFile !== basename(file) || pid === process.pid) {
            continue;
        }
        if (isRunning(pid)) {
            release();
            const fix = `stop it or, if that process is something else, delete ${name}`;
            throw new InvalidInputError(file, `is in use by another local network (process ${pid}); ${fix}`);
        }
        rmSync(markOf(pid), { force: true });
    }
    return release;
}

function isRunning(pid: number): boolean {
    try {
        return process.kill(pid, 0);
    } catch (error) {
        return (error as NodeJS.ErrnoException).code === 'EPERM';
    }
}
