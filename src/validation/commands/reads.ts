import { InvalidInputError } from '../../../wrappers/common/errors';
import { chainTime } from '../../chain/node/connection';
import { formatAddress, formatWalletAddress } from '../../input/address';
import { formatKey, parseBytes } from '../../input/bytes';
import { parseCount } from '../../input/texts';
import { fieldLines, type Output } from '../../terminal/output';
import { placeOf } from '../model/foreign-address';
import { plainJson } from '../model/json';
import { parseChain } from '../model/project-file';
import { formatAuthor, formatClaim, formatShare, formatTime, historyLines, quote } from '../model/wording';
import { type Place, required, resolveAnyRecord, resolveRecord } from '../operations/names';
import type { TrustOptions as ReaderTrust } from '../reader/reader';
import type { Deployment } from '../reader/records';
import type { DeploymentSummary } from '../reader/summary';
import { speakerFirst } from '../verdict/address';
import type { PageOptions, RootOptions, TrustOptions } from './options';
import { connectToRoot, trustOf } from './place';
import { claimedFields, gapLines, listingLines, nextPageLines, recordAddress, section, summaryLines } from './view';

type Options = RootOptions & TrustOptions & PageOptions;
type FindOptions = Options & { chain?: string; codeHash?: string };

export async function projects(output: Output, options: Options): Promise<void> {
    const { reader, network } = await connectToRoot(options);
    const page = await reader.projects(parsePage(options));
    const lines = [
        ...page.items.map(
            ({ profile, address, deployments }) =>
                `${formatClaim(profile?.title, address, network)}, deployments: ${deployments.length}`,
        ),
        ...page.unreadable.map((index) => `#${index} of the root's log could not be read.`),
        ...nextPageLines(page.next),
    ];
    const none = options.start === undefined ? 'No project is published.' : 'There are no more projects.';
    output.result(plainJson(page, network), lines.length > 0 ? lines : [none]);
}

export async function project(output: Output, name: string, options: Options): Promise<void> {
    const place = await connectToRoot(options);
    const { reader, network } = place;
    const found = required(await reader.project(await resolveRecord(place, 'project', name, 'project')), 'project');
    const { profile, address, key, owner, heir, proofVerifiers } = found;
    const summaries = await summariesOf(place, found.deployments, await trustOf(output, place, options));
    const deployments = summaries.map(({ key, deployment, verdict }) => ({ ...deployment, key, verdict }));
    output.result(plainJson({ ...found, deployments }, network), [
        ...fieldLines({
            Project: formatClaim(profile?.title, address, network),
            Key: formatKey(key),
            Owner: formatWalletAddress(owner, network),
            ...(heir && { 'Offered to': formatWalletAddress(heir, network) }),
            ...claimedFields({ Description: profile?.description, Team: profile?.team }),
            ...claimedFields({ Repository: profile?.repository, Website: profile?.website }),
        }),
        ...section(
            'Proof verifiers',
            proofVerifiers.map((each) => (each ? `${quote(each.name)}, ${quote(each.proofSystem)}` : '(unreadable)')),
        ),
        ...section(
            'Deployments, oldest first',
            summaries.flatMap((summary) => listingLines(place, summary)),
        ),
        ...gapLines(found.gaps),
    ]);
}

export async function find(output: Output, address: string | undefined, options: FindOptions): Promise<void> {
    const query = parseQuery(address, options);
    const place = await connectToRoot(options);
    const keys = (await place.reader.findDeployments(query)).map(({ key }) => key);
    const summaries = speakersFirst(await summariesOf(place, keys, await trustOf(output, place, options)));
    const lines = summaries.flatMap((summary) => {
        const { project } = summary;
        const lister = project ? formatClaim(project.profile?.title, project.address, place.network) : '(unreadable)';
        return [...listingLines(place, summary), `  listed by ${lister}`];
    });
    const items = summaries.map(({ deployment, project, verdict }) => ({
        ...deployment,
        project: project && { key: project.key, address: project.address, title: project.profile?.title ?? null },
        verdict,
    }));
    output.result(plainJson({ items }, place.network), lines.length > 0 ? lines : ['No project lists it.']);
}

export async function deployment(output: Output, name: string, options: Options): Promise<void> {
    const place = await connectToRoot(options);
    const { reader, client, network } = place;
    const key = await resolveRecord(place, 'deployment', name, 'deployment');
    const trust = await trustOf(output, place, options);
    const summary = required(await reader.summary(key, { ...trust, ...parsePage(options) }), 'deployment');
    const now = await chainTime(client, reader.registry.address);
    const { verdict, ...rest } = summary;
    output.result(plainJson({ verdict, ...rest }, network), summaryLines(place, summary, now));
}

export async function validator(output: Output, name: string, options: Options): Promise<void> {
    const place = await connectToRoot(options);
    const { reader, network } = place;
    const key = await resolveRecord(place, 'validator', name, 'validator');
    const found = required(await reader.validator(key), 'validator');
    const { profile, address, author, endorses, validations } = found;
    const trust = await trustOf(output, place, options);
    const hasTrust = trust.trusted.length > 0;
    const score = hasTrust ? ((await reader.scores(trust.trusted)).get(key) ?? 0) : null;
    const share = hasTrust ? ((await reader.shares(trust)).get(key) ?? 0) : null;
    const staked = author && (await reader.isStaked(author));
    output.result(plainJson({ ...found, score, share, staked }, network), [
        ...fieldLines({
            Validator: formatClaim(profile?.name, address, network),
            Key: formatKey(key),
            'Written by': author ? formatAuthor(author, network, staked) : '(unreadable)',
            ...(share !== null && { Trust: formatShare(share) }),
            Score: score?.toPrecision(2) ?? 'none, because no trusted validators were chosen',
            ...claimedFields({ About: profile?.about }),
        }),
        ...section('Links', (profile?.links ?? []).map(quote)),
        ...section(
            'Endorses',
            endorses.map((each) => recordAddress(place, 'validator', each)),
        ),
        ...section(
            'Deployments checked',
            validations.map(
                ({ deployment, index, time }) =>
                    `${recordAddress(place, 'deployment', deployment)}, entry #${index}, ${formatTime(time)}`,
            ),
        ),
        ...gapLines(found.gaps),
    ]);
}

export async function history(output: Output, name: string, options: Options): Promise<void> {
    const place = await connectToRoot(options);
    const { reader, network } = place;
    const { kind, key } = await resolveAnyRecord(place, 'record', name);
    const page = required(await reader.history(kind, key, parsePage(options)), kind);
    output.result(plainJson({ kind, key, ...page }, network), [
        `The log of the ${kind} ${formatAddress(page.address, network)}. Entries: ${page.count}.`,
        ...page.items.flatMap((item) => historyLines(item, network)),
        ...nextPageLines(page.next),
    ]);
}

async function summariesOf(place: Place, keys: bigint[], trust: ReaderTrust): Promise<DeploymentSummary[]> {
    const summaries = [];
    for (const key of keys) {
        summaries.push(await place.reader.summary(key, { ...trust, limit: 1 }));
    }
    return summaries.filter((summary) => summary !== null);
}

/** Each address's listings together, led by the one that its page and its badge show. */
function speakersFirst(summaries: DeploymentSummary[]): DeploymentSummary[] {
    const listed = summaries.filter(
        (each): each is DeploymentSummary & { deployment: Deployment } => each.deployment !== null,
    );
    const places = new Set(listed.map(({ deployment }) => placeOf(deployment.profile)));
    return [...places].flatMap((place) =>
        speakerFirst(listed.filter(({ deployment }) => placeOf(deployment.profile) === place)),
    );
}

export function parsePage({ start, limit }: PageOptions): { from?: number; limit?: number } {
    return {
        from: start === undefined ? undefined : parseCount('--start', start),
        limit: limit === undefined ? undefined : parseCount('--limit', limit),
    };
}

function parseQuery(address: string | undefined, { chain, codeHash }: FindOptions) {
    if (codeHash !== undefined && address === undefined && chain === undefined) {
        return { codeHash: parseBytes('--code-hash', codeHash, 32) };
    }
    if (codeHash !== undefined || !address?.trim()) {
        throw new InvalidInputError('address', 'give one, with or without --chain, or else --code-hash alone');
    }
    return { address, chain: chain === undefined ? undefined : parseChain('--chain', chain.toLowerCase()) };
}
