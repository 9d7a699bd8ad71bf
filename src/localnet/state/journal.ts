// A file that only grows: a header line, then a line for each record, `<checksum> <JSON>`.
// A checksum covers the one before it too, so a line that is missing or out of place shows like one that is changed.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { claimFile } from '../../input/files/claim';
import { fileError } from '../../input/files/read';
import { writeFileAtomically } from '../../input/files/write';
import { checkVersion } from '../../input/json';

const HEADER = { format: 'ton-verifier-registry localnet', version: 1 };
const MAX_HEADER_BYTES = 1024;
const CHECKSUM_LENGTH = 64;
const CHUNK_BYTES = 1024 * 1024;
const NEWLINE = 0x0a;
const START_OF_A_RECORD = /^(?:[0-9a-f]{0,64}|[0-9a-f]{64} [ -~]*)$/;

export class Journal {
    private checksum = '';
    /** Where the last whole line ends. */
    private length = 0;
    private failure?: Error;

    private constructor(
        private readonly file: string,
        private readonly descriptor: number,
        private readonly unlock: () => void,
    ) {}

    /** Creates the file if there is none, and hands each record to `replay`. It changes nothing that is there. */
    static open(file: string, replay: (record: unknown) => void): Journal {
        let unlock: (() => void) | undefined;
        let journal: Journal | undefined;
        try {
            if (!fs.existsSync(file)) {
                writeFileAtomically(file, `${JSON.stringify(HEADER)}\n`, { replace: false });
            }
            if (!fs.statSync(file).isFile()) {
                throw new InvalidInputError(file, 'is not a regular file');
            }
            const realPath = fs.realpathSync(file);
            unlock = claimFile(
                realPath,
                (where) => new InvalidInputError(realPath, `is in use by another local network ${where}`),
            );
            journal = new Journal(file, fs.openSync(file, 'r+'), unlock);
            journal.readHeader();
            journal.readRecords(replay);
            return journal;
        } catch (error) {
            if (journal) {
                journal.close();
            } else {
                unlock?.();
            }
            throw error instanceof VerifierRegistryError ? error : fileError(file, error);
        }
    }

    /** Returns once the record is on disk. */
    append(record: object): void {
        this.checkWritable();
        const json = JSON.stringify(record);
        const checksum = this.checksumOf(json);
        const line = Buffer.from(`${checksum} ${json}\n`);
        try {
            // Drops what a killed process left of a line, which it had not yet acknowledged.
            fs.ftruncateSync(this.descriptor, this.length);
            for (let done = 0; done < line.length;) {
                done += fs.writeSync(this.descriptor, line, done, line.length - done, this.length + done);
            }
            fs.fdatasyncSync(this.descriptor);
        } catch (error) {
            const { message } = fileError(this.file, error);
            this.failure = new VerifierRegistryError(`${message}; fix that and restart the local network`);
            throw this.failure;
        }
        this.checksum = checksum;
        this.length += line.length;
    }

    /** After one failed write the file is behind for good, so every later one fails too. */
    checkWritable(): void {
        if (this.failure) {
            throw this.failure;
        }
    }

    close(): void {
        this.failure = new VerifierRegistryError(`${this.file} is closed`);
        fs.closeSync(this.descriptor);
        this.unlock();
    }

    private readHeader(): void {
        const start = this.readAt(0, MAX_HEADER_BYTES);
        this.length = start.indexOf(NEWLINE) + 1;
        let header: { format?: unknown } | undefined;
        try {
            header = JSON.parse(start.toString('utf8', 0, this.length)) as typeof header;
        } catch {
            // Refused below, like any other file that is not ours.
        }
        if (header?.format !== HEADER.format) {
            throw new InvalidInputError(this.file, 'is not the state of a local network; name a new file');
        }
        try {
            checkVersion(header, HEADER.version);
        } catch (error) {
            throw new InvalidInputError(this.file, (error as Error).message);
        }
    }

    private readRecords(replay: (record: unknown) => void): void {
        let lineNumber = 2;
        const damaged = () =>
            new InvalidInputError(this.file, `is damaged on line ${lineNumber}; restore a copy, or name a new file`);

        let rest = '';
        for (let chunk; (chunk = this.readAt(this.length + rest.length, CHUNK_BYTES)).length > 0;) {
            const lines = (rest + chunk.toString('latin1')).split('\n');
            rest = lines.pop() ?? '';
            for (const line of lines) {
                if (!this.isNextRecord(line)) {
                    throw damaged();
                }
                try {
                    replay(JSON.parse(line.slice(CHECKSUM_LENGTH)));
                } catch {
                    throw damaged();
                }
                this.checksum = line.slice(0, CHECKSUM_LENGTH);
                this.length += line.length + 1;
                lineNumber++;
            }
        }
        // A kill can cut the last line short. It cannot put something else in the place of its line end.
        if (!START_OF_A_RECORD.test(rest) || this.isNextRecord(rest.slice(0, -1))) {
            throw damaged();
        }
    }

    private isNextRecord(line: string): boolean {
        return line.startsWith(`${this.checksumOf(line.slice(CHECKSUM_LENGTH + 1))} `);
    }

    private checksumOf(json: string): string {
        return createHash('sha256').update(this.checksum).update(json).digest('hex');
    }

    private readAt(position: number, maxBytes: number): Buffer {
        const buffer = Buffer.allocUnsafe(maxBytes);
        return buffer.subarray(0, fs.readSync(this.descriptor, buffer, 0, maxBytes, position));
    }
}
