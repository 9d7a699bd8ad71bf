import { formatKey } from '../../input/bytes';
import type { Content } from '../../web/html';
import { HttpError } from '../../web/http';
import { ASSETS } from '../../web/layout';
import { refusalBody } from '../../web/parts';
import { jsonRefusal, jsonReply, OPEN_TO_ALL, type Section, type SiteRequest } from '../../web/site';
import { doubtAbout } from '../operations/status';
import type { VerifierView } from '../operations/verifier-views';
import { parseVerifierId } from '../verifier-name';
import { type Page, registryLayout, verifierPage, verifiersPage } from './pages';
import { API_PATH, VERIFIERS_PATH } from './paths';
import { type RegistryPlace, type RegistryView, watchRegistry } from './watch';

export interface RegistrySiteOptions extends RegistryPlace {
    refreshMs: number;
    log: (line: string) => void;
    /** Links to the system whose site this is part of. Without any, the list of verifiers is also the home page. */
    nav?: Content;
}

/** The registry's pages and API, for a site of their own or for a system's. Put them before the system's sections. */
export function registrySections({ refreshMs, log, nav, ...place }: RegistrySiteOptions): Section[] {
    const current = watchRegistry(place, refreshMs, log);
    const reply = (page: Page, view?: RegistryView) => ({
        type: 'text/html',
        body: registryLayout(page, nav, view).source,
    });
    const page = (show: (view: RegistryView, request: SiteRequest) => Page) => async (request: SiteRequest) => {
        const view = await current();
        return reply(show(view, request), view);
    };
    const json = (show: (view: RegistryView, request: SiteRequest) => object) => async (request: SiteRequest) => {
        const view = await current();
        return jsonReply({ meta: { freshness: view.freshness }, ...show(view, request) });
    };
    const pages = { hint: 'Try the list of verifiers', refuse: (error: HttpError) => reply(refusalBody(error)) };
    return [
        {
            base: API_PATH,
            headers: OPEN_TO_ALL,
            routes: {
                '/': json(({ network, registry, status }) => ({
                    network,
                    registry,
                    known: doubtAbout(status) === null,
                    ...status,
                })),
                '/verifiers': json(({ verifiers, malformed }) => ({ verifiers, malformed })),
                '/verifiers/:name': json(requested),
            },
            hint: `There are ${API_PATH}, ${API_PATH}/verifiers and ${API_PATH}/verifiers/NAME`,
            refuse: jsonRefusal,
        },
        {
            base: '/metrics',
            routes: { '/': async () => (await import('./metrics')).metricsOf(await current()) },
            hint: 'There is /metrics',
            refuse: jsonRefusal,
        },
        {
            ...pages,
            base: VERIFIERS_PATH,
            routes: {
                '/': page(verifiersPage),
                '/:name': page((view, request) => verifierPage(view, requested(view, request))),
            },
        },
        ...(nav ? [] : [{ ...pages, base: '/', routes: { '/': page(verifiersPage), ...ASSETS } }]),
    ];
}

function requested({ verifiers }: RegistryView, { params }: SiteRequest): VerifierView {
    const id = formatKey(parseVerifierId('name', params.name ?? ''));
    const verifier = verifiers.find((each) => each.id === id);
    if (!verifier) {
        throw new HttpError(404, 'not_found', 'No such verifier is staked now. It may have left');
    }
    return verifier;
}
