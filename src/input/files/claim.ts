import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';

const heldHere = new Set<string>();

/**
 * Claims a file, given by its real path, and gives the function that releases it. Each process leaves a mark and only
 * then looks for those of others, so two can never both win. The mark of a process that was killed is cleared.
 * `inUse` makes the error, from where the other claim is: "in this process", or the process and how to clear its mark.
 */
export function claimFile(file: string, inUse: (where: string) => Error): () => void {
    if (heldHere.has(file)) {
        throw inUse('in this process');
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
            throw inUse(`(process ${pid}); ${fix}`);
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
