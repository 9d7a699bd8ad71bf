import type { Address } from '@ton/core';
import { checkAddress, checkBytes } from '../../../wrappers/common/checks';
import type { ChainClient } from '../../../wrappers/common/prices';
import type { Verifier } from '../../../wrappers/registry/records';
import { verifierId } from '../../../wrappers/registry/settings';
import { SourceItem, type SourceRecord } from '../../../wrappers/SourceItem';
import { LIVE_VERIFIERS } from '../../../wrappers/sources/constants';
import { releasedItemAddress, SourcesRegistry } from '../../../wrappers/SourcesRegistry';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { mapBounded } from '../../input/concurrency';
import { codeHashAt } from '../model/code-hash';
import type { Manifest, SourceFile } from '../model/manifest';
import { loadBundle, loadManifest, readable } from './bundle';
import { type ContentSource, fromGateways, PUBLIC_GATEWAYS } from './gateways';

export interface SourcesReaderOptions {
    /** IPFS gateways, or servers of `sources serve`. They need no trust. Two public ones if left out. */
    gateways?: string[];
}

/** A verifier that vouches for some sources. */
export interface Voucher extends SourceRecord {
    /** `null` if it has left the verifier registry, and was asked for by its id. */
    name: string | null;
    /** `replaced`: another admin holds the name now, and is not who vouched. */
    standing: 'registered' | 'left' | 'replaced';
}

export interface Lookup {
    codeHash: Buffer;
    vouchers: Voucher[];
}

const ITEMS_AT_ONCE = 4;

/**
 * Reads who vouches for a contract's sources, and the sources, from our sources registry or a live one.
 * Anyone can stake and be a verifier, so show sources only from verifiers that you trust.
 *
 * @example
 * const reader = new SourcesReader(client, registry, { gateways: ['https://sources.example.org'] });
 * const record = await reader.find(contractAddress, 'acme');
 * const files = record && (await reader.getFiles(await reader.getManifest(record)));
 */
export class SourcesReader {
    readonly registry: Address;
    private readonly content: ContentSource;
    /** Neither changes in our registry. Unknown until `findAll` or `getVerifierRegistry` needs it. */
    private place?: { verifierRegistry: Address; isOurs: boolean };

    constructor(
        private readonly client: ChainClient,
        registry: Address,
        { gateways = PUBLIC_GATEWAYS }: SourcesReaderOptions = {},
    ) {
        this.registry = checkAddress('registry', registry);
        this.content = fromGateways('gateways', gateways);
    }

    /** What one verifier, given by name or id, says of an account or a code hash. It takes at most three requests. */
    async find(target: Address | Uint8Array, verifier: string | bigint): Promise<SourceRecord | null> {
        const [id, codeHash] = [verifierId(verifier), await this.hashOf(target)];
        const item = this.place?.isOurs
            ? releasedItemAddress(this.registry, id, codeHash)
            : await this.contract().getItemAddress(this.client.provider(this.registry), id, codeHash);
        return new SourceItem(item).getRecord(this.client.provider(item));
    }

    /** Asks every verifier that is registered now; or else those that are named, which may have left. */
    async findAll(target: Address | Uint8Array, verifiers?: (string | bigint)[]): Promise<Lookup> {
        const codeHash = await this.hashOf(target);
        const registry = await this.getVerifierRegistry();
        const listed = await VerifierRegistry.createFromAddress(registry).getVerifiers(this.client.provider(registry));
        const registered = new Map(listed.verifiers.map((each) => [each.id, each]));
        const asked = verifiers ?? [...registered.keys(), ...(this.place?.isOurs ? [] : LIVE_VERIFIERS)];
        const names = new Map(asked.map((each) => [verifierId(each), typeof each === 'string' ? each : null]));
        const records = await mapBounded([...names.keys()], ITEMS_AT_ONCE, (id) => this.find(codeHash, id));
        const vouchers = records.flatMap((record) => {
            const holder = record && registered.get(record.verifierId);
            const name = holder?.name ?? (record && names.get(record.verifierId)) ?? null;
            return record ? [{ ...record, name, standing: standingOf(record, holder) }] : [];
        });
        return { codeHash, vouchers };
    }

    /** The verifier registry whose verifiers publish here. */
    async getVerifierRegistry(): Promise<Address> {
        if (!this.place) {
            const [contract, provider] = [this.contract(), this.client.provider(this.registry)];
            const config = await contract.getConfig(provider);
            const verifierRegistry = config?.verifierRegistry ?? (await contract.getVerifierRegistry(provider));
            this.place = { verifierRegistry, isOurs: config !== null };
        }
        return this.place.verifierRegistry;
    }

    /** The manifest of a record. It throws if that is for other code. */
    async getManifest(record: SourceRecord): Promise<Manifest> {
        return (await loadManifest(this.content, record)).manifest;
    }

    /** The files of a manifest, each checked against its content id. Tact's are taken out of their package. */
    async getFiles(manifest: Manifest): Promise<SourceFile[]> {
        return readable(await loadBundle(this.content, manifest)).files;
    }

    private contract(): SourcesRegistry {
        return SourcesRegistry.createFromAddress(this.registry);
    }

    private async hashOf(target: Address | Uint8Array): Promise<Buffer> {
        return ArrayBuffer.isView(target)
            ? checkBytes('codeHash', target, 32)
            : codeHashAt(this.client, checkAddress('target', target));
    }
}

function standingOf({ admin }: SourceRecord, holder?: Verifier | null): Voucher['standing'] {
    if (!holder) {
        return 'left';
    }
    return admin && !admin.equals(holder.admin) ? 'replaced' : 'registered';
}
