import { html } from '../../../web/html';
import type { HttpError } from '../../../web/http';
import { ASSETS } from '../../../web/layout';
import { refusalBody } from '../../../web/parts';
import type { Section, SiteRequest } from '../../../web/site';
import { RETRY_SECONDS, type Site, type Visit, visitOf } from '../visit';
import { deploymentPage, listingsPage } from './deployment';
import { historyPage } from './history';
import { layout, type Screen } from './layout';
import { projectPage, projectsPage, proofVerifierPage } from './project';
import { homePage, searchPage } from './search';
import { validatorPage, validatorsPage } from './validator';
import { banner } from './verdict';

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
            ...ASSETS,
        },
        hint: 'Try the search',
        refuse(error, url) {
            // What was refused may be the choice of trust, which links and forms would otherwise carry on.
            const call = { site, url: error.status === 400 ? new URL('/', url) : url, params: {} };
            return { type: 'text/html', body: layout(call, refusalScreen(error)).source };
        },
    };
}

function refusalScreen(error: HttpError): Screen {
    if (error.status === 503) {
        const words = html`<p class="lead">${error.message}.</p>
            <p>No verdict is shown until all of it is read. This page reloads by itself.</p>`;
        return { title: 'Loading', body: banner('loading', words), reloadSeconds: RETRY_SECONDS };
    }
    return refusalBody(error);
}
