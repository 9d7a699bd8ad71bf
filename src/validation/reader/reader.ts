import type { Address } from '@ton/core';
import { checkAddress, checkBytes, checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError, MalformedCellError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { notDeployed } from '../../../wrappers/common/provider';
import { unixTime } from '../../../wrappers/common/time';
import { type RecordKind, ValidationLimit } from '../../../wrappers/validation/constants';
import type { DeploymentProfile, ProofVerifierProfile } from '../../../wrappers/validation/types';
import { ValidationRecord } from '../../../wrappers/validation/ValidationRecord';
import { ValidationRegistry } from '../../../wrappers/ValidationRegistry';
import { paced } from '../../chain/node/clients';
import { isAt } from '../model/foreign-address';
import { ChainSource } from './chain-source';
import { entriesOf, gapsOf, type LogGap, type LogItem } from './log';
import { checkPage, type Page, pageOf, type PageOptions } from './page';
import { type Deployment, deploymentOf, type Project, proofVerifierOf, type Result, type Validator } from './records';
import { loadSnapshot } from './snapshot';
import { countResults, type Counts, type Verdict } from './verdict';
import { type Bounty, View } from './view';

export interface TrustOptions {
    /** The keys of the validators from which scores start. Without any, every validator counts alike. */
    trusted?: readonly bigint[];
}

type DeploymentQuery = { chain?: string; address: string } | { codeHash: Uint8Array };

export interface ScoredResult extends Result {
    /** The name that the validator gives itself, which is only a claim. */
    name: string | null;
    /** How many deployments it has validated. */
    validations: number;
    /** From 0 to 1. `null` if no trusted validators were given. */
    score: number | null;
}

/** The counts are of everyone but the project's owners. The verdict's are of those that it rests on. */
export interface DeploymentSummary extends Counts {
    key: bigint;
    /** `null` if its first entry is a gap. */
    deployment: Deployment | null;
    project: Project | null;
    /** As it was described when the deployment was added, whatever the project says now. `null` if lost in a gap. */
    proofVerifier: ProofVerifierProfile | null;
    verdict: Verdict;
    /** The project's other listings of the same chain and address, newest first. Listing again sheds no failure. */
    otherListings: { key: bigint; time: number; verdict: Verdict }[];
    /** Newest first. */
    results: Page<ScoredResult>;
    bounties: Bounty[];
    gaps: LogGap[];
}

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
        private readonly newView: () => View,
        private readonly concurrency: number,
    ) {}

    /** Checks that `root` is the root of this release's contracts. `concurrency` is how many requests run at once. */
    static async open(given: ChainClient, root: Address, { concurrency = 8 } = {}): Promise<ValidationReader> {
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
        const source = new ChainSource(client, registry, concurrency);
        return new ValidationReader(registry, () => new View(source, concurrency), concurrency);
    }

    /** Reads everything, and gives a reader that answers from that and never asks the node. */
    async snapshot(): Promise<ValidationReader> {
        const view = new View(await loadSnapshot(this.newView()), this.concurrency);
        return new ValidationReader(this.registry, () => view, this.concurrency);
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
        const view = this.newView();
        return view.deployments(await view.listed('project'), matches);
    }

    /** A deployment's verdict, counts and bounties, with a page of its results. */
    async summary(key: bigint, options: TrustOptions & PageOptions = {}): Promise<DeploymentSummary | null> {
        const page = checkPage(options);
        const { trusted = [] } = options;
        const view = this.newView();
        const log = await view.log('deployment', key);
        if (log?.state.projectKey === undefined) {
            return null;
        }
        const results = (await view.results(key)) ?? [];
        const { items, next } = pageOf(results, page);
        const scores = await view.scores(trusted);
        const deployment = deploymentOf(log);
        const projectLog = await view.log('project', log.state.projectKey);
        const scored = await view.map(items, async (result): Promise<ScoredResult> => {
            const { profile, validations = [] } = (await view.validator(result.validator)) ?? {};
            const score = scores && (scores.get(result.validator) ?? 0);
            return { ...result, name: profile?.name ?? null, validations: validations.length, score };
        });
        return {
            key,
            deployment,
            project: await view.project(log.state.projectKey),
            proofVerifier: deployment && projectLog && proofVerifierOf(projectLog, deployment),
            verdict: await view.verdict(key, trusted),
            otherListings: deployment ? await otherListingsOf(view, deployment, trusted) : [],
            ...countResults(results),
            results: { items: scored, next },
            bounties: (await view.bounties(key)) ?? [],
            gaps: gapsOf(log.items),
        };
    }

    /** The EigenTrust score of each validator that has one above 0. */
    async scores(trusted: readonly bigint[]): Promise<Map<bigint, number>> {
        return new Map(await this.newView().scores(trusted));
    }

    /** The bounties that a validation sent at `now` should claim: those open to the validator, the richest first. */
    async claimableBounties(deployment: bigint, validator: bigint, now = unixTime()): Promise<Bounty[]> {
        return ((await this.newView().bounties(deployment)) ?? [])
            .filter(({ placesLeft, deadline }) => placesLeft > 0 && deadline >= Math.floor(now))
            .filter(({ eligible, paid }) => eligible.includes(validator) && !paid.includes(validator))
            .sort((a, b) => Number(b.reward - a.reward))
            .slice(0, ValidationLimit.claims);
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

async function otherListingsOf(view: View, deployment: Deployment, trusted: readonly bigint[]) {
    const listings = await view.deployments([deployment.project], isAt(deployment.profile));
    const others = listings.filter(({ key }) => key !== deployment.key);
    return view.map(others, async ({ key, time }) => ({ key, time, verdict: await view.verdict(key, trusted) }));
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
