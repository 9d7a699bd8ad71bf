import { X509Certificate } from 'node:crypto';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { formatAddress } from '../../input/address';
import { formatKey } from '../../input/bytes';
import { checkMilliseconds } from '../../input/duration';
import { type App, exactApp, json, serveApp } from '../../web/app';
import { type Certificate, HttpError, type RunningServer } from '../../web/http';
import { originGate } from '../../web/origins';
import { rateLimiter } from '../../web/rate-limit';
import type { Feed } from '../feed/feed';
import { Admission, authoriser } from './admission';
import { type DecisionRules, rememberingApprovals } from './decision';
import { FeedService } from './feed';
import { checkKeys, type Keys } from './keys';
import { streamLog } from './log-sinks';
import { type CosignerMetrics, cosignerMetrics } from './metrics';
import { checkOneJudge, checkPolicy, checkRules, type CosignerOptions } from './options';
import { Readiness, type ReadinessReport } from './readiness';
import { reasonOf, Recorder } from './recorder';
import { groupRoutes, keyRoutes, type Route } from './routes';

export interface RunningCosigner extends RunningServer {
    /** What `GET /ready` answers. */
    readiness(): ReadinessReport;
    /** Changes all that is given or, if any of it is bad, nothing. No request is dropped. */
    reload(changes: Partial<Pick<CosignerOptions, 'policy' | 'feed' | 'tokens' | 'tls'>>): void;
}

/** Lines a second for callers that were not let in. The metrics count them all. */
const TURNED_AWAY_LINES = 20;

/**
 * Starts the HTTP service that one backend runs: `POST /sign` and `/read`, a group's two rounds, and `GET /health`, `/ready` and
 * `/metrics`.
 *
 * @example
 * const policy = ({ description }) => description.target.equals(myContract) && isTrue(description.payload);
 * const server = await startCosigner({ port: 8091, network, registry, verifier: 'acme', signer, policy });
 */
export async function startCosigner(options: CosignerOptions): Promise<RunningCosigner> {
    const checked = checkRules(options);
    const keys = checkKeys(options, checked.network);
    const serviceFor = (feed?: Feed) => feed && startFeed(feed, checked, keys, options);
    let rules = { ...checked, feed: serviceFor(options.feed) };
    let groupRules = { ...rules, policy: rememberingApprovals(rules.policy) };
    const isNamedOrigin = originGate(options.origins);
    const admission = new Admission(options);
    const checkEveryMs = checkMilliseconds('checkEveryMs', options.checkEveryMs ?? 30_000);
    const logTimeoutMs = checkMilliseconds('logTimeoutMs', options.logTimeoutMs ?? 3000);
    const recorder = new Recorder(options.log ?? streamLog(process.stdout), logTimeoutMs);
    const readiness = new Readiness(keys, rules, recorder, options);
    const { network } = rules;
    const place = {
        network,
        registry: formatAddress(rules.registry, network),
        verifierId: formatKey(rules.verifierId),
    };
    const metrics = cosignerMetrics({ registry: place.registry, verifier_id: place.verifierId }, readiness, recorder);

    const app = exactApp();
    const message = 'There are POST /sign and /read, and GET /health, /ready and /metrics';
    app.notFound((c) => json(c, 404, { error: 'not_found', message }));
    // Hono sends HEAD to the routes for GET.
    app.get('*', (c, next) => (c.req.method === 'GET' ? next() : Promise.resolve(c.notFound())));
    app.get('/health', (c) => json(c, 200, { status: 'ok', ...place, ...readiness.report() }));
    app.get('/ready', (c) => json(c, readiness.report().ready ? 200 : 503, readiness.report()));
    app.get('/metrics', async (c) =>
        c.body(await metrics.registry.metrics(), 200, { 'content-type': metrics.registry.contentType }),
    );
    const routes = { ...keyRoutes(keys, () => rules, readiness), ...groupRoutes(keys, () => groupRules, readiness) };
    if (options.origins?.length) {
        app.use(async (c, next) =>
            isNamedOrigin(c.env.incoming, c.env.outgoing) && c.req.method === 'OPTIONS' ? json(c, 200, {}) : next(),
        );
    }
    addRoutes(app, routes, admission, recorder, metrics);

    await readiness.check();
    const server = await serveApp(app, options);
    readiness.certificateEnds = endOf(options.tls);
    let checking: Promise<unknown> | undefined;
    const timer = setInterval(() => {
        checking ??= readiness.check().then(() => (checking = undefined));
    }, checkEveryMs);
    return {
        url: server.url,
        readiness: () => readiness.report(),
        reload({ policy, feed, tokens, tls }) {
            checkOneJudge(policy ?? options.policy, feed ?? options.feed);
            const next = {
                ...rules,
                policy: checkPolicy(policy ?? rules.policy),
                feed: serviceFor(feed) ?? rules.feed,
            };
            const authorise = tokens ? authoriser({ token: options.token, tokens }) : admission.authorise;
            if (tls) {
                server.setCertificate(tls);
                readiness.certificateEnds = endOf(tls);
            }
            admission.authorise = authorise;
            rules = next;
            groupRules = { ...next, policy: rememberingApprovals(next.policy) };
        },
        async close() {
            clearInterval(timer);
            await server.close();
        },
    };
}

function startFeed(feed: Feed, rules: DecisionRules, keys: Keys, { readVerifier }: CosignerOptions): FeedService {
    if (!readVerifier && keys.shares.length === 0) {
        throw new InvalidInputError('feed', "needs the verifier's keys: give --endpoint, or readVerifier in a program");
    }
    return new FeedService(feed, rules, keys.signer);
}

function addRoutes(
    app: App,
    routes: Record<string, Route>,
    admission: Admission,
    recorder: Recorder,
    metrics: CosignerMetrics,
): void {
    const mayLogTurnedAway = rateLimiter(TURNED_AWAY_LINES);
    for (const [path, route] of Object.entries(routes)) {
        app.post(path, async (c) => {
            const { incoming } = c.env;
            const started = performance.now();
            const line = { client: '', decision: '' };
            const note = (fields: object) => void Object.assign(line, fields);
            try {
                const body = await admission.admit(incoming, note);
                const { decision, reply } = await route({ body, headers: incoming.headers, note });
                note({ decision });
                await recorder.record(line);
                return json(c, 200, reply);
            } catch (error) {
                const refusal = asHttpError(error);
                note({ decision: refusal.code, reason: reasonOf(refusal) });
                if (![401, 429].includes(refusal.status) || mayLogTurnedAway('')) {
                    recorder.note(line);
                }
                return json(c, refusal.status, { error: refusal.code, message: refusal.message }, refusal.headers);
            } finally {
                metrics.count(line.decision, performance.now() - started);
            }
        });
    }
}

function endOf(tls?: Certificate): number {
    return tls ? Date.parse(new X509Certificate(tls.cert).validTo) : Infinity;
}

function asHttpError(error: unknown): HttpError {
    if (error instanceof HttpError) {
        return error;
    }
    return error instanceof VerifierRegistryError
        ? new HttpError(400, 'bad_request', error.message)
        : Object.assign(new HttpError(500, 'internal', 'The co-signer failed'), { cause: error });
}
