import type { RecordKind } from '../../../wrappers/validation/constants';
import type { Author, DeploymentProfile } from '../../../wrappers/validation/types';
import { mapBounded } from '../../input/concurrency';
import { type Admins, gapsOf, type Log, type LogSource, pointedKeys } from './log';
import { keepForTrust, Memo } from './memo';
import { type Deployment, deploymentOf, type Project, projectOf, type Validator, validatorOf } from './records';
import { eigenTrust } from './reputation';

/** The records as one read sees them. Each is fetched and worked out once, however often the read needs it. */
export class View {
    private readonly memo = new Memo();
    private readonly keptScores = new Map<string, Map<bigint, number>>();

    constructor(
        readonly source: LogSource,
        private readonly width: number,
    ) {}

    map<Item, T>(items: readonly Item[], read: (item: Item) => Promise<T>): Promise<T[]> {
        return mapBounded(items, this.width, read);
    }

    log(kind: RecordKind, key: bigint): Promise<Log | null> {
        return this.memo.once(`log/${kind}/${key}`, () => this.source.log(kind, key));
    }

    listed(kind: 'project' | 'validator'): Promise<bigint[]> {
        return this.memo.always(`listed/${kind}`, async () =>
            pointedKeys((await this.log('root', 0n))?.items ?? [], kind),
        );
    }

    /** How many of the root's entries are lost. Each may have led to a project or a validator. */
    async rootGaps(): Promise<number> {
        return gapsOf((await this.log('root', 0n))?.items ?? []).length;
    }

    /** The keys of the deployments on which these validators have results. */
    async checkedBy(validators: bigint[]): Promise<bigint[]> {
        const found = await this.map(validators, (key) => this.validator(key));
        return found.flatMap((validator) => validator?.validations.map(({ deployment }) => deployment) ?? []);
    }

    project(key: bigint): Promise<Project | null> {
        return this.memo.once(`project/${key}`, () => this.log('project', key).then((log) => log && projectOf(log)));
    }

    validator(key: bigint): Promise<Validator | null> {
        return this.memo.once(`validator/${key}`, () =>
            this.log('validator', key).then((log) => log && validatorOf(log)),
        );
    }

    /** As it was last read, if it ever was. It is for validators that do not count, who must cost no request each. */
    rememberedValidator(key: bigint): Promise<Validator | null> {
        return this.memo.once(`remembered/${key}`, async () => {
            const log = await this.source.log('validator', key, 0, Infinity, 'remembered');
            return log && validatorOf(log);
        });
    }

    /** It reads the first entry alone, which never changes. */
    deployment(key: bigint): Promise<Deployment | null> {
        return this.memo.once(`deployment/${key}`, async () => {
            const log = await this.source.log('deployment', key, 0, 1, 'unchanging');
            return log && deploymentOf(log);
        });
    }

    /** All the deployments that pass a test. Results also lead to those of a project that is lost. */
    async deployments(matches: (profile: DeploymentProfile) => boolean): Promise<Deployment[]> {
        const projects = await this.map(await this.listed('project'), (key) => this.project(key));
        const isAnyLost = projects.some((project) => project?.gaps.length !== 0) || (await this.rootGaps()) > 0;
        const checked = isAnyLost ? await this.checkedBy(await this.listed('validator')) : [];
        const keys = new Set([...projects.flatMap((project) => project?.deployments ?? []), ...checked]);
        return this.deploymentsAmong([...keys], matches);
    }

    /** Those of these deployments that pass a test, newest first. */
    async deploymentsAmong(keys: bigint[], matches: (profile: DeploymentProfile) => boolean): Promise<Deployment[]> {
        return (await this.map(keys, (key) => this.deployment(key)))
            .filter((found) => found !== null)
            .filter(({ profile }) => matches(profile))
            .reverse()
            .sort((a, b) => b.time - a.time);
    }

    /** The endorsements that the trusted validators lead to, as EigenTrust scores. `null` if there are no trusted ones. */
    async scores(
        trusted: readonly bigint[],
        read = (key: bigint) => this.validator(key),
    ): Promise<Map<bigint, number> | null> {
        const id = trusted.join();
        if (trusted.length === 0 || this.keptScores.has(id)) {
            return this.keptScores.get(id) ?? null;
        }
        const endorsements = new Map<bigint, bigint[]>();
        const seen = new Set(trusted);
        for (let layer = [...seen]; layer.length > 0;) {
            const validators = (await this.map(layer, read)).filter((found) => found !== null);
            validators.forEach(({ key, endorses }) => endorsements.set(key, endorses));
            layer = validators.flatMap(({ endorses }) => endorses).filter((key) => !seen.has(key) && seen.add(key));
        }
        // An endorsement of someone who has not registered carries no trust.
        const registered = (keys: bigint[]) => keys.filter((key) => endorsements.has(key));
        const scores = eigenTrust(new Map([...endorsements].map(([key, keys]) => [key, registered(keys)])), trusted);
        return keepForTrust(this.keptScores, id, scores);
    }

    /** Whether the verifier registry lists this verifier with this admin. `null` for a wallet, or if it cannot be read. */
    async isStaked({ address, verifierId }: Author): Promise<boolean | null> {
        const admins = verifierId === null ? null : await this.admins();
        return admins && (admins.get(verifierId as bigint)?.equals(address) ?? false);
    }

    admins(): Promise<Admins> {
        return this.memo.always('admins', () => this.source.admins());
    }

    /** Keeps something that follows from the records. */
    derived<T>(id: string, read: () => Promise<T | null>): Promise<T | null> {
        return this.memo.once(id, read);
    }
}
