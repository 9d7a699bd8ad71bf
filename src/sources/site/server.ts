import type { Address } from '@ton/core';
import { Hono } from 'hono';
import type { SourceRecord } from '../../../wrappers/SourceItem';
import type { ChainView } from '../../chain/node/connection';
import { requireNetwork } from '../../chain/node/identity';
import type { WriteSession } from '../../chain/write/write';
import { PACKAGES } from '../../compilers/store/catalog';
import { offeredReleases } from '../../compilers/store/install';
import { formatAddress } from '../../input/address';
import { registrySections } from '../../registry/site/sections';
import { parseVerifierId } from '../../registry/verifier-name';
import { type Env, serveApp } from '../../web/app';
import { html } from '../../web/html';
import type { ListenOptions, RunningServer } from '../../web/http';
import { siteApp } from '../../web/site';
import type { RebuildOptions } from '../compile/rebuild';
import { Door } from '../open/door';
import { Orders } from '../open/orders';
import { type UploadParts, uploadSection } from '../open/section';
import { Till, type TillOptions } from '../open/till';
import { type Publisher, readPublisher } from '../operations/publish';
import type { ContentSource } from '../reader/gateways';
import { SourcesReader } from '../reader/reader';
import type { Store } from '../store/store';
import { blueprintApi, type Uploads } from './blueprint-api';
import { Lookups } from './lookups';
import { apiSection, downloadSection, gatewaySection, pagesSection } from './sections';
import { Standings } from './standings';
import { Verifications } from './verifications';
import { Workshop } from './workshop';

/** What it takes to publish for others. */
export interface ServiceOptions extends Pick<Publisher, 'collect'> {
    /** Whoever has it pays nothing. */
    apiKey?: string;
    /** Lets anyone publish, for a price. */
    open?: TillOptions & { trustedProxies?: string[] };
    allowMatchesOnly?: boolean;
    session: WriteSession;
}

export interface SourcesServerOptions extends ListenOptions, ChainView, RebuildOptions {
    sourcesRegistry: Address;
    /** The name or id of the verifier that the site speaks for. `service` needs it. */
    verifier?: string;
    store: Store;
    /** Where the pages get files that the store lacks. */
    gateways: ContentSource;
    service?: ServiceOptions;
    log: (line: string) => void;
}

const REFRESH_MS = 30_000;

/** The pages, the gateway and, with `service`, the backend of `blueprint verify`. A wrong address is refused at once. */
export async function startSourcesServer(options: SourcesServerOptions): Promise<RunningServer> {
    const { client, network, sourcesRegistry, verifier, store, service, log } = options;
    await requireNetwork(options, log);
    const reader = new SourcesReader(client, sourcesRegistry);
    const registry = await reader.getVerifierRegistry();
    const lookups = new Lookups(client, reader, store, options.gateways, log);
    const verifierId = verifier === undefined ? undefined : parseVerifierId('--verifier', verifier);
    const offered = (name: string) => offeredReleases(options.project ?? process.cwd(), name);
    const compilers = () => ({
        func: offered(PACKAGES.func),
        tolk: offered(PACKAGES.tolk),
        tact: offered(PACKAGES.tact),
    });
    const site = {
        network,
        sourcesRegistry,
        registry: formatAddress(sourcesRegistry, network),
        verifierId,
        compilers,
        isOpen: service?.open !== undefined,
    };

    const compiling = { project: options.project, compileMs: options.compileMs };
    const workshop = new Workshop(lookups.content, { ...compiling, verifierId });
    const standings = new Standings(lookups, workshop, verifierId);

    let uploads: Uploads | undefined;
    let open: UploadParts | undefined;
    if (service && verifier !== undefined) {
        const { apiKey, collect, session, allowMatchesOnly } = service;
        const check = (record: SourceRecord) => workshop.check(record);
        const publisher = { network, sourcesRegistry, verifier, store, collect, check };
        await readPublisher(options, publisher);
        store.create();
        const verifications = new Verifications(publisher, session, { allowMatchesOnly, ...compiling }, () =>
            lookups.forget(),
        );
        if (service.open) {
            const door = new Door(service.open.trustedProxies);
            const till = await Till.open(publisher, verifications, session, service.open);
            open = { site, lookups, standings, verifications, door, till, orders: new Orders(till, log) };
        }
        uploads = { apiKey, verifications, open };
    }

    const nav = html`<a href="/">Contract sources</a>`;
    const sections = [
        gatewaySection(store),
        downloadSection(lookups),
        ...(open ? [uploadSection(open)] : []),
        ...registrySections({ client, network, registry, refreshMs: REFRESH_MS, log, nav }),
        apiSection(site, lookups, workshop),
        pagesSection(site, lookups, workshop),
    ];
    const app = new Hono<Env>({ strict: false })
        .route('/api/v1', blueprintApi({ network, uploads, standings, log }))
        .route('/', siteApp(sections, log));
    const stop = async (server?: RunningServer) => {
        // First, since the backends fetch the files of a paid upload from this server.
        await open?.orders.close();
        await server?.close();
        open?.till.ledger.close();
    };
    const server = await serveApp(app, options).catch(async (error: unknown) => {
        await stop();
        throw error;
    });
    return { url: server.url, close: () => stop(server) };
}
