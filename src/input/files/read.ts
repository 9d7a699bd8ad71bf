import { closeSync, openSync, readSync } from 'node:fs';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { MAX_INPUT_BYTES } from '../json';
import { readUpTo } from '../streams';

const FILE_PROBLEMS: Record<string, string> = {
    ENOENT: 'there is no such file or folder',
    ENOTDIR: 'there is no such file or folder',
    EISDIR: 'is a folder, not a file',
    EACCES: 'permission is denied',
    EEXIST: 'already exists, and is never replaced; choose another name',
    EROFS: 'the disk is read-only',
    ENOSPC: 'the disk is full',
};

export function fileError(file: string, error: unknown): InvalidInputError {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    return new InvalidInputError(file, FILE_PROBLEMS[code] ?? `cannot be used (${code})`);
}

/** Reads a file that a person gave and hands it to `parse`. Any refusal names the file. */
export function readInputFile<T>(file: string, parse: (bytes: Buffer) => T): T {
    const bytes = readStart(file);
    if (bytes.length > MAX_INPUT_BYTES) {
        throw new InvalidInputError(file, 'is over 1 MiB');
    }
    try {
        return parse(bytes);
    } catch (error) {
        throw error instanceof VerifierRegistryError ? new InvalidInputError(file, error.message) : error;
    }
}

/** Reads to one byte past the limit. It counts, because a pipe or a device has no size to ask for. */
export function readStart(file: string): Buffer {
    const buffer = Buffer.alloc(MAX_INPUT_BYTES + 1);
    let length = 0;
    let descriptor: number | undefined;
    try {
        descriptor = openSync(file, 'r');
        for (let read = -1; read !== 0 && length < buffer.length; length += read) {
            read = readSync(descriptor, buffer, length, buffer.length - length, null);
        }
    } catch (error) {
        throw fileError(file, error);
    } finally {
        if (descriptor !== undefined) {
            closeSync(descriptor);
        }
    }
    return buffer.subarray(0, length);
}

/** A terminal is refused, since it would show a secret as it is pasted. */
export async function readStandardInput(flag: string): Promise<Buffer> {
    if (process.stdin.isTTY) {
        throw new InvalidInputError(flag, 'needs the name of a file, or input from a pipe');
    }
    const bytes = await readUpTo(process.stdin, MAX_INPUT_BYTES);
    if (!bytes) {
        throw new InvalidInputError(flag, 'standard input is over 1 MiB');
    }
    return bytes;
}
