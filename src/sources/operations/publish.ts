import type { Address } from '@ton/core';
import { RefusalError, VerifierRegistryError } from '../../../wrappers/common/errors';
import type { Verifier } from '../../../wrappers/registry/records';
import { SourceItem, type SourceRecord } from '../../../wrappers/SourceItem';
import { SourcesExitCode } from '../../../wrappers/sources/constants';
import { buildPublication } from '../../../wrappers/sources/payload';
import { releasedItemAddress, SourcesRegistry } from '../../../wrappers/SourcesRegistry';
import { type ChainView, forgetReads } from '../../chain/node/connection';
import { allowance } from '../../chain/write/allowance';
import type { Write, WriteContext } from '../../chain/write/write';
import type { SourcesGrade } from '../../compilers/examine/grade';
import { formatAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import type { Network } from '../../input/network';
import { forwardRequest, judgeForwarding, mostForwardingGas } from '../../registry/operations/forward';
import { requireVerifier } from '../../registry/operations/membership';
import { type Collector, QuorumError } from '../../registry/quorum/collect';
import { createRequest } from '../../registry/quorum/request';
import { parseVerifierId } from '../../registry/verifier-name';
import type { Check } from '../compile/check';
import { codeHashAt } from '../model/code-hash';
import { contentId } from '../model/content-id';
import { type Bundle, formatManifest } from '../model/manifest';
import { withReadableCopies } from '../model/tact-package';
import type { Store } from '../store/store';
import { sourcesReceiving } from './judge';

/** Who publishes, and where. */
export interface Publisher {
    network: Network;
    sourcesRegistry: Address;
    /** A name or an id. */
    verifier: string;
    store: Store;
    collect: Collector;
    /** Grades what is published already. */
    check: (record: SourceRecord) => Promise<Check>;
}

export interface Submission {
    bundle: Bundle;
    codeHash: Buffer;
    /** If it has been worked out. The manifest states it. */
    grade?: SourcesGrade;
    /** An account that runs the code. */
    address?: Address;
    /** Whether to replace sources of the same grade too. Those of a lower one always are, and of a higher one never. */
    replace?: boolean;
    /** For the manifest, in milliseconds. Now if left out. */
    date?: number;
}

/** The price leaves out rent that the registry owes, and prices may rise on the way. What is not used comes back. */
const MARGIN = 2n;
const PACKAGE_ALONE = "must list Tact's .pkg file alone";

/** Stores the sources, has the quorum sign for them, and sends that. */
export function publishSources(publisher: Publisher, submission: Submission): Write {
    const { bundle, codeHash, grade, address, replace, date: verificationDate = Date.now() } = submission;
    const { network, sourcesRegistry: target, store } = publisher;
    const verifierId = parseVerifierId('--verifier', publisher.verifier);
    const knownContractAddress = address ? formatAddress(address, network) : null;
    const facts = { codeHash, knownContractAddress };
    // The date differs on a rerun, and an earlier release stated no grade, so both are left out of the id.
    const version = replace ? contentId(formatManifest(bundle, { ...facts, verificationDate: 0 })) : 'first';
    const readItem = (view: ChainView) => readPublished(view, publisher, codeHash);
    return {
        id: `publish ${target.toRawString()} ${formatKey(verifierId)} ${toHex(codeHash)} ${version}`,
        async prepare(context) {
            const { client, payer, note } = context;
            const { registry, verifier } = await readPublisher(context, publisher);
            const stored = await readItem(context);
            requireSameAdmin(stored, verifier);
            const kept = stored && (await whyToKeep(stored, submission, publisher));
            if (kept) {
                return { unchanged: `${verifier.name} has already published sources for this code${kept}` };
            }

            async function storeAndCollect(listed: Bundle) {
                const manifest = formatManifest(listed, { ...facts, verificationDate, grade });
                await store.put([...listed.files.map(({ content }) => Buffer.from(content)), manifest]);
                const payload = buildPublication({ verifierId, codeHash, url: `ipfs://${contentId(manifest)}` });
                const request = createRequest({
                    network,
                    registry,
                    verifier: verifierId,
                    sender: payer.address,
                    target,
                    payload,
                });
                const { description } = request;
                description.validUntil = Math.max(description.validUntil, (stored?.validUntil ?? 0) + 1);
                note(`Stored. Waiting for the backends of ${verifier.name} to compile the sources…`);
                return publisher.collect(request, verifier);
            }
            const signed = await storeAndCollect(withReadableCopies(bundle)).catch((error: unknown) => {
                if (!(error instanceof QuorumError && error.message.includes(PACKAGE_ALONE))) {
                    throw error;
                }
                note(
                    "Warning: a backend of an earlier release signs only Tact's package, so its files are not listed beside it.",
                );
                return storeAndCollect(bundle);
            });
            forgetReads(client);

            const price = await SourcesRegistry.createFromAddress(target).getPublishPrice(
                client.provider(target),
                payer.address,
            );
            return forwardRequest(signed, { forTarget: price * MARGIN }).prepare(context);
        },
        judge: (trace) => judgeForwarding(trace, network, [sourcesReceiving]),
        keptAs: () => 'rent',
        // An attempt that was left unfinished may have been for a worse text.
        async stillHolds(context) {
            const stored = await readItem(context);
            return replace || !stored || (await whyToKeep(stored, submission, publisher)) !== null;
        },
    };
}

/** What the verifier's item for this code holds. */
export function readPublished(
    { client }: ChainView,
    publisher: Publisher,
    codeHash: Buffer,
): Promise<SourceRecord | null> {
    const item = releasedItemAddress(
        publisher.sourcesRegistry,
        parseVerifierId('--verifier', publisher.verifier),
        codeHash,
    );
    return new SourceItem(item).getRecord(client.provider(item));
}

/** The most that a publication costs at today's prices. It attaches more, and that comes back. */
export async function mostToPublish(context: WriteContext, publisher: Publisher): Promise<bigint> {
    const { client, payer } = context;
    const { sourcesRegistry: target } = publisher;
    const { registry, verifier } = await readPublisher(context, publisher);
    const price = await SourcesRegistry.createFromAddress(target).getPublishPrice(
        client.provider(target),
        payer.address,
    );
    return price + (await allowance(context, { at: registry, gas: mostForwardingGas(verifier.threshold) }));
}

/** The end of a sentence about what is published, or `null` if this submission replaces it. The better text wins. */
async function whyToKeep(
    stored: SourceRecord,
    { grade, replace }: Submission,
    { check }: Publisher,
): Promise<string | null> {
    if (replace ? grade !== 'matches only' : grade !== 'verified') {
        return replace ? null : '.';
    }
    const theirs = await check(stored);
    if (theirs.grade === 'matches only') {
        return null;
    }
    const standing = theirs.grade ? 'are verified.' : `could not be graded here. ${theirs.detail}`;
    if (replace) {
        throw new VerifierRegistryError(
            `These sources match only, and cannot replace the published ones, which ${standing}`,
        );
    }
    return `, which ${standing}`;
}

/** Throws unless the verifier can publish there. */
export async function readPublisher(
    { client }: ChainView,
    { sourcesRegistry, verifier }: Pick<Publisher, 'sourcesRegistry' | 'verifier'>,
): Promise<{ registry: Address; verifier: Verifier }> {
    const config = await SourcesRegistry.createFromAddress(sourcesRegistry).getConfig(client.provider(sourcesRegistry));
    if (!config) {
        throw new VerifierRegistryError(
            `The contract at ${sourcesRegistry.toRawString()} is not this release's sources registry. The live ones can ` +
                'only be read; `sources deploy` makes one to publish in',
        );
    }
    const registry = config.verifierRegistry;
    return { registry, verifier: await requireVerifier(client, registry, verifier) };
}

/** Throws, with both hashes, unless the account runs this code. */
export async function requireRunning({ client }: ChainView, address: Address, codeHash: Buffer): Promise<void> {
    const deployed = await codeHashAt(client, address);
    if (!deployed.equals(codeHash)) {
        throw new VerifierRegistryError(
            `The sources compile to ${toHex(codeHash)}, and ${address.toRawString()} runs ${toHex(deployed)}. The likely ` +
                'cause: it was deployed from another commit or with another compiler, or has been upgraded. Nothing was paid',
        );
    }
}

function requireSameAdmin(stored: SourceRecord | null, { admin }: Verifier): void {
    if (stored?.admin && !stored.admin.equals(admin)) {
        const reason = "An earlier holder of the verifier's name published sources for this code, and they stay";
        throw new RefusalError(SourcesExitCode.otherAdmin, reason);
    }
}
