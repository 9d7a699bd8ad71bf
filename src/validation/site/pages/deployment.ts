import { fromNano } from '@ton/core';
import { unixTime } from '../../../../wrappers/common/time';
import { formatKey } from '../../../input/bytes';
import { type Content, type Html, html } from '../../../web/html';
import { count } from '../../../web/words';
import type { DeploymentSummary, ScoredResult } from '../../reader/reader';
import type { Deployment } from '../../reader/records';
import type { Bounty } from '../../reader/view';
import { allPages } from '../catalog';
import { type JudgedListing, type Standing, statusToShow } from '../standing';
import { requested, type Visit } from '../visit';
import { checkYourselfSection } from './check-yourself';
import { deploymentFacts, facts, proofVerifierFacts } from './facts';
import type { Screen } from './layout';
import { historyPath, link, proofVerifierPath, recordPath } from './links';
import {
    authorAddress,
    capitalised,
    cards,
    claim,
    code,
    contractLine,
    gapsNotice,
    moment,
    pagedCards,
    quotation,
    resultMark,
    tonAddress,
} from './parts';
import { projectCard } from './project';
import { scoreInWords, trustSection } from './trust';
import { listingCard, verdictSection } from './verdict';

/** Strangers can add listings and bounties without end, and must not push the rest off the page. */
const MAX_SHOWN = 10;

export async function deploymentPage(visit: Visit): Promise<Screen> {
    return listingScreen(visit, await requested(visit, 'deployment'));
}

export async function listingsPage(visit: Visit): Promise<Screen> {
    const deployment = await requested(visit, 'deployment');
    const { listings } = await visit.standings.of(deployment);
    const body = html`<h1>${count(listings.length, 'listing')} of one address</h1>
        <p>${contractLine(deployment.profile)}. The worst come first.</p>
        ${await pagedCards(visit, listings, (listing) => listingCard(visit, listing), '')}`;
    return { title: 'Listings', body };
}

export async function listingScreen(visit: Visit, deployment: Deployment): Promise<Screen> {
    const { key, profile } = deployment;
    const { catalog, standings, trust } = visit;
    const summaries = await allPages(async (page) => {
        const summary = (await catalog.reader.summary(key, { trusted: trust.keys, ...page })) as DeploymentSummary;
        return { ...summary, ...summary.results };
    });
    const summary = summaries[0] as DeploymentSummary;
    const listing = await standings.judge(deployment);
    const standing = await standings.of(deployment);
    const isOnlyListing = standing.listings.length === 1;
    const elsewhere = catalog.listingsAt({ address: profile.address }).length - standing.listings.length;
    const results = summaries.flatMap(({ items }) => items).sort(weightiestFirst);

    const body = html`${verdictSection(visit, listing, standing)}
        ${
            elsewhere > 0 &&
            html`<p class="notice">
                The same address has
                ${link(visit, '/search', `${count(elsewhere, 'listing')} elsewhere`, { q: profile.address })}. Make sure
                that the chain above is the one that you use.
            </p>`
        }
        ${!isOnlyListing && listingsSection(visit, key, standing)}
        <h2>Who checked${!isOnlyListing && ' this listing'}</h2>
        ${gapsNotice(visit, 'deployment', key, summary.gaps)}
        ${await pagedCards(visit, results, (result) => resultCard(visit, result), 'Nobody yet.')}
        ${await trustSection(visit, recordPath('deployment', key))}
        ${isOnlyListing && listingsSection(visit, key, standing)} ${bountiesSection(visit, summary.bounties)}
        ${checkYourselfSection(visit, deployment)} ${detailsSection(visit, deployment, summary)}`;
    return { title: capitalised(statusToShow(listing.verdict, standing)), body };
}

function listingsSection(visit: Visit, key: bigint, { listings }: Standing): Html {
    const shown = listings.filter(({ deployment }, place) => place < MAX_SHOWN || deployment.key === key);
    const card = (listing: JudgedListing) =>
        listings.length === 1 && listing.project
            ? projectCard(visit, listing.project)
            : listingCard(visit, listing, key);
    return html`<h2 id="listings">Who listed it</h2>
        <p>
            Anyone can list any address under any name. Compare the owner’s address with one that the project publishes.
        </p>
        <ul class="cards">
            ${shown.map(card)}
        </ul>
        ${
            shown.length < listings.length &&
            html`<p>
                ${link(visit, `${recordPath('deployment', key)}/listings`, `See all ${listings.length} listings`)}
            </p>`
        }`;
}

function isCounted({ byOwner, score }: ScoredResult): boolean {
    return !byOwner && score !== 0;
}

/** Those that count come first, and failures before successes, so that no flood of results can bury one. */
function weightiestFirst(a: ScoredResult, b: ScoredResult): number {
    return Number(isCounted(b)) - Number(isCounted(a)) || Number(a.success) - Number(b.success);
}

function resultCard(visit: Visit, result: ScoredResult): Html {
    const { validator, name, author, success, comment, time, validations } = result;
    const weight = weightOf(result);
    return html`<li>
        <div class="row">
            ${resultMark(success, isCounted(result))} ${link(visit, recordPath('validator', validator), claim(name))}
            ${weight && html`<span class="tag">${weight}</span>`}
        </div>
        ${quotation(comment)}
        <p class="quiet">${authorAddress(visit, author)}</p>
        <p class="quiet">${moment(time)} · ${count(validations, 'check')} in all</p>
    </li>`;
}

function weightOf({ byOwner, score }: ScoredResult): Content {
    if (byOwner) {
        return 'By the project’s owner: not counted';
    }
    return score === 0 ? 'Not trusted: not counted' : score && `Holds ${scoreInWords(score)} of the trust`;
}

function bountiesSection(visit: Visit, bounties: Bounty[]): Html {
    const open = bounties
        .filter(({ placesLeft, deadline }) => placesLeft > 0 && deadline >= unixTime())
        .sort((a, b) => Number(b.reward - a.reward));
    const card = ({ reward, placesLeft, deadline, eligible, funder }: Bounty) =>
        html`<li>
            <strong>${fromNano(reward)} TON for a check,</strong> whether it succeeds or fails
            <p class="quiet">
                ${count(placesLeft, 'place')} left until ${moment(deadline)}, for ${count(eligible.length, 'validator')}
                that the funder named.
            </p>
            <p class="quiet">Funder ${tonAddress(visit, funder)}</p>
        </li>`;
    return html`<h2>Open bounties</h2>
        ${cards(open.slice(0, MAX_SHOWN).map(card), 'Nobody is offering a reward for checking it.')}
        ${open.length > MAX_SHOWN && html`<p>The other ${open.length - MAX_SHOWN} pay no more, and are in the history.</p>`}`;
}

function detailsSection(visit: Visit, deployment: Deployment, { proofVerifier }: DeploymentSummary): Html {
    const { key, address, project, profile } = deployment;
    return html`<h2>What the listing says</h2>
        ${facts({
            'Proof verifier': link(
                visit,
                proofVerifierPath(project, deployment.proofVerifier),
                claim(proofVerifier?.name),
            ),
            ...proofVerifierFacts(proofVerifier),
            ...deploymentFacts(profile),
            Key: code(formatKey(key)),
            'Record on TON': tonAddress(visit, address),
        })}
        <p>
            ${link(visit, historyPath('deployment', key), 'Full history')} ·
            ${link(visit, '/api/v1/badge.svg', 'Status badge', { deployment: formatKey(key) })}
        </p>`;
}
