import { NETWORKS } from '../../../input/network';
import { pageOf as pageOfItems } from '../../reader/page';
import { JSON_TYPE, SVG_TYPE } from '../reply';
import { type Call, MAX_TRUSTED, requested, requestedHistory, requestedPage, type Visit, visitOf } from '../visit';
import * as answers from './answers';
import {
    address,
    DEPLOYMENT_SUMMARY,
    key,
    list,
    nullable,
    object,
    pageOf,
    PROJECT,
    recordKind,
    ref,
    type Schema,
    SCORED_VALIDATOR,
    text,
    whole,
} from './schemas';

const NAMES = 'its key or the TON address of its record';

/** Of paths and queries alike. */
export const PARAMETERS = {
    key: { schema: text, description: `A record, by ${NAMES}. A validator also by its wallet, or NAME@ADMIN.` },
    kind: { schema: recordKind, description: 'The kind of record. The key of the root is 64 zeros.' },
    from: { schema: { ...whole, default: 0 }, description: 'The `next` of the page before.' },
    limit: { schema: { ...whole, minimum: 1, maximum: 500, default: 50 }, description: 'The length of a page.' },
    trust: {
        schema: text,
        description: `In place of the server’s trusted validators: up to ${MAX_TRUSTED} with commas between, or \`none\`.`,
    },
    chain: { schema: text, description: 'A CAIP-2 id, such as `eip155:1`.' },
    address: { schema: text, description: 'The address of a proof verifier on its own chain, in any spelling.' },
    codeHash: { schema: text, description: '32 bytes, in hex or base64.' },
    project: { schema: text, description: `Only the deployments of this project, by ${NAMES}.` },
    deployment: { schema: text, description: `One listing, by ${NAMES}.` },
};

type Parameter = keyof typeof PARAMETERS;

export interface ApiRoute {
    path: string;
    operationId: string;
    summary: string;
    query: Parameter[];
    /** Whether it answers 503 until the registry has been read. */
    waits: boolean;
    type: typeof JSON_TYPE | typeof SVG_TYPE;
    schema: Schema;
    answer(call: Call): object | Promise<object | string>;
}

/** A route whose answer is about the registry, and so says how old it is and whose trust it starts from. */
function reading(
    route: Pick<ApiRoute, 'path' | 'operationId' | 'summary' | 'query'>,
    fields: Record<string, Schema>,
    answer: (visit: Visit) => object | Promise<object>,
): ApiRoute {
    return {
        ...route,
        query: [...route.query, 'trust'],
        waits: true,
        type: JSON_TYPE,
        schema: object({ meta: ref('Meta'), ...fields }),
        async answer(call) {
            const visit = visitOf(call);
            const { freshness, trust, catalog } = visit;
            return { meta: { freshness, trust, unreadable: catalog.unreadable }, ...(await answer(visit)) };
        },
    };
}

const PAGED: Parameter[] = ['from', 'limit'];

export const ROUTES: ApiRoute[] = [
    {
        path: '/status',
        operationId: 'getStatus',
        summary: 'What the server follows, and how old its copy is',
        query: [],
        waits: false,
        type: JSON_TYPE,
        schema: object({
            state: { enum: ['loading', 'fresh', 'stale'] },
            network: { enum: NETWORKS },
            root: address,
            trusted: list(key),
            freshness: nullable(ref('Freshness')),
            counts: nullable(object({ projects: whole, deployments: whole, validators: whole })),
        }),
        answer: answers.status,
    },
    reading(
        {
            path: '/lookup',
            operationId: 'lookUp',
            summary: 'The contracts at an address or listed with a code hash, the worst first',
            query: ['address', 'chain', 'codeHash', ...PAGED],
        },
        pageOf(ref('Match')),
        answers.lookUp,
    ),
    {
        path: '/badge.svg',
        operationId: 'getBadge',
        summary: 'The status of the contract at a chain and address, or of one deployment, as an image',
        query: ['address', 'chain', 'deployment', 'trust'],
        waits: false,
        type: SVG_TYPE,
        schema: text,
        answer: answers.badgeImage,
    },
    reading(
        { path: '/projects', operationId: 'listProjects', summary: 'Projects, oldest first', query: PAGED },
        pageOf(ref('Project')),
        (visit) => pageOfItems(visit.catalog.projects, requestedPage(visit)),
    ),
    reading({ path: '/projects/{key}', operationId: 'getProject', summary: 'A project', query: [] }, PROJECT, (visit) =>
        requested(visit, 'project'),
    ),
    reading(
        {
            path: '/deployments',
            operationId: 'listDeployments',
            summary: 'Deployments with their verdicts, oldest first',
            query: ['project', ...PAGED],
        },
        pageOf(ref('Listing')),
        answers.deployments,
    ),
    reading(
        {
            path: '/deployments/{key}',
            operationId: 'getDeployment',
            summary: 'A deployment’s verdict and bounties, with a page of its results, newest first',
            query: PAGED,
        },
        DEPLOYMENT_SUMMARY,
        answers.deployment,
    ),
    reading(
        {
            path: '/deployments/{key}/listings',
            operationId: 'listListings',
            summary: 'Every listing of a deployment’s chain and address, by any project, the worst first',
            query: PAGED,
        },
        pageOf(ref('Listing')),
        answers.listings,
    ),
    reading(
        { path: '/validators', operationId: 'listValidators', summary: 'Validators, oldest first', query: PAGED },
        pageOf(ref('Validator')),
        (visit) => pageOfItems(visit.catalog.validators, requestedPage(visit)),
    ),
    reading(
        { path: '/validators/{key}', operationId: 'getValidator', summary: 'A validator and its score', query: [] },
        SCORED_VALIDATOR,
        answers.validator,
    ),
    reading(
        {
            path: '/history/{kind}/{key}',
            operationId: 'getHistory',
            summary: 'A record’s log, oldest first',
            query: PAGED,
        },
        { kind: recordKind, key, address, count: whole, ...pageOf({ oneOf: [ref('Entry'), ref('Gap')] }) },
        requestedHistory,
    ),
];
