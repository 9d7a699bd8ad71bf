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
import { type Publisher, readPublisher } from '../operations/publish';
import type { ContentSource } from '../reader/gateways';
import { SourcesReader, type Voucher } from '../reader/reader';
import type { Store } from '../store/store';
import { blueprintApi } from './blueprint-api';
import { Lookups } from './lookups';
import { apiSection, downloadSection, gatewaySection, pagesSection } from './sections';
import { Verifications } from './verifications';
import { Workshop } from './workshop';

/** What it takes to publish for whoever has the key. */
export interface ServiceOptions extends Pick<Publisher, 'collect'> {
    apiKey: string;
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
    const site = { network, sourcesRegistry, registry: formatAddress(sourcesRegistry, network), verifierId, compilers };

    const compiling = { project: options.project, compileMs: options.compileMs };
    const workshop = new Workshop(lookups.content, { ...compiling, verifierId });
    const check = (record: SourceRecord) => workshop.check(record);

    let uploads;
    if (service && verifier !== undefined) {
        const publisher = { network, sourcesRegistry, verifier, store, collect: service.collect, check };
        await readPublisher(options, publisher);
        store.create();
        uploads = {
            apiKey: service.apiKey,
            verifications: new Verifications(publisher, service.session, { ...service, ...compiling }),
        };
    }
    async function published(codeHash: Buffer): Promise<Voucher | undefined> {
        const { vouchers } = await lookups.find(codeHash, verifierId);
        return vouchers.find(({ standing }) => standing !== 'replaced');
    }

    const nav = html`<a href="/">Contract sources</a>`;
    const sections = [
        gatewaySection(store),
        downloadSection(lookups),
        ...registrySections({ client, network, registry, refreshMs: REFRESH_MS, log, nav }),
        apiSection(site, lookups, workshop),
        pagesSection(site, lookups, workshop),
    ];
    const app = new Hono<Env>({ strict: false })
        .route(
            '/api/v1',
            blueprintApi({ network, uploads, published, check, onPublished: () => lookups.forget(), log }),
        )
        .route('/', siteApp(sections, log));
    return serveApp(app, options);
}
