import { z } from '@hono/zod-openapi';
import { NETWORKS } from '../../../input/network';
import { JSON_TYPE, SVG_TYPE } from '../../../web/site';
import { pageOf as pageOfItems } from '../../reader/page';
import { type Call, MAX_TRUSTED, requested, requestedHistory, requestedPage, type Visit, visitOf } from '../visit';
import * as answers from './answers';
import {
    address,
    deploymentSummary,
    entry,
    freshness,
    gap,
    key,
    listing,
    match,
    meta,
    orNull,
    pageOf,
    projectWithProof,
    recordKind,
    score,
    share,
    staked,
    validator,
    whole,
} from './schemas';

const NAMES = 'its key or the TON address of its record';

export const PATH_PARAMETERS = {
    key: z.string().describe(`A record, by ${NAMES}. A validator also by its wallet, or NAME@ADMIN.`),
    kind: recordKind.describe('The kind of record. The key of the root is 64 zeros.'),
};

export const QUERY_PARAMETERS = {
    from: whole.default(0).describe('The `next` of the page before.'),
    limit: z.int().min(1).max(500).default(50).describe('The length of a page.'),
    trust: z
        .string()
        .describe(
            `In place of the server’s trusted validators: up to ${MAX_TRUSTED} with commas between, or \`none\`.`,
        ),
    minShare: z.string().describe('In place of the server’s least share of trust that counts, such as `0.02` or `2%`.'),
    chain: z.string().describe('A CAIP-2 id, such as `eip155:1`.'),
    address: z.string().describe('The address of a proof verifier on its own chain, in any spelling.'),
    codeHash: z.string().describe('32 bytes, in hex or base64.'),
    project: z.string().describe(`Only the deployments of this project, by ${NAMES}.`),
    deployment: z.string().describe(`One listing, by ${NAMES}.`),
};

type Parameter = keyof typeof QUERY_PARAMETERS;

export interface ApiRoute {
    path: string;
    operationId: string;
    summary: string;
    query: Parameter[];
    /** Whether it answers 503 until the registry has been read. */
    waits: boolean;
    type: typeof JSON_TYPE | typeof SVG_TYPE;
    schema: z.ZodType;
    answer(call: Call): object | Promise<object | string>;
}

/** A route whose answer is about the registry, and so says how old it is and whose trust it starts from. */
function reading(
    route: Pick<ApiRoute, 'path' | 'operationId' | 'summary' | 'query'>,
    fields: z.ZodObject,
    answer: (visit: Visit) => object | Promise<object>,
): ApiRoute {
    return {
        ...route,
        query: [...route.query, 'trust', 'minShare'],
        waits: true,
        type: JSON_TYPE,
        schema: z.object({ meta, ...fields.shape }),
        async answer(call) {
            const visit = visitOf(call);
            const about = { freshness: visit.freshness, trust: visit.trust, unreadable: visit.catalog.unreadable };
            return { meta: about, ...(await answer(visit)) };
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
        schema: z.object({
            state: z.enum(['loading', 'fresh', 'stale']),
            network: z.enum(NETWORKS),
            root: address,
            trusted: key.array(),
            freshness: orNull(freshness),
            counts: z.object({ projects: whole, deployments: whole, validators: whole }).nullable(),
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
        pageOf(match),
        answers.lookUp,
    ),
    {
        path: '/badge.svg',
        operationId: 'getBadge',
        summary: 'The status of the contract at a chain and address, or of one deployment, as an image',
        query: ['address', 'chain', 'deployment', 'trust', 'minShare'],
        waits: false,
        type: SVG_TYPE,
        schema: z.string(),
        answer: answers.badgeImage,
    },
    reading(
        { path: '/projects', operationId: 'listProjects', summary: 'Projects, oldest first', query: PAGED },
        pageOf(projectWithProof),
        (visit) => {
            const { items, next } = pageOfItems(visit.catalog.projects, requestedPage(visit));
            return { items: items.map((each) => answers.withWebsite(visit, each)), next };
        },
    ),
    reading(
        { path: '/projects/{key}', operationId: 'getProject', summary: 'A project', query: [] },
        projectWithProof,
        async (visit) => answers.withWebsite(visit, await requested(visit, 'project')),
    ),
    reading(
        {
            path: '/deployments',
            operationId: 'listDeployments',
            summary: 'Deployments with their verdicts, oldest first',
            query: ['project', ...PAGED],
        },
        pageOf(listing),
        answers.deployments,
    ),
    reading(
        {
            path: '/deployments/{key}',
            operationId: 'getDeployment',
            summary: 'A deployment’s verdict and bounties, with a page of its results, newest first',
            query: PAGED,
        },
        deploymentSummary,
        answers.deployment,
    ),
    reading(
        {
            path: '/deployments/{key}/listings',
            operationId: 'listListings',
            summary: 'Every listing of a deployment’s chain and address, by any project, the worst first',
            query: PAGED,
        },
        pageOf(listing),
        answers.listings,
    ),
    reading(
        { path: '/validators', operationId: 'listValidators', summary: 'Validators, oldest first', query: PAGED },
        pageOf(validator),
        (visit) => pageOfItems(visit.catalog.validators, requestedPage(visit)),
    ),
    reading(
        { path: '/validators/{key}', operationId: 'getValidator', summary: 'A validator and its score', query: [] },
        validator.extend({ score, share, staked }),
        answers.validator,
    ),
    reading(
        {
            path: '/history/{kind}/{key}',
            operationId: 'getHistory',
            summary: 'A record’s log, oldest first',
            query: PAGED,
        },
        z.object({
            kind: recordKind,
            key,
            address,
            count: whole,
            ...pageOf(z.discriminatedUnion('status', [entry, gap])).shape,
        }),
        requestedHistory,
    ),
];
