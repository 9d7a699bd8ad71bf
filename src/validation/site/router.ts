import { unescape } from 'node:querystring';
import { HttpError } from '../../web/http';

/** The route whose path matches, where `{name}` stands for one segment. */
export function findRoute<Route extends { path: string }>(
    routes: Route[],
    pathname: string,
    hint: string,
): { route: Route; params: Record<string, string> } {
    const segments = pathname
        .replace(/(.)\/$/, '$1')
        .split('/')
        .map((segment) => unescape(segment));
    for (const route of routes) {
        const parts = route.path.split('/');
        if (parts.length === segments.length && parts.every((part, at) => isName(part) || part === segments[at])) {
            const named = parts.flatMap((part, at) => (isName(part) ? [[part.slice(1, -1), segments[at]]] : []));
            return { route, params: Object.fromEntries(named) as Record<string, string> };
        }
    }
    throw new HttpError(404, 'not_found', `There is nothing at this path. ${hint}`);
}

function isName(part: string): boolean {
    return part.startsWith('{');
}
