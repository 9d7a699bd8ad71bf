// A verdict in plain words, and the cards of the listings behind it.
import { type Content, type Html, html } from '../../../web/html';
import { claim, moment } from '../../../web/parts';
import { count } from '../../../web/words';
import type { Grade } from '../../model/comments';
import type { Deployment } from '../../reader/records';
import { countsInWords, GRADE_SENTENCES, isPartial, START_SENTENCES } from '../../verdict/line';
import type { Verdict } from '../../verdict/verdict';
import { type Sign, signOf } from '../icons';
import type { AddressStanding, JudgedListing } from '../standing';
import type { Visit } from '../visit';
import { link, recordPath } from './links';
import { capitalised, contractLine, icon, mark, ownerLine, projectLink, TONES } from './parts';

interface Words {
    lead: string;
    means: string;
    doesNotMean: string;
}

const NO_AUDIT = 'It is not an audit, or a promise that your money is safe.';

const VALIDATED: Record<Grade, Words> = {
    rebuilt: {
        lead: 'Those who checked say that this contract matches what its project published.',
        means: `This contract decides which proofs are accepted. ${GRADE_SENTENCES.rebuilt}`,
        doesNotMean: `${NO_AUDIT} The project’s design may have flaws, its other contracts were not checked, and things may have changed since.`,
    },
    'key matched': {
        lead: 'Only the key was checked. Those who checked say that this contract contains the key that its project published.',
        means: `This contract decides which proofs are accepted. ${GRADE_SENTENCES['key matched']}`,
        doesNotMean: `It does not show that the contract uses the key properly, or that the key was made safely. ${NO_AUDIT}`,
    },
    'by hand': {
        lead: 'Checked by hand only. Those who followed the listing’s own steps report no problem.',
        means: `${GRADE_SENTENCES['by hand']} Read them below.`,
        doesNotMean: `No tool compared this contract with its source code. ${NO_AUDIT}`,
    },
};

const FLAW = 'If they are right, it may accept false proofs. Read their comments before you rely on it.';
const REFUTED =
    'They report that the listed code hash, files or build do not match the contract. So the contract itself is not confirmed. Read their comments.';

const REBUILT_IN_PART =
    'Those who checked say that the code matches what its project published, and that they left some things open.';

function wordsOf(verdict: Verdict): Words {
    const { basis, status, grade, againstCode, successes, startsAt } = verdict;
    if (basis === 'everyone') {
        return {
            lead: 'No trusted validators were chosen, so there is no verdict to rely on.',
            means: 'Anyone can register as many validators as they like, and log any result. The counts may all be one person’s.',
            doesNotMean:
                'It says nothing for or against this contract. To get a verdict, choose validators whom you trust, further down.',
        };
    }
    if (status === 'validated') {
        const { lead, means, doesNotMean } = VALIDATED[grade as Grade];
        return {
            lead: grade === 'rebuilt' && isPartial(verdict) ? REBUILT_IN_PART : lead,
            means: startsAt ? `${means} ${START_SENTENCES[startsAt]}` : means,
            doesNotMean,
        };
    }
    if (status === 'not yet validated') {
        return {
            lead: 'Nobody whose result counts has checked this contract yet.',
            means: 'A project has listed this contract so that others can check it. So far you have only the project’s word.',
            doesNotMean: 'Being listed is no approval, since anyone can list anything. Nor is it a sign of a problem.',
        };
    }
    const what = againstCode > 0 ? 'this contract' : 'what the project published about this contract';
    const means =
        againstCode > 0
            ? `A validator reports a problem in the contract itself. ${FLAW}`
            : `Validators checked the project’s listing. ${REFUTED}`;
    return successes > 0
        ? {
              lead: `Those who checked disagree about ${what}.`,
              means,
              doesNotMean: 'It does not say who is right. One failure is enough to dispute any number of successes.',
          }
        : {
              lead: `Those who checked found a problem with ${what}.`,
              means,
              doesNotMean: 'It does not prove fraud. A listing can have honest mistakes, and so can a validator.',
          };
}

export function banner(sign: Sign, body: Content): Html {
    return html`<section class="verdict ${TONES[sign]}">
        <h1>${icon(sign)}${capitalised(sign)}</h1>
        ${body}
    </section>`;
}

export function verdictSection({ deployment, verdict }: JudgedListing, standing: AddressStanding): Html {
    const { lead, means, doesNotMean } = wordsOf(verdict);
    const caveats = caveatsOf(verdict, standing).map((caveat) => caveat && html`<li>${caveat}</li>`);
    const body = html`<p class="lead">${lead}</p>
        <p>${contractLine(deployment.profile)}</p>
        <p>
            <strong>${countsInWords(verdict)}</strong> from
            ${verdict.basis === 'trusted' ? 'trusted validators' : `anyone, which would make it ${verdict.status}`}.
        </p>
        ${
            caveats.some(Boolean) &&
            html`<ul class="caveats">
                ${caveats}
            </ul>`
        }`;
    return html`${banner(signOf(verdict), body)}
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

function caveatsOf(verdict: Verdict, { listings, gaps, uncountedFailures }: AddressStanding): Content[] {
    const { inherited, elsewhere } = verdict;
    const unreadable = Math.max(gaps, verdict.unreadable);
    return [
        ...verdict.notChecked.map((what) => html`<strong>Not checked:</strong> <bdi>${what}</bdi>.`),
        inherited > 0 &&
            html`<strong>${count(inherited, 'failure')} logged on another listing</strong> of this contract
                ${inherited === 1 ? 'counts' : 'count'} here too.`,
        elsewhere > 0 &&
            html`<strong>${count(elsewhere, 'failure')} on another listing</strong> of this address
                ${elsewhere === 1 ? 'concerns' : 'concern'} only what that listing claims, or code with another hash.`,
        listings.length > 1 &&
            html`<strong>This address has ${listings.length} listings.</strong>
                <a href="#listings">See who made each</a>.`,
        uncountedFailures > 0 &&
            html`<strong>${count(uncountedFailures, 'failure')} not counted:</strong> reported from outside the trusted
                validators.`,
        unreadable > 0 &&
            html`<strong>${count(unreadable, 'entry', 'entries')} could not be read,</strong> and may hide a failure.`,
    ];
}

/** The verdict's line, for where its status stands beside it. */
function countsOf({ line }: Verdict): string {
    return line.slice(line.indexOf(': ') + 2);
}

function verdictMark(verdict: Verdict): Html {
    const sign = signOf(verdict);
    return mark(
        sign,
        sign === 'validated' || sign === 'validated in part' ? `${capitalised(sign)}: ${verdict.grade}` : undefined,
    );
}

/** A deployment in a list: the verdict that its own page would show, and who listed it. */
export async function deploymentCard(visit: Visit, deployment: Deployment): Promise<Html> {
    const { project, verdict } = await visit.standings.judge(deployment);
    const { length } = visit.catalog.listingsAt(deployment.profile);
    const name = project?.proofVerifiers[deployment.proofVerifier]?.name;
    const title = html`${claim(project?.profile?.title)}: ${claim(name)}`;
    return html`<li>
        <div class="row">${verdictMark(verdict)} ${link(visit, recordPath('deployment', deployment.key), title)}</div>
        <p>${contractLine(deployment.profile)}</p>
        <p class="quiet">${countsOf(verdict)}${length > 1 && ` The address has ${length} listings.`}</p>
        ${project && ownerLine(visit, project)}
    </li>`;
}

/** One listing beside the others of its address. */
export function listingCard(visit: Visit, { deployment, project, verdict }: JudgedListing, shown?: Deployment): Html {
    const isShown = deployment.key === shown?.key;
    const isOtherCode = shown && !Buffer.from(shown.profile.codeHash).equals(deployment.profile.codeHash);
    return html`<li ${isShown && html`aria-current="true"`}>
        <div class="row">
            ${verdictMark(verdict)} ${project && projectLink(visit, project)}
            ${isShown && html`<span class="tag">Shown on this page</span>`}
            ${isOtherCode && html`<span class="tag">Claims another code hash</span>`}
        </div>
        ${project && ownerLine(visit, project)}
        <p class="quiet">
            Listed ${moment(deployment.time)}. ${countsOf(verdict)}
            ${!isShown && link(visit, recordPath('deployment', deployment.key), 'See its results')}
        </p>
    </li>`;
}
