// A verdict in plain words, and the cards of the listings behind it.
import { type Content, type Html, html } from '../../../web/html';
import { count } from '../../../web/words';
import type { Deployment } from '../../reader/records';
import type { Verdict } from '../../reader/verdict';
import type { Sign } from '../icons';
import { hasFailure, type JudgedListing, type Standing, type Status, statusToShow } from '../standing';
import type { Visit } from '../visit';
import { link, recordPath } from './links';
import { capitalised, claim, contractLine, icon, mark, moment, ownerLine, projectLink, TONES } from './parts';

const WORDS: Record<Status, { lead: string; means: string; doesNotMean: string }> = {
    validated: {
        lead: 'Those who checked say that this contract matches what its project published.',
        means: 'This contract decides which proofs are accepted. Validators followed the project’s instructions to rebuild it, and report that they got the same code.',
        doesNotMean:
            'It is not an audit, or a promise that your money is safe. The project’s design may have flaws, its other contracts were not checked, and things may have changed since.',
    },
    disputed: {
        lead: 'Those who checked disagree on whether this contract matches what its project published.',
        means: 'At least one validator rebuilt it and reports a problem. If they are right, it may accept false proofs. Read their comments before you rely on it.',
        doesNotMean: 'It does not say who is right. One failure is enough to dispute any number of successes.',
    },
    failed: {
        lead: 'Those who checked found a problem with this contract.',
        means: 'Validators followed the listed instructions to rebuild it, and the check did not pass. It may accept false proofs. Read their comments before you rely on it.',
        doesNotMean:
            'It does not prove fraud. The instructions may be wrong, or listed by someone else, and validators can make mistakes.',
    },
    'not yet validated': {
        lead: 'Nobody whose result counts has checked this contract yet.',
        means: 'A project has listed this contract so that others can rebuild it and compare. So far you have only the project’s word.',
        doesNotMean: 'Being listed is no approval, since anyone can list anything. Nor is it a sign of a problem.',
    },
};

export function banner(sign: Sign, body: Content): Html {
    return html`<section class="verdict ${TONES[sign]}">
        <h1>${icon(sign)}${capitalised(sign)}</h1>
        ${body}
    </section>`;
}

export function verdictSection(visit: Visit, listing: JudgedListing, standing: Standing): Html {
    const status = statusToShow(listing.verdict, standing);
    const { lead, means, doesNotMean } = WORDS[status];
    const caveats = caveatsOf(visit, listing, standing).map((caveat) => caveat && html`<li>${caveat}</li>`);
    const { verdict } = status === listing.verdict.status ? listing : standing.listings[0];
    const counts = `${count(verdict.successes, 'success', 'successes')} and ${count(verdict.failures, 'failure')}`;
    const body = html`<p class="lead">${lead}</p>
        <p>${contractLine(listing.deployment.profile)}</p>
        <p>
            <strong>${counts}</strong> from
            ${verdict.basis === 'trusted' ? 'trusted validators' : 'anyone but the project’s owner'}.
        </p>
        ${
            caveats.some(Boolean) &&
            html`<ul class="caveats">
                ${caveats}
            </ul>`
        }`;
    return html`${banner(status, body)}
        <div class="pair">
            <section class="card">
                <h2>What this means</h2>
                <p>${means}</p>
            </section>
            <section class="card">
                <h2>What it does not mean</h2>
                <p>${doesNotMean}</p>
            </section>
        </div>`;
}

function caveatsOf(visit: Visit, { verdict }: JudgedListing, standing: Standing): Content[] {
    const { listings, status, gaps, uncountedFailures } = standing;
    const unchecked = listings.filter(({ verdict }) => verdict.status === 'not yet validated').length;
    const worst = recordPath('deployment', listings[0].deployment.key);
    return [
        listings.length > 1 &&
            html`<strong>This address has ${listings.length} listings.</strong> ${
                    hasFailure(status) && status !== verdict.status
                        ? html`The verdict is that of ${link(visit, worst, 'the worst of them')}. Taken alone, the one
                          on this page is ${verdict.status}.`
                        : html`${hasFailure(status) ? 'This is the worst of them.' : `None has a failure that counts. Not yet validated: ${unchecked}.`}
                              <a href="#listings">See who made each</a>.`
                }`,
        verdict.basis === 'everyone' &&
            html`<strong>Anyone can be counted here,</strong> even a project’s own second account, because no trusted
                validators were chosen.`,
        uncountedFailures > 0 &&
            html`<strong>${count(uncountedFailures, 'failure')} not counted:</strong> reported by the project’s owner or
                from outside the trusted validators.`,
        gaps > 0 &&
            html`<strong>${count(gaps, 'entry', 'entries')} could not be read,</strong> and may hold a failure.`,
    ];
}

/** The verdict's line, for where its status stands beside it. */
function countsOf({ line }: Verdict): string {
    return line.slice(line.indexOf(': ') + 2);
}

/** A deployment in a list: the verdict that its own page would show, and who listed it. */
export async function deploymentCard(visit: Visit, deployment: Deployment): Promise<Html> {
    const { project, verdict } = await visit.standings.judge(deployment);
    const standing = await visit.standings.of(deployment);
    const status = statusToShow(verdict, standing);
    const name = project?.proofVerifiers[deployment.proofVerifier]?.name;
    const notes = [
        status === verdict.status ? countsOf(verdict) : `Another listing of this address is ${status}.`,
        standing.listings.length > 1 && ` The address has ${standing.listings.length} listings.`,
    ];
    const title = html`${claim(project?.profile?.title)}: ${claim(name)}`;
    return html`<li>
        <div class="row">${mark(status)} ${link(visit, recordPath('deployment', deployment.key), title)}</div>
        <p>${contractLine(deployment.profile)}</p>
        <p class="quiet">${notes}</p>
        ${project && ownerLine(visit, project)}
    </li>`;
}

/** One listing beside the others of its address, with its own verdict. */
export function listingCard(visit: Visit, { deployment, project, verdict }: JudgedListing, shown?: bigint): Html {
    const isShown = deployment.key === shown;
    return html`<li ${isShown && html`aria-current="true"`}>
        <div class="row">
            ${mark(verdict.status)} ${project && projectLink(visit, project)}
            ${isShown && html`<span class="tag">Shown on this page</span>`}
        </div>
        ${project && ownerLine(visit, project)}
        <p class="quiet">
            Listed ${moment(deployment.time)}. ${countsOf(verdict)}
            ${!isShown && link(visit, recordPath('deployment', deployment.key), 'See its results')}
        </p>
    </li>`;
}
