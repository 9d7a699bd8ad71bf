import { html } from '../../../web/html';
import type { HttpError } from '../../../web/http';
import { STYLESHEET } from '../../../web/style';
import { type Reply, type Section, SVG_TYPE } from '../reply';
import { findRoute } from '../router';
import { RETRY_SECONDS, type Visit, visitOf } from '../visit';
import { deploymentPage, listingsPage } from './deployment';
import { historyPage } from './history';
import { layout, type Screen } from './layout';
import { projectPage, projectsPage, proofVerifierPage } from './project';
import { homePage, searchPage } from './search';
import { validatorPage, validatorsPage } from './validator';
import { banner } from './verdict';

const ROUTES: { path: string; page: (visit: Visit) => Promise<Screen> }[] = [
    { path: '/', page: homePage },
    { path: '/search', page: searchPage },
    { path: '/projects', page: projectsPage },
    { path: '/projects/{key}', page: projectPage },
    { path: '/projects/{key}/proof-verifiers/{number}', page: proofVerifierPage },
    { path: '/deployments/{key}', page: deploymentPage },
    { path: '/deployments/{key}/listings', page: listingsPage },
    { path: '/validators', page: validatorsPage },
    { path: '/validators/{key}', page: validatorPage },
    { path: '/history/{kind}/{key}', page: historyPage },
];

/** A magnifying glass: a tick in the tab would read as a verdict. */
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#3b82f6" stroke-width="3">
<circle cx="10" cy="10" r="7"/><path d="m15 15 7 7"/></svg>`;

const FILES = new Map<string, Reply>([
    ['/style.css', { type: 'text/css', body: STYLESHEET }],
    ['/icon.svg', { type: SVG_TYPE, body: ICON }],
]);

export const pages: Section = {
    headers: {},

    async answer(site, url) {
        const file = FILES.get(url.pathname);
        if (file) {
            return file;
        }
        const { route, params } = findRoute(ROUTES, url.pathname, 'Try the search');
        const visit = visitOf({ site, url, params });
        return { type: 'text/html', body: layout(visit, await route.page(visit)).source };
    },

    refuse(site, url, error) {
        // What was refused may be the choice of trust, which links and forms would otherwise carry on.
        const call = { site, url: error.status === 400 ? new URL('/', url) : url, params: {} };
        return { type: 'text/html', body: layout(call, refusalScreen(error)).source };
    },
};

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
