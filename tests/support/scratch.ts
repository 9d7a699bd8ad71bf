import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** Gives each test an empty folder. The function returned names a file in it. */
export function scratchFolder(): (name?: string) => string {
    let folder: string;
    beforeEach(() => {
        folder = mkdtempSync(path.join(tmpdir(), 'verifier-registry-'));
    });
    afterEach(() => rmSync(folder, { recursive: true }));
    return (name = '') => path.join(folder, name);
}

/** Writes each text at its path under `folder`, making the folders on the way. */
export function writeFiles(folder: string, files: Record<string, string>): void {
    for (const [name, content] of Object.entries(files)) {
        const file = path.join(folder, name);
        mkdirSync(path.dirname(file), { recursive: true });
        writeFileSync(file, content);
    }
}
