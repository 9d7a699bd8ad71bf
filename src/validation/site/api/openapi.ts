import { JSON_TYPE } from '../reply';
import { type ApiRoute, PARAMETERS } from './routes';
import { ref, SCHEMAS } from './schemas';

export const API_PREFIX = '/api/v1';

const refusal = (description: string) => ({ description, content: { [JSON_TYPE]: { schema: ref('Error') } } });

/** Made from the table that the server routes by. */
export function openApiDocument(routes: ApiRoute[]): object {
    return {
        openapi: '3.1.0',
        info: {
            title: 'Validation registry',
            version: '1',
            description: 'Who has rebuilt which deployed proof verifier, and what they found. Replies may gain fields.',
        },
        servers: [{ url: API_PREFIX }],
        security: [],
        paths: Object.fromEntries(routes.map((route) => [route.path, { get: operationOf(route) }])),
        components: { schemas: SCHEMAS },
    };
}

function operationOf({ path, operationId, summary, query, waits, type, schema }: ApiRoute): object {
    const inPath = (['kind', 'key'] as const).filter((name) => path.includes(`{${name}}`));
    return {
        operationId,
        summary,
        parameters: [
            ...inPath.map((name) => ({ name, in: 'path', required: true, ...PARAMETERS[name] })),
            ...query.map((name) => ({ name, in: 'query', ...PARAMETERS[name] })),
        ],
        responses: {
            200: { description: summary, content: { [type]: { schema } } },
            400: refusal('A parameter is wrong. The message names it.'),
            ...(inPath.length > 0 && { 404: refusal('There is no such record.') }),
            ...(waits && { 503: refusal('The registry is being read for the first time. See Retry-After.') }),
        },
    };
}
