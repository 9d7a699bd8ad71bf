// The listings of one address together. Each one's verdict is the reader's.
import { mapBounded } from '../../input/concurrency';
import type { TrustOptions } from '../reader/reader';
import type { Deployment, Project } from '../reader/records';
import { speakerFirst, worstFirst } from '../verdict/address';
import type { Verdict } from '../verdict/verdict';
import type { Catalog } from './catalog';

export interface JudgedListing {
    deployment: Deployment;
    project: Project | null;
    verdict: Verdict;
}

/** What the registry says of one address on one chain. */
export interface AddressStanding {
    /** The listing whose verdict stands for the address. */
    speaker: JudgedListing;
    /** The worst first, and among equals the newest. */
    listings: JudgedListing[];
    /** In the logs of all of them. */
    gaps: number;
    /** From validators that do not count. */
    uncountedFailures: number;
}

/** For one catalog and one choice of trust, each worked out once. */
export class Standings {
    private readonly standings = new Map<bigint, AddressStanding>();

    constructor(
        private readonly catalog: Catalog,
        readonly options: TrustOptions,
    ) {}

    /** Of the address that `deployment` lists. */
    async of(deployment: Deployment): Promise<AddressStanding> {
        const kept = this.standings.get(deployment.key);
        if (kept) {
            return kept;
        }
        const listings = await mapBounded(this.catalog.listingsAt(deployment.profile), 1, (each) => this.judge(each));
        const speaker = speakerFirst(listings)[0] as JudgedListing;
        const standing = { speaker, listings: listings.sort(worstFirst), gaps: 0, uncountedFailures: 0 };
        for (const { deployment, verdict } of listings) {
            const { gaps, failures } = this.catalog.tally(deployment.key);
            standing.gaps += gaps;
            standing.uncountedFailures += failures - (verdict.failures - verdict.inherited);
            this.standings.set(deployment.key, standing);
        }
        return standing;
    }

    /** For each address that a search found, the found listing that speaks for it. The worst come first. */
    async leading(found: Deployment[]): Promise<JudgedListing[]> {
        const keys = new Set(found.map(({ key }) => key));
        const standings = new Set(await mapBounded(found, 1, (deployment) => this.of(deployment)));
        const isFound = ({ deployment }: JudgedListing) => keys.has(deployment.key);
        return [...standings]
            .flatMap(({ listings }) => speakerFirst(listings.filter(isFound)).slice(0, 1))
            .sort(worstFirst);
    }

    async judge(deployment: Deployment): Promise<JudgedListing> {
        const { reader } = this.catalog;
        const verdict = (await reader.verdict(deployment.key, this.options)) as Verdict;
        return { deployment, project: await reader.project(deployment.project), verdict };
    }
}
