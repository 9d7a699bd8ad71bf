// What the routes answer, as the reader's own values. `plainJson` makes them JSON.
import { InvalidInputError } from '../../../../wrappers/common/errors';
import { parseBytes } from '../../../input/bytes';
import { parseChain } from '../../model/project-file';
import { mapBounded } from '../../../input/concurrency';
import { type Page, pageOf } from '../../reader/page';
import type { Deployment, Project } from '../../reader/records';
import type { DeploymentSummary } from '../../reader/summary';
import { badge, standingBadge } from '../badge';
import type { AddressStanding } from '../standing';
import { type Call, keyNamed, requested, requestedPage, type Visit, visitOf } from '../visit';

const LISTINGS_IN_A_MATCH = 10;

export function status({ site: { follower, network, root, trusted } }: Call): object {
    const { catalog, freshness = null } = follower.current() ?? {};
    const counts = catalog && {
        projects: catalog.projects.length,
        deployments: catalog.deployments.length,
        validators: catalog.validators.length,
    };
    const state = freshness ? (freshness.stale ? 'stale' : 'fresh') : 'loading';
    return { state, network, root, trusted, freshness, counts: counts ?? null };
}

export async function lookUp(visit: Visit): Promise<object> {
    const { catalog, standings, url } = visit;
    const codeHash = url.searchParams.get('codeHash');
    const place = placeAsked(visit);
    if ((codeHash === null) === (place.address === '') || (codeHash !== null && place.chain !== undefined)) {
        throw new InvalidInputError('address', 'give one, with or without chain, or else codeHash alone');
    }
    const found =
        codeHash === null ? catalog.listingsAt(place) : catalog.listingsOfCode(parseBytes('codeHash', codeHash, 32));
    return pageWith(visit, await standings.leading(found), async ({ deployment, verdict }) => {
        const { chain, address } = deployment.profile;
        const standing = await standings.of(deployment);
        const others = standing.listings.map((each) => each.deployment).filter(({ key }) => key !== deployment.key);
        const shown = [deployment, ...others].slice(0, LISTINGS_IN_A_MATCH);
        const listings = await mapBounded(shown, 1, (each) => listing(visit, each));
        return { chain, address, ...contract(standing), status: verdict.status, listings };
    });
}

export function deployments(visit: Visit): Promise<object> {
    const name = visit.url.searchParams.get('project');
    const key = name === null ? null : keyNamed(visit, 'project', name, 'project');
    const all = visit.catalog.deployments.filter(({ project }) => key === null || project === key);
    return pageWith(visit, all, (each) => listing(visit, each));
}

export async function deployment(visit: Visit): Promise<object> {
    const found = await requested(visit, 'deployment');
    const options = { ...visit.standings.options, ...requestedPage(visit) };
    const summary = (await visit.catalog.reader.summary(found.key, options)) as DeploymentSummary;
    const standing = await visit.standings.of(found);
    return { status: summary.verdict.status, contract: contract(standing), ...summary };
}

export async function listings(visit: Visit): Promise<object> {
    const standing = await visit.standings.of(await requested(visit, 'deployment'));
    return pageWith(visit, standing.listings, (each) => listing(visit, each.deployment));
}

export async function validator(visit: Visit): Promise<object> {
    const found = await requested(visit, 'validator');
    const { keys } = visit.trust;
    const { reader } = visit.catalog;
    const score = keys.length > 0 ? ((await reader.scores(keys)).get(found.key) ?? 0) : null;
    const share = keys.length > 0 ? ((await reader.shares(visit.standings.options)).get(found.key) ?? 0) : null;
    return { ...found, score, share, staked: found.author && (await reader.isStaked(found.author)) };
}

export function withWebsite({ site }: Call, project: Project): object {
    return { ...project, websiteProof: site.websites.proofOf(project) };
}

/** An image must show something, so a registry that is loading and a contract that is unknown have badges too. */
export async function badgeImage(call: Call): Promise<string> {
    const name = call.url.searchParams.get('deployment');
    const place = placeAsked(call);
    const parts = [place.chain, place.address].filter(Boolean).length;
    if (parts !== (name === null ? 2 : 0)) {
        throw new InvalidInputError('address', 'give one with its chain, or else deployment alone');
    }
    if (!call.site.follower.current()) {
        return badge('loading');
    }
    const visit = visitOf(call);
    const { catalog, standings } = visit;
    const found =
        name === null
            ? catalog.listingsAt(place)[0]
            : await catalog.reader.deployment(keyNamed(visit, 'deployment', name, 'deployment'));
    if (!found) {
        return standingBadge(visit);
    }
    const own = name === null ? undefined : (await standings.judge(found)).verdict;
    return standingBadge(visit, await standings.of(found), own);
}

function placeAsked({ url }: Call): { chain?: string; address: string } {
    const chain = url.searchParams.get('chain');
    return {
        chain: chain === null ? undefined : parseChain('chain', chain.toLowerCase()),
        address: url.searchParams.get('address')?.trim() ?? '',
    };
}

function contract({ speaker, listings, gaps, uncountedFailures }: AddressStanding): object {
    return { status: speaker.verdict.status, listingCount: listings.length, gaps, uncountedFailures };
}

async function listing({ standings, site }: Visit, deployment: Deployment): Promise<object> {
    const { project, verdict } = await standings.judge(deployment);
    const standing = await standings.of(deployment);
    return {
        status: verdict.status,
        contract: contract(standing),
        deployment,
        project: project && {
            key: project.key,
            address: project.address,
            owner: project.owner,
            title: project.profile?.title ?? null,
            websiteProof: site.websites.proofOf(project),
        },
        verdict,
    };
}

async function pageWith<Item>(call: Call, all: Item[], show: (item: Item) => Promise<object>): Promise<Page<object>> {
    const { items, next } = pageOf(all, requestedPage(call));
    return { items: await mapBounded(items, 1, show), next };
}
