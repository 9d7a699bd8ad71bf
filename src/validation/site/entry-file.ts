import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileError } from '../../input/files/read';
import { writeFileAtomically } from '../../input/files/write';
import type { EntryCache } from '../reader/log';

const HEADER = '{"cache":"validation entries","version":1}';
const LINE = /^([\w-]{43}\/\d+) ([A-Za-z0-9+/]+=*)$/;
/** So that a first load that is cut short need not start again. */
const SAVE_EVERY = 1000;

/** A registry's entries on disk, a line each. The reader checks every one, so damage costs only requests. */
export class EntryFile implements EntryCache {
    /** What the file had at the start. */
    private readonly saved = new Map<string, string>();
    private readonly unsaved: string[] = [];
    private isWritable = true;

    constructor(
        private readonly file: string,
        private readonly log: (line: string) => void,
    ) {
        const text = readOrNothing(file);
        const [header, ...lines] = text.split('\n');
        for (const line of header === HEADER ? lines : []) {
            const [, id, storage] = LINE.exec(line) ?? [];
            if (id && storage) {
                this.saved.set(id, storage);
            }
        }
        const tidy = [HEADER, ...[...this.saved].map((entry) => entry.join(' ')), ''].join('\n');
        if (tidy !== text) {
            this.writing(() => {
                mkdirSync(path.dirname(file), { recursive: true });
                writeFileAtomically(file, tidy, { replace: true });
            });
        }
    }

    get(id: string): Buffer | undefined {
        const storage = this.saved.get(id);
        return storage === undefined ? undefined : Buffer.from(storage, 'base64');
    }

    set(id: string, storage: Buffer): void {
        if (this.unsaved.push(`${id} ${storage.toString('base64')}\n`) >= SAVE_EVERY) {
            this.save();
        }
    }

    save(): void {
        const lines = this.unsaved.splice(0);
        if (lines.length > 0) {
            this.writing(() => appendFileSync(this.file, lines.join('')));
        }
    }

    /** Once the whole registry has been read, what the file had is only a second copy. */
    release(): void {
        this.saved.clear();
    }

    private writing(write: () => void): void {
        try {
            if (this.isWritable) {
                write();
            }
        } catch (error) {
            this.isWritable = false;
            this.log(
                `Entries are not being kept, so a restart reads them again: ${fileError(this.file, error).message}`,
            );
        }
    }
}

function readOrNothing(file: string): string {
    try {
        return readFileSync(file, 'latin1');
    } catch {
        return '';
    }
}
