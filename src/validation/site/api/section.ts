import { InvalidInputError } from '../../../../wrappers/common/errors';
import { printable } from '../../../input/printable';
import { jsonRefusal, jsonReply, OPEN_TO_ALL, type Section, type SiteRequest } from '../../../web/site';
import { plainJson } from '../../model/json';
import type { Site } from '../visit';
import { API_PREFIX, DOCUMENT, routeOf } from './openapi';
import { type ApiRoute, ROUTES } from './routes';

export function apiSection(site: Site): Section {
    const serve = (route: ApiRoute) => async (request: SiteRequest) => {
        checkQuery(route, request.url);
        const answer = await route.answer({ site, ...request });
        return typeof answer === 'string'
            ? { type: route.type, body: answer }
            : jsonReply(plainJson(answer, site.network));
    };
    return {
        base: '/api',
        headers: OPEN_TO_ALL,
        routes: Object.fromEntries(
            [...ROUTES, DOCUMENT].map((route) => [`/v1${routeOf(route).getRoutingPath()}`, serve(route)]),
        ),
        hint: `${API_PREFIX}${DOCUMENT.path} lists the routes`,
        refuse: jsonRefusal,
    };
}

/** A misspelt `trust` or `chain` must not quietly give another verdict. */
function checkQuery({ query }: ApiRoute, { searchParams }: URL): void {
    for (const name of searchParams.keys()) {
        if (!query.some((known) => known === name)) {
            const known = query.join(', ') || 'none';
            throw new InvalidInputError(printable(name, 40), `is not a parameter of this route, which takes ${known}`);
        }
        if (name !== 'trust' && searchParams.getAll(name).length > 1) {
            throw new InvalidInputError(name, 'is given more than once');
        }
    }
}
