// What visitors make the site ask of the node and the gateways: bounded, and remembered for a moment.
import { type Address, type Cell, CellType } from '@ton/core';
import { NotDeployedError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { runningCodeHash } from '../../../wrappers/common/library-cell';
import type { ChainClient } from '../../../wrappers/common/prices';
import { ChainNode } from '../../chain/node/chain-node';
import { toHex } from '../../input/bytes';
import { HttpError } from '../../web/http';
import { codeAt } from '../model/code-hash';
import { filenamesOf, type Manifest, type SourceFile } from '../model/manifest';
import { loadBundle, loadManifest, readable } from '../reader/bundle';
import type { ContentSource } from '../reader/gateways';
import type { Lookup, SourcesReader, Voucher } from '../reader/reader';
import { latestPublications, type Publication } from '../reader/latest';
import type { Store } from '../store/store';
import { visitorsQueue } from './queue';

/** A bundle's names, and the one file that a page shows. */
export interface Opened {
    manifest: Manifest;
    /** Which of the contracts in Tact's sources has the code. */
    contract?: string;
    filenames: string[];
    file?: SourceFile;
}

const KEEP_MS = 10_000;
const [MAX_KEPT, MAX_RUNNING, MAX_WAITING] = [1000, 2, 32];

export class Lookups {
    private readonly kept = new Map<string, { answer: Promise<unknown>; until: number }>();
    private readonly atNode = visitorsQueue(MAX_RUNNING, MAX_WAITING);
    readonly content: ContentSource;

    constructor(
        private readonly client: ChainClient,
        private readonly reader: SourcesReader,
        store: Store,
        gateways: ContentSource,
        private readonly log: (line: string) => void,
    ) {
        // What is in the store never waits behind a gateway that is silent.
        const atGateways = visitorsQueue(MAX_RUNNING, MAX_WAITING);
        this.content = store.before((id) => atGateways(() => gateways(id)));
    }

    /** `verifier` limits it to one, which may have left. */
    find(target: Address | Buffer, verifier?: bigint): Promise<Lookup> {
        const key = `${Buffer.isBuffer(target) ? toHex(target) : target.toRawString()} ${verifier}`;
        return this.remembering(key, () =>
            this.reader.findAll(target, verifier === undefined ? undefined : [verifier]),
        );
    }

    /** The code that an account runs. `undefined` for a library that the node cannot give. */
    code(address: Address): Promise<Cell | undefined> {
        const { client } = this;
        return this.remembering(`code ${address.toRawString()}`, async () => {
            const code = await codeAt(client, address);
            if (code.type !== CellType.Library) {
                return code;
            }
            const libraries = client instanceof ChainNode ? await client.libraries([runningCodeHash(code)]) : null;
            return libraries?.[0];
        });
    }

    /** It loads one file alone, or Tact's package. Without a name, the entry file. */
    async open(voucher: Voucher, name?: string): Promise<Opened> {
        const { manifest } = await loadManifest(this.content, voucher);
        const isPackage = manifest.compiler === 'tact';
        const wanted = name ?? manifest.targets.at(-1) ?? manifest.files[0]?.filename;
        const only = manifest.files.filter(({ filename }) => isPackage || filename === wanted);
        const { entrypoint, contract, files } = readable(await loadBundle(this.content, { ...manifest, files: only }));
        const file = files.find(({ filename }) => filename === (isPackage ? (name ?? entrypoint) : wanted));
        return { manifest, contract, filenames: filenamesOf(isPackage ? files : manifest.files), file };
    }

    /** Every file of a publication, with Tact's taken out of their package. */
    async files(voucher: Voucher): Promise<{ filename: string; content: string | Buffer }[]> {
        const { manifest, bytes } = await loadManifest(this.content, voucher);
        const bundle = await loadBundle(this.content, manifest);
        return [
            ...new Set([...bundle.files, ...readable(bundle).files]),
            { filename: 'manifest.json', content: bytes },
        ];
    }

    latest(sourcesRegistry: Address): Promise<Publication[]> {
        return this.remembering('latest', () => latestPublications(this.client, sourcesRegistry));
    }

    forget(): void {
        this.kept.clear();
    }

    private remembering<T>(key: string, ask: () => Promise<T>): Promise<T> {
        const known = this.kept.get(key);
        if (known && performance.now() < known.until) {
            return known.answer as Promise<T>;
        }
        if (this.kept.size >= MAX_KEPT) {
            this.forget();
        }
        const answer = this.atNode(ask).catch((error: unknown) => {
            this.kept.delete(key);
            throw this.refusalOf(error);
        });
        this.kept.set(key, { answer, until: performance.now() + KEEP_MS });
        return answer;
    }

    private refusalOf(error: unknown): unknown {
        if (error instanceof NotDeployedError) {
            return new HttpError(404, 'not_found', 'No contract is deployed at this address, on this network');
        }
        if (error instanceof VerifierRegistryError) {
            this.log(`A look-up failed: ${error.message}`);
            return new HttpError(502, 'node_failed', 'The chain could not be read. Try again in a moment');
        }
        return error;
    }
}
