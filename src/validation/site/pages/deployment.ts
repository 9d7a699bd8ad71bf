import { fromNano } from '@ton/core';
import { unixTime } from '../../../../wrappers/common/time';
import { formatKey } from '../../../input/bytes';
import { type Content, type Html, html } from '../../../web/html';
import { cards, claim, code, facts, moment, quotation } from '../../../web/parts';
import { count } from '../../../web/words';
import { whyUncounted } from '../../model/wording';
import type { Bounty } from '../../reader/bounties';
import { allPages } from '../../reader/page';
import type { Deployment } from '../../reader/records';
import type { DeploymentSummary, ScoredResult } from '../../reader/summary';
import { shareInWords } from '../../verdict/line';
import { signOf } from '../icons';
import type { AddressStanding, JudgedListing } from '../standing';
import { requested, type Visit } from '../visit';
import { checkYourselfSection } from './check-yourself';
import { deploymentFacts, proofVerifierFacts } from './facts';
import type { Screen } from './layout';
import { historyPath, link, proofVerifierPath, recordPath } from './links';
import { authorAddress, capitalised, contractLine, gapsNotice, pagedCards, resultMark, tonAddress } from './parts';
import { projectCard } from './project';
import { trustSection } from './trust';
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
    const { catalog, standings } = visit;
    const summaries = await allPages(async (page) => {
        const summary = (await catalog.reader.summary(key, { ...standings.options, ...page })) as DeploymentSummary;
        return { ...summary, ...summary.results };
    });
    const summary = summaries[0] as DeploymentSummary;
    const listing = await standings.judge(deployment);
    const standing = await standings.of(deployment);
    const isOnlyListing = standing.listings.length === 1;
    const elsewhere = catalog.listingsAt({ address: profile.address }).length - standing.listings.length;
    const results = summaries.flatMap(({ items }) => items).sort(weightiestFirst);

    const body = html`${verdictSection(listing, standing)} ${inheritedSection(visit, summary)}
        ${
            elsewhere > 0 &&
            html`<p class="notice">
                The same address has
                ${link(visit, '/search', `${count(elsewhere, 'listing')} elsewhere`, { q: profile.address })}. Make sure
                that the chain above is the one that you use.
            </p>`
        }
        <h2>Who checked${!isOnlyListing && ' this listing'}</h2>
        ${gapsNotice(visit, 'deployment', key, summary.gaps)}
        ${await pagedCards(visit, results, (result) => resultCard(visit, result), 'Nobody yet.')}
        ${await trustSection(visit, recordPath('deployment', key))} ${listingsSection(visit, deployment, standing)}
        ${bountiesSection(visit, summary.bounties)} ${checkYourselfSection(visit, deployment)}
        ${detailsSection(visit, deployment, summary)}`;
    return { title: capitalised(signOf(listing.verdict)), body };
}

function listingsSection(visit: Visit, own: Deployment, { listings }: AddressStanding): Html {
    const { key } = own;
    const shown = listings.filter(({ deployment }, place) => place < MAX_SHOWN || deployment.key === key);
    const card = (listing: JudgedListing) =>
        listings.length === 1 && listing.project
            ? projectCard(visit, listing.project)
            : listingCard(visit, listing, own);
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

/** Failures that count here, and that the list of this listing's own results would not show. */
function inheritedSection(visit: Visit, { key, countedFailures, verdict }: DeploymentSummary): Content {
    const inherited = countedFailures.filter(({ deployment }) => deployment !== key);
    const card = ({ validator, name, author, comment, time, deployment }: (typeof inherited)[number]) =>
        html`<li>
            <div class="row">
                ${resultMark(false, verdict.basis === 'trusted')}
                ${link(visit, recordPath('validator', validator), claim(name))}
            </div>
            ${quotation(comment)}
            <p class="quiet">${authorAddress(visit, author)}</p>
            <p class="quiet">
                ${moment(time)} · ${link(visit, recordPath('deployment', deployment), 'See that listing')}
            </p>
        </li>`;
    return (
        inherited.length > 0 &&
        html`<h2>Failures from other listings</h2>
            ${cards(inherited.map(card), '')}`
    );
}

/** Those that count come first, and among them the failures, oldest first, so that no flood of results can bury one. */
function weightiestFirst(a: ScoredResult, b: ScoredResult): number {
    return (
        Number(b.counted) - Number(a.counted) ||
        Number(a.success) - Number(b.success) ||
        (a.success ? 0 : a.index - b.index)
    );
}

function resultCard(visit: Visit, result: ScoredResult): Html {
    const { validator, name, author, success, comment, time, validations, counted, share, grade, against } = result;
    const tags = [
        grade ? capitalised(grade) : `Against the ${against}`,
        counted
            ? share && `Trust: ${shareInWords(share)}`
            : `${capitalised(whyUncounted(result)).replace("'", '’')}: not counted`,
    ];
    return html`<li>
        <div class="row">
            ${resultMark(success, counted && share !== null)}
            ${link(visit, recordPath('validator', validator), claim(name))}
            ${tags.map((tag) => !!tag && html`<span class="tag">${tag}</span> `)}
        </div>
        ${quotation(comment)}
        <p class="quiet">${authorAddress(visit, author)}</p>
        <p class="quiet">${moment(time)} · ${count(validations, 'check')} in all</p>
    </li>`;
}

function bountiesSection(visit: Visit, bounties: Bounty[]): Html {
    const open = bounties
        .filter(({ placesLeft, deadline }) => placesLeft > 0 && deadline >= unixTime())
        .sort((a, b) => Number(b.reward - a.reward));
    const card = ({ reward, placesLeft, deadline, eligible, funder, shortfall }: Bounty) =>
        html`<li>
            <strong>${fromNano(reward)} TON for a check,</strong> whether it succeeds or fails
            ${shortfall > 0n && html`<p>It is ${fromNano(shortfall)} TON short of that, and must be topped up before it pays.</p>`}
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
