import type { Address } from '@ton/core';
import { checkAddress, checkBytes, checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError, MalformedCellError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { notDeployed } from '../../../wrappers/common/provider';
import { unixTime } from '../../../wrappers/common/time';
import type { RecordKind } from '../../../wrappers/validation/constants';
import type { Author, DeploymentProfile } from '../../../wrappers/validation/types';
import { ValidationRecord } from '../../../wrappers/validation/ValidationRecord';
import { ValidationRegistry } from '../../../wrappers/ValidationRegistry';
import { paced } from '../../chain/node/clients';
import { isAt } from '../model/foreign-address';
import { checkMinShare } from '../verdict/trust';
import type { Verdict } from '../verdict/verdict';
import { type Bounty, claimableIn, isOpenTo, type Offer, offersIn, readBounty } from './bounties';
import { ChainSource } from './chain-source';
import { inquiryOf } from './inquiry';
import { entriesOf, type EntryCache, gapsOf, type Log, type LogItem } from './log';
import { checkPage, type Page, type PageOptions } from './page';
import type { Deployment, Project, Validator } from './records';
import { loadSnapshot } from './snapshot';
import { type DeploymentSummary, summaryOf } from './summary';
import { View } from './view';

export interface TrustOptions {
    /** The keys of the validators from which trust starts. Without any, every validator counts alike. */
    trusted?: readonly bigint[];
    /** A validator counts only with more than this share of a trusted one's trust. 0.02 if left out. */
    minShare?: number;
}

type DeploymentQuery = { chain?: string; address: string } | { codeHash: Uint8Array };

/** A page of records. `unreadable` has the places in the root's log that are gaps, or whose record is lost. */
export type Listing<Item> = Page<Item> & { unreadable: number[] };

export interface History extends Page<LogItem> {
    address: Address;
    /** The length of the whole log. */
    count: number;
}

/**
 * Reads a validation registry through any client. It keeps every entry that it has read, so a later call asks the
 * node only for the heads of the logs, the bounties that are still open, and what is new.
 *
 * @example
 * const reader = await ValidationReader.open(client, root);
 * const [deployment] = await reader.findDeployments({ chain: 'eip155:1', address });
 * console.log((await reader.summary(deployment.key))?.verdict.line);
 */
export class ValidationReader {
    private constructor(
        /** For the addresses of its records. */
        readonly registry: ValidationRegistry,
        /** The registry through which its staked validators write. */
        readonly verifierRegistry: Address,
        private readonly newView: () => View,
        private readonly concurrency: number,
        private readonly requireRoot = () => Promise.resolve(),
    ) {}

    /** Checks that `root` is the root of this release's contracts. `concurrency` is how many requests run at once. */
    static async open(
        given: ChainClient,
        root: Address,
        { concurrency = 8, cache }: { concurrency?: number; cache?: EntryCache } = {},
    ): Promise<ValidationReader> {
        if (!Number.isInteger(concurrency) || concurrency < 1) {
            throw new InvalidInputError('concurrency', 'must be a whole number, 1 or more');
        }
        const client = paced(given);
        const notARoot = new InvalidInputError('root', 'is not the root of a validation registry of this release');
        const state = await new ValidationRecord(checkAddress('root', root))
            .getRecord(client.provider(root))
            .catch((error) => {
                throw error instanceof MalformedCellError ? notARoot : error;
            });
        if (!state) {
            throw notDeployed(root, 'not deployed');
        }
        // The address vouches for the code and for an empty start.
        const registry = ValidationRegistry.createFromConfig(state.config);
        if (!registry.address.equals(root)) {
            throw notARoot;
        }
        const source = new ChainSource(client, registry, state.config.verifierRegistry, concurrency, cache);
        return new ValidationReader(
            registry,
            state.config.verifierRegistry,
            () => new View(source, concurrency),
            concurrency,
            () => source.requireRoot(),
        );
    }

    /** Reads everything, and gives a reader that answers from that and never asks the node. It throws if the node has lost the root. */
    async snapshot({ trusted = [] }: TrustOptions = {}): Promise<ValidationReader> {
        await this.requireRoot();
        const view = new View(await loadSnapshot(this.newView(), trusted), this.concurrency);
        return new ValidationReader(this.registry, this.verifierRegistry, () => view, this.concurrency);
    }

    /** Oldest first. */
    projects(page: PageOptions = {}): Promise<Listing<Project>> {
        return this.list('project', page, (view, key) => view.project(key));
    }

    /** Oldest first. */
    validators(page: PageOptions = {}): Promise<Listing<Validator>> {
        return this.list('validator', page, (view, key) => view.validator(key));
    }

    /** A project by its key, or `null` if there is none. */
    project(key: bigint): Promise<Project | null> {
        return this.newView().project(key);
    }

    /** A listed deployment by its key. `null` if there is none, or its first entry cannot be read. */
    deployment(key: bigint): Promise<Deployment | null> {
        return this.newView().deployment(key);
    }

    /** A validator by its key, or `null` if there is none. */
    validator(key: bigint): Promise<Validator | null> {
        return this.newView().validator(key);
    }

    /** Newest first. Any project may list any address, and list it again with other instructions. */
    async findDeployments(query: DeploymentQuery): Promise<Deployment[]> {
        const matches = matcher(query);
        return this.newView().deployments(matches);
    }

    /** A deployment's verdict, counts and bounties, with a page of its results. */
    async summary(key: bigint, options: TrustOptions & PageOptions = {}): Promise<DeploymentSummary | null> {
        const page = checkPage(options);
        const { trusted = [], minShare } = options;
        return summaryOf(this.newView(), key, { trusted, minShare: checkMinShare('minShare', minShare), page });
    }

    /** A deployment's verdict alone, which takes fewer requests than its summary. */
    async verdict(key: bigint, { trusted = [], minShare }: TrustOptions = {}): Promise<Verdict | null> {
        const inquiry = inquiryOf(this.newView(), trusted, checkMinShare('minShare', minShare));
        return (await inquiry.standing(key))?.verdict ?? null;
    }

    /** The share of trust of each validator that counts today. Empty if none is trusted. */
    async shares({ trusted = [], minShare }: TrustOptions): Promise<Map<bigint, number>> {
        const { trust } = await inquiryOf(this.newView(), trusted, checkMinShare('minShare', minShare)).web();
        return new Map(trust?.now());
    }

    /** Whether an author's verifier is in the verifier registry now, with that admin. `null` for a wallet, or if unknown. */
    isStaked(author: Author): Promise<boolean | null> {
        return this.newView().isStaked(author);
    }

    /** The EigenTrust score of each validator that has one above 0. */
    async scores(trusted: readonly bigint[]): Promise<Map<bigint, number>> {
        return new Map(await this.newView().scores(trusted));
    }

    /** The bounties that a validation sent at `now` should claim: those open to the validator, the richest first. */
    async claimableBounties(deployment: bigint, validator: bigint, now = unixTime()): Promise<Bounty[]> {
        const view = this.newView();
        const log = await view.log('deployment', deployment);
        return log ? claimableIn(view, log, validator, now) : [];
    }

    /** Over all deployments, the bounties that a wallet funded, and those whose terms are open to a validator at `now`. */
    async findBounties(
        who: { funder?: Address; validator?: bigint },
        now = unixTime(),
    ): Promise<(Bounty & { deployment: bigint })[]> {
        const { funder, validator } = who;
        const isWanted = (offer: Offer) =>
            funder?.equals(offer.funder) || (validator !== undefined && isOpenTo(offer, validator, now));
        const view = this.newView();
        const deployments = await view.deployments(() => true);
        const found = await view.map(deployments, async ({ key }) => {
            const log = (await view.log('deployment', key)) as Log;
            return view.map(offersIn(log).filter(isWanted), async (offer) => ({
                ...(await readBounty(view, log, offer)),
                deployment: key,
            }));
        });
        return found.flat();
    }

    /** A page of any record's log, oldest first. Each entry's hash is checked against the next, or the record's head. */
    async history(kind: RecordKind, key: bigint, page: PageOptions = {}): Promise<History | null> {
        const { from, limit } = checkPage(page);
        const log = await this.newView().source.log(kind, key, from, from + limit);
        const count = log?.state.count ?? 0;
        return (
            log && { address: log.address, count, items: log.items, next: from + limit < count ? from + limit : null }
        );
    }

    /** The root's log mixes projects and validators, so it is read a stretch at a time until the page is full. */
    private async list<Item>(
        kind: RecordKind,
        page: PageOptions,
        read: (view: View, key: bigint) => Promise<Item | null>,
    ): Promise<Listing<Item>> {
        const { from, limit } = checkPage(page);
        const view = this.newView();
        const listing: Listing<Item> = { items: [], unreadable: [], next: from };
        while (listing.next !== null && listing.items.length < limit) {
            const end: number = listing.next + Math.max(limit, this.concurrency);
            const { items = [], state } = (await view.source.log('root', 0n, listing.next, end)) ?? {};
            const found = entriesOf(items, 'pointer').filter(({ change }) => change.recordKind === kind);
            const pointers = found.slice(0, limit - listing.items.length);
            const to: number = found[pointers.length]?.index ?? end;
            const gaps = gapsOf(items).filter(({ index }) => index < to);
            const records = await view.map(pointers, ({ change }) => read(view, change.recordKey));
            const lost = pointers.filter((_, place) => records[place] === null);
            listing.items.push(...records.filter((record) => record !== null));
            listing.unreadable.push(...[...gaps, ...lost].map(({ index }) => index).sort((a, b) => a - b));
            listing.next = to < (state?.count ?? 0) ? to : null;
        }
        return listing;
    }
}

function matcher(query: DeploymentQuery): (profile: DeploymentProfile) => boolean {
    checkObject('query', query);
    if ('codeHash' in query) {
        const codeHash = checkBytes('codeHash', query.codeHash, 32);
        return (profile) => codeHash.equals(profile.codeHash);
    }
    for (const [field, text] of Object.entries({ chain: query.chain ?? '', address: query.address })) {
        if (typeof text !== 'string') {
            throw new InvalidInputError(field, 'must be text');
        }
    }
    return isAt({ chain: query.chain ?? undefined, address: query.address });
}
