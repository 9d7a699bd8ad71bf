import { mkdtempSync, rmSync } from 'node:fs';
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
