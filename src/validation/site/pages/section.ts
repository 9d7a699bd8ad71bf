import { html } from '../../../web/html';
import type { HttpError } from '../../../web/http';
import { type Section, type SiteRequest, SVG_TYPE } from '../../../web/site';
import { STYLESHEET } from '../../../web/style';
import { RETRY_SECONDS, type Site, type Visit, visitOf } from '../visit';
import { deploymentPage, listingsPage } from './deployment';
import { historyPage } from './history';
import { layout, type Screen } from './layout';
import { projectPage, projectsPage, proofVerifierPage } from './project';
import { homePage, searchPage } from './search';
import { validatorPage, validatorsPage } from './validator';
import { banner } from './verdict';

/** A magnifying glass: a tick in the tab would read as a verdict. */
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#3b82f6" stroke-width="3">
<circle cx="10" cy="10" r="7"/><path d="m15 15 7 7"/></svg>`;

export function pagesSection(site: Site): Section {
    const page = (screen: (visit: Visit) => Promise<Screen>) => async (request: SiteRequest) => {
        const visit = visitOf({ site, ...request });
        return { type: 'text/html', body: layout(visit, await screen(visit)).source };
    };
    return {
        base: '/',
        routes: {
            '/': page(homePage),
            '/search': page(searchPage),
            '/projects': page(projectsPage),
            '/projects/:key': page(projectPage),
            '/projects/:key/proof-verifiers/:number': page(proofVerifierPage),
            '/deployments/:key': page(deploymentPage),
            '/deployments/:key/listings': page(listingsPage),
            '/validators': page(validatorsPage),
            '/validators/:key': page(validatorPage),
            '/history/:kind/:key': page(historyPage),
            '/style.css': () => ({ type: 'text/css', body: STYLESHEET }),
            '/icon.svg': () => ({ type: SVG_TYPE, body: ICON }),
        },
        hint: 'Try the search',
        refuse(error, url) {
            // What was refused may be the choice of trust, which links and forms would otherwise carry on.
            const call = { site, url: error.status === 400 ? new URL('/', url) : url, params: {} };
            return { type: 'text/html', body: layout(call, refusalScreen(error)).source };
        },
    };
}

function refusalScreen({ status, message }: HttpError): Screen {
    if (status === 503) {
        const words = html`<p class="lead">${message}.</p>
            <p>No verdict is shown until all of it is read. This page reloads by itself.</p>`;
        return { title: 'Loading', body: banner('loading', words), reloadSeconds: RETRY_SECONDS };
    }
    const title = status === 404 ? 'Not found' : 'That did not work';
    return {
        title,
        body: html`<h1>${title}</h1>
            <p>${message}.</p>`,
    };
}
