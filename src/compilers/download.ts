import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, openSync, rmSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { toHex } from '../input/bytes';
import { patiently } from '../input/patience';
import { type DownloadRules, follow } from './fetch';

export interface Wanted {
    url: string;
    sha256: Uint8Array;
}

export interface Download extends DownloadRules {
    /** `total` is `null` if the server does not say. */
    onProgress?: (bytes: number, total: number | null) => void;
}

const MAX_RESUMPTIONS = 20;

export class TooLarge extends Error {
    constructor() {
        super('it takes the downloads past their size limit');
    }
}

/** Completes `file`, which may hold the start already, checks its hash, and gives its size. */
export async function download(wanted: Wanted, file: string, rules: Download): Promise<number> {
    const hadStart = sizeOf(file) > 0;
    let isGzipped;
    for (let resumptions = 0; ; resumptions++) {
        const before = sizeOf(file);
        try {
            isGzipped = await append(wanted.url, file, rules);
            break;
        } catch (error) {
            const isWorthResuming = sizeOf(file) > before && !(error instanceof TooLarge) && !rules.signal.aborted;
            if (!isWorthResuming || resumptions === MAX_RESUMPTIONS) {
                throw error;
            }
        }
    }
    let found = await hashOf(file, rules.signal);
    // Some hosts send a file as they keep it, whatever was asked. Others say gzip of a file that is listed as one.
    if (isGzipped && found !== toHex(wanted.sha256)) {
        await gunzipInPlace(file, rules);
        found = await hashOf(file, rules.signal);
    }
    if (found === toHex(wanted.sha256)) {
        return sizeOf(file);
    }
    rmSync(file);
    if (hadStart) {
        // The start may be from another server, which a stranger's record named for the same hash.
        return download(wanted, file, rules);
    }
    throw new Error(`the server sent a file with SHA-256 ${found}, and the record says ${toHex(wanted.sha256)}`);
}

export async function hashOf(file: string, signal?: AbortSignal): Promise<string> {
    const hash = createHash('sha256');
    await pipeline(createReadStream(file, { highWaterMark: 1 << 20 }), hash, { signal });
    return hash.digest('hex');
}

export function sizeOf(file: string): number {
    return statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}

async function gunzipInPlace(file: string, { maxBytes, signal }: Download): Promise<void> {
    const packed = createReadStream(file, { fd: openSync(file, 'r') });
    rmSync(file);
    async function* bounded(chunks: AsyncIterable<Buffer>) {
        let size = 0;
        for await (const chunk of chunks) {
            if ((size += chunk.length) > maxBytes) {
                throw new TooLarge();
            }
            yield chunk;
        }
    }
    await pipeline(packed, createGunzip(), bounded, createWriteStream(file), { signal });
}

/** Gives whether the server says that it sent the file gzipped. */
async function append(url: string, file: string, rules: Download): Promise<boolean> {
    const response = await patiently(rules.signal, () => follow(url, rules, { from: sizeOf(file) }));
    // The file has as many bytes as the server's, or more. Its hash will tell.
    if (response.statusCode === 416) {
        response.destroy();
        return false;
    }
    const isResumed = response.statusCode === 206;
    let size = isResumed ? sizeOf(file) : 0;
    const total = size + Number(response.headers['content-length']) || null;
    if ((total ?? size) > rules.maxBytes) {
        response.destroy();
        throw new TooLarge();
    }
    let lost: Error | undefined;
    async function* measured() {
        try {
            for await (const chunk of response as AsyncIterable<Buffer>) {
                if ((size += chunk.length) > rules.maxBytes) {
                    throw new TooLarge();
                }
                rules.onProgress?.(size, total);
                yield chunk;
            }
        } catch (error) {
            // Thrown only once all that did arrive is in the file.
            lost = error as Error;
        }
    }
    await pipeline(measured, createWriteStream(file, { flags: isResumed ? 'a' : 'w' }));
    if (lost) {
        throw lost;
    }
    return /gzip/i.test(response.headers['content-encoding'] ?? '');
}
