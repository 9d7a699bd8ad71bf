import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { homeFolder } from '../../input/files/home';
import { fileError } from '../../input/files/read';
import { syncFolder, writeFileAtomically } from '../../input/files/write';
import { contentId, isDefaultId, MAX_FILE_BYTES } from '../model/content-id';
import type { ContentSource } from '../reader/gateways';
import { kuboPinner } from './kubo';

export function defaultStoreFolder(environment: NodeJS.ProcessEnv = process.env): string {
    return homeFolder(environment, 'XDG_DATA_HOME', 'sources');
}

/** A folder of files, each named by its content id. Several processes may share it. */
export class Store {
    private readonly pin?: ReturnType<typeof kuboPinner>;

    /** `kubo` is the URL of a Kubo node's RPC API, on which each file is pinned as well. */
    constructor(
        readonly folder: string,
        kubo?: string,
    ) {
        this.pin = kubo === undefined ? undefined : kuboPinner(kubo);
    }

    /** `null` if the file is missing or damaged. */
    get(id: string): Buffer | null {
        const file = path.join(this.folder, id);
        const bytes = isDefaultId(id) && existsSync(file) ? readFileSync(file) : null;
        return bytes && bytes.length <= MAX_FILE_BYTES && contentId(bytes) === id ? bytes : null;
    }

    /** Once it resolves, the files outlive a kill or a power cut. */
    async put(files: Buffer[]): Promise<void> {
        const ids = files.map(contentId);
        this.create();
        ids.forEach((id, index) => {
            if (!this.get(id)) {
                writeFileAtomically(path.join(this.folder, id), files[index] as Buffer, { replace: true });
            }
        });
        syncFolder(this.folder);
        for (const [index, id] of ids.entries()) {
            await this.pin?.(files[index] as Buffer, id);
        }
    }

    /** A backend cannot read the chain, so it remembers for which code it has signed verified sources. */
    markVerified(codeHash: Buffer): void {
        mkdirSync(path.dirname(this.markOf(codeHash)), { recursive: true });
        writeFileSync(this.markOf(codeHash), '');
    }

    hasVerified(codeHash: Buffer): boolean {
        return existsSync(this.markOf(codeHash));
    }

    /** Call it when a server starts, so that a folder that cannot be made is refused then. */
    create(): void {
        try {
            mkdirSync(this.folder, { recursive: true });
        } catch (error) {
            throw fileError(this.folder, error);
        }
    }

    /** Reads from the folder, and from `fallback` what is not there. */
    before(fallback: ContentSource): ContentSource {
        return async (id, signal) => this.get(id) ?? (await fallback(id, signal));
    }

    private markOf(codeHash: Buffer): string {
        return path.join(this.folder, 'verified', codeHash.toString('hex'));
    }
}
