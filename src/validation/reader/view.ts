import type { Address } from '@ton/core';
import type { RecordKind } from '../../../wrappers/validation/constants';
import type { BountyTerms, DeploymentProfile } from '../../../wrappers/validation/types';
import { mapBounded } from './concurrency';
import { entriesOf, gapsOf, type Log, type LogSource, pointedKeys } from './log';
import {
    type Deployment,
    deploymentOf,
    type Project,
    projectOf,
    type Result,
    resultsOf,
    type Validator,
    validatorOf,
} from './records';
import { eigenTrust } from './reputation';
import { type Verdict, verdictOf } from './verdict';

export interface Bounty extends BountyTerms {
    /** In the deployment's log. A validation claims it by this. */
    index: number;
    funder: Address;
    /** 0 once every place is paid or it is closed, and if its contract cannot be read. */
    placesLeft: number;
    /** The keys of the validators that it has paid. */
    paid: bigint[];
}

/** How many sets of trusted validators a view keeps the scores of. */
const MAX_KEPT_SCORES = 16;

/** The records as one read sees them. Each is fetched and worked out once, however often the read needs it. */
export class View {
    private readonly kept = new Map<string, Promise<unknown>>();
    private readonly keptScores = new Map<string, Map<bigint, number>>();

    constructor(
        readonly source: LogSource,
        private readonly width: number,
    ) {}

    map<Item, T>(items: readonly Item[], read: (item: Item) => Promise<T>): Promise<T[]> {
        return mapBounded(items, this.width, read);
    }

    log(kind: RecordKind, key: bigint): Promise<Log | null> {
        return this.once(`log/${kind}/${key}`, () => this.source.log(kind, key));
    }

    async listed(kind: 'project' | 'validator'): Promise<bigint[]> {
        return pointedKeys((await this.log('root', 0n))?.items ?? [], kind);
    }

    project(key: bigint): Promise<Project | null> {
        return this.once(`project/${key}`, () => this.log('project', key).then((log) => log && projectOf(log)));
    }

    validator(key: bigint): Promise<Validator | null> {
        return this.once(`validator/${key}`, () => this.log('validator', key).then((log) => log && validatorOf(log)));
    }

    /** It reads the first entry alone. */
    deployment(key: bigint): Promise<Deployment | null> {
        return this.once(`deployment/${key}`, async () => {
            const log = await this.source.log('deployment', key, 0, 1);
            return log && deploymentOf(log);
        });
    }

    /** The deployments of these projects that pass a test, newest first. */
    async deployments(projectKeys: bigint[], matches: (profile: DeploymentProfile) => boolean): Promise<Deployment[]> {
        const projects = await this.map(projectKeys, (key) => this.project(key));
        const keys = projects.flatMap((project) => project?.deployments ?? []);
        return (await this.map(keys, (key) => this.deployment(key)))
            .filter((found) => found !== null)
            .filter(({ profile }) => matches(profile))
            .reverse()
            .sort((a, b) => b.time - a.time);
    }

    async verdict(key: bigint, trusted: readonly bigint[]): Promise<Verdict> {
        const gaps = gapsOf((await this.log('deployment', key))?.items ?? []);
        return verdictOf((await this.results(key)) ?? [], await this.scores(trusted), gaps.length);
    }

    results(key: bigint): Promise<Result[] | null> {
        return this.once(`results/${key}`, async () => {
            const log = await this.log('deployment', key);
            const project = log?.state.projectKey === undefined ? null : await this.project(log.state.projectKey);
            // The deployment was added by an owner, which is known even if the project's log is not.
            const lister = entriesOf(log?.items ?? [], 'addDeployment').map(({ author }) => author.address);
            return log && resultsOf(log, [...lister, ...(project?.owners ?? [])]);
        });
    }

    bounties(key: bigint): Promise<Bounty[] | null> {
        return this.once(`bounties/${key}`, async () => {
            const log = await this.log('deployment', key);
            return (
                log &&
                this.map(entriesOf(log.items, 'fundBounty'), async ({ index, author, change }) => {
                    const { placesLeft = 0, paid = [] } = (await this.source.bounty(log.address, index)) ?? {};
                    return { ...change.terms, index, funder: author.address, placesLeft, paid };
                })
            );
        });
    }

    /** Reads only the validators that the trusted ones lead to. `null` if there are no trusted ones. */
    async scores(trusted: readonly bigint[]): Promise<Map<bigint, number> | null> {
        const id = trusted.join();
        if (trusted.length === 0 || this.keptScores.has(id)) {
            return this.keptScores.get(id) ?? null;
        }
        const endorsements = new Map<bigint, bigint[]>();
        const seen = new Set(trusted);
        for (let layer = [...seen]; layer.length > 0;) {
            const validators = (await this.map(layer, (key) => this.validator(key))).filter((found) => found !== null);
            validators.forEach(({ key, endorses }) => endorsements.set(key, endorses));
            layer = validators.flatMap(({ endorses }) => endorses).filter((key) => !seen.has(key) && seen.add(key));
        }
        // An endorsement of someone who has not registered carries no trust.
        const registered = (keys: bigint[]) => keys.filter((key) => endorsements.has(key));
        const scores = eigenTrust(new Map([...endorsements].map(([key, keys]) => [key, registered(keys)])), trusted);
        if (this.keptScores.size >= MAX_KEPT_SCORES) {
            this.keptScores.clear();
        }
        this.keptScores.set(id, scores);
        return scores;
    }

    /** What does not exist is not kept, so that questions about made-up keys cannot fill a long-lived view. */
    private async once<T>(id: string, read: () => Promise<T | null>): Promise<T | null> {
        const pending = (this.kept.get(id) as Promise<T | null> | undefined) ?? read();
        this.kept.set(id, pending);
        const value = await pending;
        if (value === null) {
            this.kept.delete(id);
        }
        return value;
    }
}
