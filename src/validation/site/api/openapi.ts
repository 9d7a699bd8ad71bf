import { createRoute, OpenAPIHono, type RouteConfig, z } from '@hono/zod-openapi';
import { JSON_TYPE } from '../../../web/site';
import { type ApiRoute, PATH_PARAMETERS, QUERY_PARAMETERS, ROUTES } from './routes';
import { REDESCRIBED, refusal } from './schemas';

export const API_PREFIX = '/api/v1';

export const DOCUMENT: ApiRoute = {
    path: '/openapi.json',
    operationId: 'getOpenApi',
    summary: 'This document',
    query: [],
    waits: false,
    type: JSON_TYPE,
    schema: z.record(z.string(), z.unknown()),
    answer: () => (document ??= openApiDocument([...ROUTES, DOCUMENT])),
};

type Route = RouteConfig & { getRoutingPath(): string };

let document: object | undefined;

const refused = (description: string) => ({ description, content: { [JSON_TYPE]: { schema: refusal } } });
const pick = <Name extends string>(all: Record<Name, z.ZodType>, names: Name[]) =>
    z.object(Object.fromEntries(names.map((name) => [name, all[name]])));

/** Its parameters are described here, and read by the parsers that the pages and the command line use. */
export function routeOf({ path, operationId, summary, query, waits, type, schema }: ApiRoute): Route {
    const inPath = (['kind', 'key'] as const).filter((name) => path.includes(`{${name}}`));
    return createRoute({
        method: 'get',
        path,
        operationId,
        summary,
        request: { params: pick(PATH_PARAMETERS, inPath), query: pick(QUERY_PARAMETERS, query).partial() },
        responses: {
            200: { description: summary, content: { [type]: { schema } } },
            400: refused('A parameter is wrong. The message names it.'),
            ...(inPath.length > 0 && { 404: refused('There is no such record.') }),
            ...(waits && { 503: refused('The registry is being read for the first time. See Retry-After.') }),
        },
    });
}

/** Made from the table that the server routes by. */
function openApiDocument(routes: ApiRoute[]): object {
    const app = new OpenAPIHono();
    Object.entries(REDESCRIBED).forEach(([name, schema]) => app.openAPIRegistry.register(name, schema));
    routes.forEach((route) => app.openAPIRegistry.registerPath(routeOf(route)));
    return app.getOpenAPI31Document({
        openapi: '3.1.0',
        info: {
            title: 'Validation registry',
            version: '1',
            description: 'Who has checked which deployed proof verifier, and what they found. Replies may gain fields.',
        },
        servers: [{ url: API_PREFIX }],
        security: [],
    });
}
