// What each kind of record says now, worked out from its log.
import type { Address } from '@ton/core';
import { validatorKey } from '../../../wrappers/validation/keys';
import type {
    Author,
    DeploymentProfile,
    ProjectProfile,
    ProofVerifierProfile,
    ValidatorProfile,
} from '../../../wrappers/validation/types';
import { entriesOf, gapsOf, type Log, type LogGap, pointedKeys } from './log';

export interface Project {
    key: bigint;
    /** Of its record. The profile is only the owner's claim, so show this with it. */
    address: Address;
    owner: Address;
    /** Whom ownership has been offered to. */
    heir: Address | null;
    /** Everyone who owns it or ever has. */
    owners: Address[];
    /** `null` if every entry that held it is a gap. The same goes for a proof verifier. */
    profile: ProjectProfile | null;
    /** By number. */
    proofVerifiers: (ProofVerifierProfile | null)[];
    /** The keys of its deployments, oldest first. */
    deployments: bigint[];
    gaps: LogGap[];
}

export interface Deployment {
    key: bigint;
    /** Of its record on TON. The proof verifier's own is in the profile. */
    address: Address;
    project: bigint;
    /** The number of its proof verifier in the project. */
    proofVerifier: number;
    profile: DeploymentProfile;
    /** When it was listed, as Unix time. */
    time: number;
}

export interface Validator {
    key: bigint;
    /** Of its record. */
    address: Address;
    /** `null`, like the profile, if the entries that held it are gaps. */
    author: Author | null;
    profile: ValidatorProfile | null;
    /** The keys of the validators that it endorses now. */
    endorses: bigint[];
    /** Its latest result for each deployment, as a place in that deployment's log. Oldest first. */
    validations: { deployment: bigint; index: number; time: number }[];
    gaps: LogGap[];
}

/** A validator's latest word on a deployment. */
export interface Result {
    validator: bigint;
    author: Author;
    /** In the deployment's log. */
    index: number;
    time: number;
    success: boolean;
    comment: string;
    /** Its author, or the admin of that staked verifier, owns the project or once did. Its success is not counted. */
    byOwner: boolean;
}

export function projectOf({ address, state, items }: Log): Project | null {
    if (!state.project) {
        return null;
    }
    const { owner, heir } = state.project;
    const proofVerifiers = new Array<ProofVerifierProfile | null>(state.project.proofVerifiers).fill(null);
    for (const { change } of entriesOf(items, 'describeProofVerifier')) {
        proofVerifiers[change.number] = change.profile;
    }
    // Only an owner writes to a project's log, or the heir in becoming one.
    const authors = items.flatMap((item) => (item.status === 'ok' ? [item.author.address] : []));
    return {
        key: state.key,
        address,
        owner,
        heir: heir.equals(owner) ? null : heir,
        owners: [...new Map([...authors, owner].map((each) => [each.toRawString(), each])).values()],
        profile: entriesOf(items, 'createProject', 'describeProject').at(-1)?.change.profile ?? null,
        proofVerifiers,
        deployments: pointedKeys(items, 'deployment'),
        gaps: gapsOf(items),
    };
}

export function deploymentOf({ address, state, items }: Log): Deployment | null {
    const [first] = entriesOf(items.slice(0, 1), 'addDeployment');
    if (!first || state.projectKey === undefined) {
        return null;
    }
    const { proofVerifier, profile } = first.change;
    return { key: state.key, address, project: state.projectKey, proofVerifier, profile, time: first.time };
}

/** From the project's log. `null` if a gap may hide the description that held when the deployment was added. */
export function proofVerifierOf({ items }: Log, { key, time, proofVerifier }: Deployment): ProofVerifierProfile | null {
    let profile = null;
    for (const item of items) {
        if (item.status !== 'ok') {
            profile = null;
        } else if (item.time > time || (item.change.kind === 'pointer' && item.change.recordKey === key)) {
            break;
        } else if (item.change.kind === 'describeProofVerifier' && item.change.number === proofVerifier) {
            profile = item.change.profile;
        }
    }
    return profile;
}

export function validatorOf({ address, state, items }: Log): Validator {
    const endorsed = new Map(entriesOf(items, 'endorse').map(({ change }) => [change.validator, change.endorsed]));
    const pointers = entriesOf(items, 'pointer').map(({ change, time }) => ({
        deployment: change.recordKey,
        index: change.index,
        time,
    }));
    return {
        key: state.key,
        address,
        author: items.find((item) => item.status === 'ok')?.author ?? null,
        profile: entriesOf(items, 'registerValidator', 'describeValidator').at(-1)?.change.profile ?? null,
        endorses: [...endorsed.keys()].filter((key) => endorsed.get(key) && key !== state.key),
        validations: latestBy(pointers, ({ deployment }) => deployment),
        gaps: gapsOf(items),
    };
}

/** Newest first. */
export function resultsOf({ items }: Log, owners: Address[]): Result[] {
    const entries = entriesOf(items, 'validate');
    return latestBy(entries, ({ author }) => authorId(author))
        .reverse()
        .map(({ author, index, time, change: { success, comment } }) => ({
            validator: keyOf(author),
            author,
            index,
            time,
            success,
            comment,
            byOwner: owners.some((owner) => owner.equals(author.address)),
        }));
}

export function authorId({ address, verifierId }: Author): string {
    return `${address.toRawString()}/${verifierId}`;
}

// Hashing is slow, and an entry's author is the same object at every read.
const keys = new WeakMap<Author, bigint>();

function keyOf(author: Author): bigint {
    const key = keys.get(author) ?? validatorKey(author);
    keys.set(author, key);
    return key;
}

/** The last item of each group, in the order of those items. */
function latestBy<Item>(items: Item[], groupOf: (item: Item) => unknown): Item[] {
    const latest = new Map<unknown, Item>();
    for (const item of items) {
        latest.delete(groupOf(item));
        latest.set(groupOf(item), item);
    }
    return [...latest.values()];
}
