// Downloads that are kept between runs, each under its SHA-256.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { toHex } from '../input/bytes';
import { claimFile } from '../input/files/claim';
import { homeFolder } from '../input/files/home';
import { type Download, download, hashOf, sizeOf, TooLarge, type Wanted } from './download';

const OURS = /^[0-9a-f]{64}(\.part)?$/;
/** A file that was used this recently may be in use by a check that is running. */
const IN_USE_MS = 6 * 3_600_000;

export function defaultCacheFolder(environment: NodeJS.ProcessEnv = process.env): string {
    return homeFolder(environment, 'XDG_CACHE_HOME', 'artifacts');
}

/** The file in the cache, downloaded or completed if need be. `null` if another check is downloading it just now. */
export async function downloadCached(wanted: Wanted, folder: string, rules: Download): Promise<string | null> {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const file = path.resolve(folder, toHex(wanted.sha256));
    if (existsSync(file) && (await hashOf(file, rules.signal)) === toHex(wanted.sha256)) {
        if (sizeOf(file) > rules.maxBytes) {
            throw new TooLarge();
        }
        utimesSync(file, new Date(), new Date());
        return file;
    }
    const part = `${file}.part`;
    const busy = new Error();
    let release;
    try {
        release = claimFile(part, () => busy);
        await download(wanted, part, rules);
        renameSync(part, file);
        return file;
    } catch (error) {
        if (error === busy) {
            return null;
        }
        throw error;
    } finally {
        release?.();
    }
}

/** Removes the files that were used longest ago, until the rest fit. It touches only names that it gave. */
export function trimCache(folder: string, maxBytes: number): void {
    const names = existsSync(folder) ? readdirSync(folder).filter((name) => OURS.test(name)) : [];
    const files = names.flatMap((name) => {
        const stats = statSync(path.join(folder, name), { throwIfNoEntry: false });
        return stats ? [{ name, size: stats.size, usedAt: stats.mtimeMs }] : [];
    });
    let kept = 0;
    for (const { name, size, usedAt } of files.sort((a, b) => b.usedAt - a.usedAt)) {
        // Strangers choose the files, so even those in use may not take more than twice the room.
        if ((kept += size) > (Date.now() - usedAt < IN_USE_MS ? 2 * maxBytes : maxBytes)) {
            rmSync(path.join(folder, name), { force: true });
        }
    }
}
