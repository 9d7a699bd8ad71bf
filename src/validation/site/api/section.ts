import { InvalidInputError } from '../../../../wrappers/common/errors';
import { printable } from '../../../input/printable';
import { plainJson } from '../../model/json';
import { JSON_TYPE, type Section } from '../reply';
import { findRoute } from '../router';
import { API_PREFIX, openApiDocument } from './openapi';
import { type ApiRoute, ROUTES } from './routes';

const DOCUMENT: ApiRoute = {
    path: '/openapi.json',
    operationId: 'getOpenApi',
    summary: 'This document',
    query: [],
    waits: false,
    type: JSON_TYPE,
    schema: { type: 'object' },
    answer: () => openApiDocument([...ROUTES, DOCUMENT]),
};

const SERVED = [...ROUTES, DOCUMENT].map((route) => ({ ...route, path: API_PREFIX + route.path }));

export const api: Section = {
    headers: {
        'access-control-allow-origin': '*',
        'access-control-allow-headers': '*',
        'access-control-expose-headers': 'retry-after',
    },

    async answer(site, url) {
        const { route, params } = findRoute(SERVED, url.pathname, `${API_PREFIX}${DOCUMENT.path} lists the routes`);
        checkQuery(route, url);
        const answer = await route.answer({ site, url, params });
        const body = typeof answer === 'string' ? answer : toJson(plainJson(answer, site.network));
        return { type: route.type, body };
    },

    refuse: (_site, _url, { code, message }) => ({ type: JSON_TYPE, body: toJson({ error: code, message }) }),
};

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
