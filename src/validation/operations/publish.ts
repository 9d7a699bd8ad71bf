// From a project file to the writes that make the chain agree with it.
import { isDeepStrictEqual } from 'node:util';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { deploymentKey, projectKey } from '../../../wrappers/validation/keys';
import type { Change } from '../../../wrappers/validation/types';
import { chainTime } from '../../chain/node/connection';
import { isAt } from '../model/foreign-address';
import type { ProjectFile } from '../model/project-file';
import { formatClaim, formatPlace, quote } from '../model/wording';
import { entriesOf } from '../reader/log';
import type { ValidationReader } from '../reader/reader';
import type { Project } from '../reader/records';
import type { Intent, PlanContext } from './intent';
import { required } from './names';
import { checkNewTexts } from './new-texts';
import { asOwner } from './ownership';

type Listing = Change & { kind: 'addDeployment' };

export interface Publication {
    project: bigint;
    deployments: { key: bigint; change: Listing }[];
    /** In order. Each finds for itself whether it is needed, so a rerun goes on where the last run stopped. */
    intents: Intent[];
}

/** `chosen` is the key of the project to update, if it is not to be found by the file's id. */
export async function planPublication(context: PlanContext, file: ProjectFile, chosen?: bigint): Promise<Publication> {
    const key = chosen ?? (await findProject(context, file.id));
    const project = await context.reader.project(key);
    const numbered = withNumbers(file, project);
    const deployments = numbered.flatMap(({ number, deployments: profiles }) =>
        profiles.map((profile) => {
            const change: Listing = { kind: 'addDeployment', proofVerifier: number, profile };
            return { key: deploymentKey(key, change), change };
        }),
    );
    const added = deployments.filter((each) => !project?.deployments.includes(each.key));
    checkNewTexts(
        file,
        project,
        (listing) => added.some(({ change }) => change.profile === listing),
        await chainTime(context.client, context.reader.registry.address),
    );
    if (project) {
        await warnOfDifferences(context, project, deployments);
    }
    const intents = [
        describeProject(key, file),
        ...numbered.map(({ number, profile }) =>
            unlessDone(key, { kind: 'describeProofVerifier', number, profile }, ({ proofVerifiers }) =>
                isDeepStrictEqual(proofVerifiers[number], profile),
            ),
        ),
        ...deployments.map((each) => unlessDone(key, each.change, (now) => now.deployments.includes(each.key))),
    ];
    return { project: key, deployments, intents };
}

/** The project with this id that the author created or else has taken over. Failing both, the key of a new one. */
async function findProject({ reader, author, network, note }: PlanContext, id: bigint): Promise<bigint> {
    const own = projectKey(author.address, id);
    if (await reader.project(own)) {
        return own;
    }
    const namesakes = await projectsWithId(reader, id);
    const [owned, another] = namesakes.filter(({ owner }) => owner.equals(author.address));
    if (another) {
        throw new InvalidInputError(
            '--project',
            "is needed, since this wallet owns several projects with the file's id",
        );
    }
    for (const { profile, address, heir } of owned ? [] : namesakes) {
        if (heir?.equals(author.address)) {
            const offered = formatClaim(profile?.title, address, network);
            note(`Warning: ${offered} has the same id and is offered to this wallet. To update it, accept it first.`);
        }
    }
    return owned?.key ?? own;
}

/** The root's log names each project's creator, so no other project has to be read. */
async function projectsWithId(reader: ValidationReader, id: bigint): Promise<Project[]> {
    const projects = [];
    for (let from: number | null = 0; from !== null;) {
        const page = await reader.history('root', 0n, { from });
        for (const { author, change } of entriesOf(page?.items ?? [], 'pointer')) {
            if (change.recordKey === projectKey(author.address, id)) {
                projects.push(await reader.project(change.recordKey));
            }
        }
        from = page?.next ?? null;
    }
    return projects.filter((project) => project !== null);
}

/** A proof verifier is known by its name. New ones are numbered here, once, so that a node that lags cannot mix them up. */
function withNumbers({ proofVerifiers }: ProjectFile, project: Project | null) {
    const names = (project?.proofVerifiers ?? []).map((profile) => profile?.name);
    return proofVerifiers.map((each) => {
        const { name } = each.profile;
        if (!names.includes(name) && names.includes(undefined)) {
            throw new VerifierRegistryError(
                `A proof verifier of the project cannot be read, and may be ${quote(name)}. If it was just written, run this again`,
            );
        }
        return { ...each, number: names.includes(name) ? names.indexOf(name) : names.push(name) - 1 };
    });
}

async function warnOfDifferences(
    { reader, network, note }: PlanContext,
    project: Project,
    wanted: Publication['deployments'],
): Promise<void> {
    const added = wanted.filter(({ key }) => !project.deployments.includes(key));
    const dropped = project.deployments.filter((key) => !wanted.some((each) => each.key === key));
    for (const listed of await Promise.all(dropped.map((key) => reader.deployment(key)))) {
        if (!listed) {
            continue;
        }
        const isSamePlace = ({ change }: { change: Listing }) => isAt(listed.profile)(change.profile);
        const record = formatClaim(listed.profile.address, listed.address, network);
        if (added.some(isSamePlace)) {
            const changed = `the deployment ${formatPlace(listed.profile)} has changed, so it starts with no results`;
            note(`Warning: ${changed}. Results and bounties stay with the earlier listing, ${record}.`);
        } else if (!wanted.some(isSamePlace)) {
            note(`The deployment ${record} is not in the file. It stays listed, since nothing is ever deleted.`);
        }
    }
}

function describeProject(key: bigint, { id, profile }: ProjectFile): Intent {
    const change = { kind: 'describeProject', profile } as const;
    const update = unlessDone(key, change, (project) => isDeepStrictEqual(project.profile, profile));
    return {
        id: update.id,
        plan: async (context) =>
            (await context.reader.project(key))
                ? update.plan(context)
                : { record: context.reader.registry, change: { kind: 'createProject', id, profile } },
    };
}

function unlessDone(key: bigint, change: Change, isDone: (project: Project) => boolean): Intent {
    return {
        id: [key, change],
        async plan(context) {
            const project = required(await context.reader.project(key), 'project');
            return isDone(project) ? { unchanged: 'This is published already.' } : asOwner(context, project, change);
        },
    };
}
