import type { Address } from '@ton/core';
import { checkAddress, checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { parsePublication } from '../../../wrappers/sources/payload';
import { gradeOf, type SourcesGrade, whyMatchesOnly } from '../../compilers/examine/grade';
import { toHex } from '../../input/bytes';
import { boundedQueue } from '../../input/concurrency';
import { checkMilliseconds } from '../../input/duration';
import type { Policy } from '../../registry/cosigner/decision';
import { secondsLeft } from '../../registry/quorum/lifetime';
import type { SigningRequest } from '../../registry/quorum/request';
import { decoyIn, DEFAULT_COMPILE_MS, mismatchOf, rebuildAs, type RebuildOptions } from '../compile/rebuild';
import { isDefaultId } from '../model/content-id';
import { withReadableCopies } from '../model/tact-package';
import { loadBundle, loadManifest } from '../reader/bundle';
import { type ContentSource, fromGateways } from '../reader/gateways';
import { defaultStoreFolder, Store } from '../store/store';
import { hasFalseCopies, misleadingIn } from './misleading';

export interface SourcesPolicyOptions extends RebuildOptions {
    /** The only target that it signs for. */
    sourcesRegistry: Address;
    /** Where it fetches files. No URL from a request is ever called. */
    gateways: string[];
    /** The folder in which it keeps all that it signs for. One under `XDG_DATA_HOME` if left out. */
    store?: string;
    /** The URL of a Kubo node's RPC API, to pin those files as well. */
    kubo?: string;
    /** Also sign for sources whose grade is "matches only". Existing explorers show those as verified, so it is off. */
    allowMatchesOnly?: boolean;
}

const [MAX_RUNNING, MAX_WAITING, MAX_REMEMBERED] = [2, 16, 1000];
/** An item orders messages by their expiry, so one with a longer life could be held back to undo a later one. */
const MAX_LIFETIME_SECONDS = 600 + 60;

/**
 * Approves a publication of sources only after compiling them to its code hash, examining them and storing them.
 * Give the co-signer a `policyTimeoutMs` of some minutes.
 *
 * @example startCosigner({ ...backend, policy: sourcesPolicy({ sourcesRegistry, gateways }), policyTimeoutMs: 180_000 })
 */
export function sourcesPolicy(options: SourcesPolicyOptions): Policy {
    checkObject('options', options);
    const registry = checkAddress('sourcesRegistry', options.sourcesRegistry);
    checkMilliseconds('compileMs', options.compileMs ?? DEFAULT_COMPILE_MS);
    if (!Array.isArray(options.gateways) || options.gateways.length === 0) {
        throw new InvalidInputError('gateways', 'must be a list of at least one URL');
    }
    const store = new Store(options.store ?? defaultStoreFolder(), options.kubo);
    const content = store.before(fromGateways('gateways', options.gateways));
    store.create();
    const busy = () => new VerifierRegistryError('This backend has too many compilations waiting; try again later');
    const inTurn = boundedQueue(MAX_RUNNING, MAX_WAITING, busy);
    // A request that is signed again, with a later expiry, need not be compiled again.
    const approved = new Map<string, SourcesGrade>();

    /** Gives the files to store, or throws the reason for a refusal. */
    async function examine(request: SigningRequest, signal: AbortSignal) {
        const { description } = request;
        if (!description.target.equals(registry)) {
            throw new VerifierRegistryError(
                `This backend signs only for the sources registry ${registry.toRawString()}`,
            );
        }
        const publication = parsePublication(description.payload);
        if (publication.verifierId !== description.verifierId) {
            throw new VerifierRegistryError('The payload names another verifier than the request');
        }
        if (secondsLeft(request) > MAX_LIFETIME_SECONDS) {
            throw new VerifierRegistryError('A publication must expire within 10 minutes');
        }
        const claim = `${toHex(publication.codeHash)} ${publication.url}`;
        const source: ContentSource = (id) => content(id, signal);
        const known = approved.get(claim);
        const { grade, files } = known
            ? { grade: known, files: [] }
            : await inTurn(() => confirm(source, publication, options, signal));
        if (grade !== 'verified' && store.hasVerified(publication.codeHash)) {
            throw new VerifierRegistryError(
                'This backend has signed verified sources for this code, and signs no lower grade',
            );
        }
        return { claim, grade, files, codeHash: publication.codeHash };
    }

    return async (request, signal) => {
        const found = await examine(request, signal).catch((error: unknown) => {
            if (error instanceof VerifierRegistryError) {
                return { refuse: error.message };
            }
            throw error;
        });
        if ('refuse' in found) {
            return found;
        }
        await store.put(found.files);
        if (found.grade === 'verified') {
            store.markVerified(found.codeHash);
        }
        if (approved.size >= MAX_REMEMBERED) {
            approved.clear();
        }
        approved.set(found.claim, found.grade);
        return true;
    };
}

async function confirm(
    source: ContentSource,
    publication: { url: string; codeHash: Buffer },
    options: SourcesPolicyOptions,
    signal: AbortSignal,
): Promise<{ grade: SourcesGrade; files: Buffer[] }> {
    if (!isDefaultId(publication.url.replace(/^ipfs:\/\//, ''))) {
        throw new VerifierRegistryError("The manifest's URL must be ipfs:// and a CIDv0");
    }
    const { manifest, bytes } = await loadManifest(source, publication);
    const misleading = misleadingIn(manifest, bytes);
    if (misleading) {
        throw new InvalidInputError('manifest', misleading);
    }
    const bundle = await loadBundle(source, manifest);
    if (hasFalseCopies(manifest, bundle)) {
        throw new InvalidInputError(
            'manifest',
            "must list Tact's .pkg file alone, or with exactly its own sources and ABI",
        );
    }
    const rebuilt = await rebuildAs(publication.codeHash, bundle, options, signal);
    const fault = mismatchOf(bundle, rebuilt, publication.codeHash) ?? decoyIn(rebuilt);
    if (fault) {
        throw new VerifierRegistryError(fault);
    }
    const grade = gradeOf(rebuilt);
    if (grade !== 'verified' && options.allowMatchesOnly !== true) {
        throw new VerifierRegistryError(whyMatchesOnly(rebuilt.findings));
    }
    if ((manifest.statedGrade ?? grade) !== grade) {
        throw new InvalidInputError('manifest', `states the grade "${manifest.statedGrade}", and it is "${grade}"`);
    }
    return { grade, files: [...withReadableCopies(bundle).files.map(({ content }) => Buffer.from(content)), bytes] };
}
