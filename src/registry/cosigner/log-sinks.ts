// Where a log's lines go. Each write resolves only when the line would outlive this process.
import type { Stats } from 'node:fs';
import { constants, type FileHandle, open } from 'node:fs/promises';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { fileError } from '../../input/files/read';
import { syncFolder } from '../../input/files/write';

const NEW_LINE = 0x0a;

/** A stream calls back once the system has the bytes. Until then they are in this process's memory. */
export function streamLog(stream: Writable): (line: string) => Promise<void> {
    return (line) =>
        new Promise((resolve, reject) => stream.write(`${line}\n`, (error) => (error ? reject(error) : resolve())));
}

/** Lines that come during one flush share the next, so a slow disk adds delay and takes little throughput. */
export class FileLog {
    private handle?: FileHandle;
    private worked = false;
    private next?: { lines: string[]; written: Promise<void> };
    private queue: Promise<unknown> = Promise.resolve();

    /** `warn` is told when writing begins to fail, which the log itself cannot say. */
    constructor(
        private readonly file: string,
        private readonly warn: (warning: string) => void,
    ) {}

    write(line: string): Promise<void> {
        if (!this.next) {
            const lines: string[] = [];
            this.next = { lines, written: this.inTurn(() => this.flush(lines)) };
        }
        this.next.lines.push(line);
        return this.next.written;
    }

    /** Writes nothing, and fails if the file is gone and cannot be made again. */
    check(): Promise<void> {
        return this.inTurn(() => this.save(''));
    }

    /** Opens whatever has the name now. If that fails, the file that was open stays in use. */
    reopen(): Promise<void> {
        return this.inTurn(async () => {
            const opened = await openForAppending(this.file);
            await this.release();
            this.handle = opened;
        });
    }

    close(): Promise<void> {
        return this.inTurn(() => this.release());
    }

    private flush(lines: string[]): Promise<void> {
        this.next = undefined;
        return this.save(`${lines.join('\n')}\n`);
    }

    private async save(text: string): Promise<void> {
        try {
            // Writing to a deleted file succeeds, and records nothing.
            if ((await this.append(text)).nlink === 0) {
                await this.release();
                await this.append(text);
            }
            this.worked ||= text !== '';
        } catch (error) {
            await this.release();
            if (this.worked) {
                this.warn(`The log cannot be written, so nothing is signed. ${(error as Error).message}`);
            }
            this.worked = false;
            throw error;
        }
    }

    private async append(text: string): Promise<Stats> {
        const handle = (this.handle ??= await openForAppending(this.file));
        await handle.appendFile(text);
        return (await Promise.all([handle.stat(), handle.datasync()]))[0];
    }

    private async release(): Promise<void> {
        await this.handle?.close().catch(() => {});
        this.handle = undefined;
    }

    private inTurn(work: () => Promise<void>): Promise<void> {
        const done = this.queue.then(work);
        this.queue = done.catch(() => {});
        return done;
    }
}

async function openForAppending(file: string): Promise<FileHandle> {
    const { O_RDWR, O_APPEND, O_CREAT, O_NONBLOCK } = constants;
    const handle = await open(file, O_RDWR | O_APPEND | O_CREAT | O_NONBLOCK, 0o600).catch((error: unknown) => {
        throw fileError(file, error);
    });
    try {
        const stats = await handle.stat();
        if (!stats.isFile()) {
            throw new InvalidInputError(file, 'must be a regular file; without --log, the log goes to standard error');
        }
        if (stats.size > 0) {
            const { buffer: start } = await handle.read(Buffer.alloc(9), 0, Math.min(9, stats.size), 0);
            // A slip of the hand must not add lines to a key file.
            if (!'{"time":"'.startsWith(start.toString('latin1').replace(/\0.*|(?<!^\{)\n.*/s, ''))) {
                throw new InvalidInputError(file, "is not a co-signer's log, and is left as it is");
            }
            const { buffer: end } = await handle.read(Buffer.alloc(1), 0, 1, stats.size - 1);
            // A crash or a full disk can leave half a line, which would spoil the next.
            if (end[0] !== NEW_LINE) {
                await handle.appendFile('\n');
            }
        }
        syncFolder(path.dirname(file));
        return handle;
    } catch (error) {
        await handle.close();
        throw error;
    }
}
