import { formatKey } from '../../../input/bytes';
import { type Html, html } from '../../../web/html';
import { HttpError } from '../../../web/http';
import { claim, code, facts, quotation } from '../../../web/parts';
import { count } from '../../../web/words';
import type { Deployment, Project } from '../../reader/records';
import { requested, type Visit } from '../visit';
import { projectFacts, proofVerifierFacts } from './facts';
import type { Screen } from './layout';
import { historyPath, link, proofVerifierPath } from './links';
import { gapsNotice, ownerLine, pagedCards, projectLink, tonAddress } from './parts';
import { deploymentCard } from './verdict';

export function projectCard(visit: Visit, project: Project): Html {
    return html`<li>
        <div class="row">
            ${projectLink(visit, project)} <span class="quiet">${count(project.deployments.length, 'listing')}</span>
        </div>
        ${ownerLine(visit, project)}
    </li>`;
}

export async function projectsPage(visit: Visit): Promise<Screen> {
    const body = html`<h1>Projects</h1>
        <p>Anyone can start a project here under any name, so go by the owner’s address.</p>
        ${await pagedCards(visit, visit.catalog.projects, (each) => projectCard(visit, each), 'There are none yet.')}`;
    return { title: 'Projects', body };
}

export async function projectPage(visit: Visit): Promise<Screen> {
    const project = await requested(visit, 'project');
    const { key, address, profile, heir, owner, owners, proofVerifiers } = project;
    const earlierOwners = owners.filter((each) => !each.equals(owner));
    const proofVerifierLinks = proofVerifiers.map(
        (each, number) => html`${number > 0 && ', '}${link(visit, proofVerifierPath(key, number), claim(each?.name))}`,
    );
    const body = html`${gapsNotice(visit, 'project', key, project.gaps)}
        <p class="quiet">A project that calls itself</p>
        <h1>${claim(profile?.title)}</h1>
        ${ownerLine(visit, project)} ${quotation(profile?.description ?? '')}
        ${facts({
            ...projectFacts(profile),
            'Proof verifiers': proofVerifiers.length > 0 && proofVerifierLinks,
            'Offered to': heir && tonAddress(visit, heir),
            'Earlier owners':
                earlierOwners.length > 0 && earlierOwners.map((each) => html`<div>${tonAddress(visit, each)}</div>`),
            Key: code(formatKey(key)),
            'Record on TON': tonAddress(visit, address),
        })}
        <p>${link(visit, historyPath('project', key), 'Full history')}</p>
        ${await deploymentsSection(visit, (each) => each.project === key)}`;
    return { title: 'Project', body };
}

export async function proofVerifierPage(visit: Visit): Promise<Screen> {
    const project = await requested(visit, 'project');
    const number = /^\d+$/.test(visit.params.number ?? '') ? Number(visit.params.number) : -1;
    const profile = project.proofVerifiers[number];
    if (profile === undefined) {
        throw new HttpError(404, 'not_found', 'The project has no proof verifier with this number');
    }
    const body = html`${gapsNotice(visit, 'project', project.key, project.gaps)}
        <p class="quiet">A proof verifier of the project ${projectLink(visit, project)}</p>
        <h1>${claim(profile?.name)}</h1>
        ${ownerLine(visit, project)} ${facts(proofVerifierFacts(profile))}
        <p class="quiet">
            The owner can describe it anew. Each deployment’s page has the description that held when it was listed.
        </p>
        ${await deploymentsSection(visit, (each) => each.project === project.key && each.proofVerifier === number)}`;
    return { title: 'Proof verifier', body };
}

async function deploymentsSection(visit: Visit, belongs: (deployment: Deployment) => boolean): Promise<Html> {
    const deployments = visit.catalog.deployments.filter(belongs).reverse();
    return html`<h2>Deployments</h2>
        ${await pagedCards(visit, deployments, (each) => deploymentCard(visit, each), 'None are listed yet.')}`;
}
