import { InvalidInputError } from '../../../../wrappers/common/errors';
import { printable } from '../../../input/printable';
import { JSON_TYPE, type Section, type SiteRequest } from '../../../web/site';
import { plainJson } from '../../model/json';
import type { Site } from '../visit';
import { API_PREFIX, DOCUMENT, routeOf } from './openapi';
import { type ApiRoute, ROUTES } from './routes';

export function apiSection(site: Site): Section {
    const serve = (route: ApiRoute) => async (request: SiteRequest) => {
        checkQuery(route, request.url);
        const answer = await route.answer({ site, ...request });
        const body = typeof answer === 'string' ? answer : toJson(plainJson(answer, site.network));
        return { type: route.type, body };
    };
    return {
        base: '/api',
        headers: {
            'access-control-allow-origin': '*',
            'access-control-allow-headers': '*',
            'access-control-expose-headers': 'retry-after',
        },
        routes: Object.fromEntries(
            [...ROUTES, DOCUMENT].map((route) => [`/v1${routeOf(route).getRoutingPath()}`, serve(route)]),
        ),
        hint: `${API_PREFIX}${DOCUMENT.path} lists the routes`,
        refuse: ({ code, message }) => ({ type: JSON_TYPE, body: toJson({ error: code, message }) }),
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

/** It parses to the same text, and is safe to print in a terminal. */
function toJson(value: object): string {
    return printable(JSON.stringify(value));
}
