// Any project can list any address, and list it again. So a contract is judged by all its listings together.
import { mapBounded } from '../reader/concurrency';
import type { DeploymentSummary } from '../reader/reader';
import type { Deployment, Project } from '../reader/records';
import type { Verdict } from '../reader/verdict';
import type { Catalog } from './catalog';

export type Status = Verdict['status'];

/** A listing with no results says nothing of the contract, and anyone could add one, so it comes last. */
export const WORST_FIRST = ['failed', 'disputed', 'validated', 'not yet validated'] as const satisfies Status[];

export interface JudgedListing {
    deployment: Deployment;
    project: Project | null;
    /** Of this listing alone. */
    verdict: Verdict;
}

/** What the registry says of one address on one chain. */
export interface Standing {
    status: Status;
    /** The worst first, and among equals the newest. */
    listings: [JudgedListing, ...JudgedListing[]];
    /** In the logs of all of them. */
    gaps: number;
    /** Reported by a project's owner, or from outside the trusted validators. */
    uncountedFailures: number;
}

export function hasFailure(status: Status): boolean {
    return status === 'failed' || status === 'disputed';
}

/** A listing takes on the failures of the others, and never their successes. */
export function statusToShow(own: Verdict, standing: Standing): Status {
    return hasFailure(standing.status) ? standing.status : own.status;
}

/** The verdicts of one catalog for one set of trusted validators, each worked out once. */
export class Standings {
    private readonly verdicts = new Map<bigint, Verdict>();
    private readonly standings = new Map<bigint, Standing>();

    constructor(
        private readonly catalog: Catalog,
        private readonly trusted: readonly bigint[],
    ) {}

    /** Of the contract that `deployment` lists. */
    async of(deployment: Deployment): Promise<Standing> {
        const kept = this.standings.get(deployment.key);
        if (kept) {
            return kept;
        }
        const others = this.catalog.listingsAt(deployment.profile).filter(({ key }) => key !== deployment.key);
        const listings: Standing['listings'] = [await this.judge(deployment)];
        for (const other of others) {
            listings.push(await this.judge(other));
        }
        listings.sort(worstFirst);
        const standing = { status: listings[0].verdict.status, listings, gaps: 0, uncountedFailures: 0 };
        for (const { deployment, verdict } of listings) {
            const { gaps, failures } = this.catalog.tally(deployment.key);
            standing.gaps += gaps;
            standing.uncountedFailures += failures - verdict.failures;
            this.standings.set(deployment.key, standing);
        }
        return standing;
    }

    /**
     * For each contract that a search found, the listing that speaks for it, the worst first. That is one of those
     * found, unless there is a failure: a code hash gains nothing by being listed at a validated address.
     */
    async leading(found: Deployment[]): Promise<JudgedListing[]> {
        const keys = new Set(found.map(({ key }) => key));
        const standings = new Set(await mapBounded(found, 1, (deployment) => this.of(deployment)));
        const speaks = ({ deployment, verdict }: JudgedListing) =>
            hasFailure(verdict.status) || keys.has(deployment.key);
        return [...standings].flatMap(({ listings }) => listings.find(speaks) ?? []).sort(worstFirst);
    }

    async judge(deployment: Deployment): Promise<JudgedListing> {
        const { key } = deployment;
        const { reader } = this.catalog;
        if (!this.verdicts.has(key)) {
            const summary = (await reader.summary(key, { trusted: this.trusted, limit: 1 })) as DeploymentSummary;
            [summary, ...summary.otherListings].forEach((each) => this.verdicts.set(each.key, each.verdict));
        }
        const verdict = this.verdicts.get(key) as Verdict;
        return { deployment, project: await reader.project(deployment.project), verdict };
    }
}

function worstFirst(a: JudgedListing, b: JudgedListing): number {
    const rank = ({ verdict }: JudgedListing) => WORST_FIRST.indexOf(verdict.status);
    return rank(a) - rank(b) || b.deployment.time - a.deployment.time || Number(a.deployment.key - b.deployment.key);
}
