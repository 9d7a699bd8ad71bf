import type { Address } from '@ton/core';
import { bytesToBigInt } from '../../../wrappers/common/cells';
import type { RecordKind } from '../../../wrappers/validation/constants';
import type { Author } from '../../../wrappers/validation/types';
import { comparableAddress, isAt } from '../model/foreign-address';
import type { RecordName } from '../operations/names';
import { gapsOf, type Log } from '../reader/log';
import { allPages } from '../reader/page';
import type { ValidationReader } from '../reader/reader';
import { authorId, type Deployment, type Project, resultsOf, type Validator } from '../reader/records';

/** What a deployment's log holds that its verdict may leave out. */
interface Tally {
    gaps: number;
    /** Among the latest results of everyone, trusted or not, the project's owners included. */
    failures: number;
}

/** A snapshot of the registry, indexed for the questions that the chain cannot answer quickly. */
export class Catalog {
    private readonly byAddress;
    private readonly byCodeHash;
    private readonly records = new Map<string, RecordName>();

    private constructor(
        readonly reader: ValidationReader,
        /** Oldest first, like the validators and the deployments, so that a page keeps its place. */
        readonly projects: Project[],
        readonly validators: Validator[],
        readonly deployments: Deployment[],
        /** How many records and entries are lost that could have held a listing. */
        readonly unreadable: number,
        private readonly tallies: Map<bigint, Tally>,
        private readonly stakes: Map<string, boolean | null>,
    ) {
        this.byAddress = groupBy(deployments, ({ profile }) => comparableAddress(profile.address));
        this.byCodeHash = groupBy(deployments, ({ profile }) => bytesToBigInt(profile.codeHash));
        const index = (kind: RecordKind, records: { key: bigint; address: Address }[]) =>
            records.forEach(({ key, address }) => this.records.set(address.toRawString(), { kind, key }));
        index('root', [{ key: 0n, address: reader.registry.address }]);
        index('project', projects);
        index('validator', validators);
        index('deployment', deployments);
    }

    static async of(snapshot: ValidationReader): Promise<Catalog> {
        const projectPages = await allPages((page) => snapshot.projects(page));
        const projects = projectPages.flatMap(({ items }) => items);
        const validators = (await allPages((page) => snapshot.validators(page))).flatMap(({ items }) => items);
        // Results also lead to the listings of a project that is lost.
        const checked = validators.flatMap(({ validations }) => validations.map(({ deployment }) => deployment));
        const keys = [...new Set([...projects.flatMap(({ deployments }) => deployments), ...checked])];
        const deployments = (await Promise.all(keys.map((key) => snapshot.deployment(key))))
            .filter((deployment) => deployment !== null)
            .sort((a, b) => a.time - b.time);

        const tallies = new Map<bigint, Tally>();
        for (const { key } of deployments) {
            const pages = await allPages((page) => snapshot.history('deployment', key, page));
            const items = pages.flatMap((page) => page.items);
            const failures = resultsOf({ items } as Log, []).filter(({ success }) => !success).length;
            tallies.set(key, { gaps: gapsOf(items).length, failures });
        }
        const lost = [...projectPages.flatMap(({ unreadable }) => unreadable), ...projects.flatMap(({ gaps }) => gaps)];
        const unreadable = lost.length + keys.length - deployments.length;
        const stakes = new Map<string, boolean | null>();
        for (const { author } of validators) {
            if (author && author.verifierId !== null) {
                stakes.set(authorId(author), await snapshot.isStaked(author));
            }
        }
        return new Catalog(snapshot, projects, validators, deployments, unreadable, tallies, stakes);
    }

    /** `null` if that is not known. */
    isStaked(author: Author): boolean | null {
        return this.stakes.get(authorId(author)) ?? null;
    }

    tally(deployment: bigint): Tally {
        return this.tallies.get(deployment) as Tally;
    }

    /** Every listing of an address, by any project. Without a `chain`, on any chain. */
    listingsAt(place: { chain?: string; address: string }): Deployment[] {
        const matches = isAt(place);
        return (this.byAddress.get(comparableAddress(place.address)) ?? []).filter(({ profile }) => matches(profile));
    }

    /** `address` is that of a record itself, on TON, in any spelling. */
    recordAt(address: string): RecordName | undefined {
        return this.records.get(comparableAddress(address));
    }

    listingsOfCode(codeHash: Uint8Array): Deployment[] {
        return this.byCodeHash.get(bytesToBigInt(codeHash)) ?? [];
    }
}

function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
    const groups = new Map<Key, Item[]>();
    for (const item of items) {
        const key = keyOf(item);
        const group = groups.get(key) ?? [];
        groups.set(key, group);
        group.push(item);
    }
    return groups;
}
