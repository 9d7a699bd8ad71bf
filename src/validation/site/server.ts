import type { Address } from '@ton/core';
import path from 'node:path';
import { checkAddress, checkUint } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { ChainNode } from '../../chain/node/chain-node';
import { paced } from '../../chain/node/clients';
import { requireNetwork, servedNetwork } from '../../chain/node/identity';
import { checkMilliseconds } from '../../input/duration';
import { type Network, parseNetwork } from '../../input/network';
import { printable } from '../../input/printable';
import { registrySections } from '../../registry/site/sections';
import { serveApp } from '../../web/app';
import { html } from '../../web/html';
import type { ListenOptions, RunningServer } from '../../web/http';
import { siteApp } from '../../web/site';
import { checkMinShare } from '../verdict/trust';
import { EntryFile } from './entry-file';
import { type Aids, Follower } from './follower';
import { pagesSection } from './pages/section';
import type { Site } from './visit';
import { Websites } from './websites';

export interface ValidationServerOptions extends ListenOptions {
    client: ChainClient;
    /** The address of the validation registry. */
    root: Address;
    network: Network;
    /** The keys of the validators from which trust starts, unless a request names others. Without any, there are no verdicts to rely on. */
    trusted?: readonly bigint[];
    /** A validator counts only with more than this share of a trusted one's trust. 0.02 if left out. */
    minShare?: number;
    /** Ask each project's website for its proof, once an hour. Strangers choose those sites, so it is off. */
    checkWebsites?: boolean;
    /** Also ask websites at loopback and private addresses, and over plain HTTP. */
    allowPrivate?: boolean;
    /** The pause between two reads of the chain. 30 s if left out. */
    refreshMs?: number;
    /** The URL of a toncenter indexer (API v3), from which accounts are read a hundred at a time. None if left out. */
    indexer?: string;
    /** That indexer's API key. */
    indexerKey?: string;
    /** A folder in which to keep entries between runs. None if left out. */
    cache?: string;
    /** Is told when the chain cannot be read, and when it can again. Standard error if left out. */
    log?: (line: string) => void;
}

export interface ValidationServer extends RunningServer {
    /** Resolves when the whole registry has been read once. Until then, questions about it get a 503. */
    loaded: Promise<void>;
}

/**
 * Serves a validation registry's pages, its JSON API and its badges from a copy that follows the chain.
 * It throws if the node cannot show that `root` is a validation registry.
 *
 * @example const server = await startValidationServer({ client, root, network: 'testnet', port: 8090 });
 */
export async function startValidationServer(options: ValidationServerOptions): Promise<ValidationServer> {
    const { client, root, trusted = [], refreshMs = 30_000 } = options;
    const log = (line: string) => (options.log ?? logToStandardError)(printable(line));
    const websites = new Websites(options.checkWebsites ? { allowPrivate: options.allowPrivate === true } : null, log);
    const follower = new Follower(
        checkMilliseconds('refreshMs', refreshMs),
        log,
        ({ projects }) => void websites.refresh(projects),
        options.trusted,
    );
    const site: Site = {
        network: parseNetwork('network', options.network),
        root,
        trusted: [...new Set(trusted.map((key) => checkUint('trusted', key, 256)))],
        minShare: checkMinShare('minShare', options.minShare),
        follower,
        websites,
    };
    await requireNetwork({ client, network: site.network }, log);
    // Loaded late: a co-signer comes from the same entry point, and has no use for zod.
    const { apiSection } = await import('./api/section');
    const { verifierRegistry: registry } = await follower.start(client, root, await aidsOf(options, site.network, log));
    const nav = html`<a href="/">Validation registry</a>`;
    const verifiers = registrySections({ client, network: site.network, registry, refreshMs, log, nav });
    const app = siteApp([...verifiers, apiSection(site), pagesSection(site)], log);
    const stop = () => [follower, websites].forEach((each) => each.stop());
    try {
        const server = await serveApp(app, options);
        const close = () => {
            stop();
            return server.close();
        };
        return { url: server.url, loaded: follower.loaded, close };
    } catch (error) {
        stop();
        throw error;
    }
}

async function aidsOf(options: ValidationServerOptions, network: Network, log: (line: string) => void): Promise<Aids> {
    const { root, cache: folder } = options;
    const name = `${network}-${checkAddress('root', root).hash.toString('hex')}.entries`;
    const cache = folder === undefined ? undefined : new EntryFile(path.join(folder, name), log);
    if (options.indexer === undefined) {
        return { cache };
    }
    const indexer = new (await import('../../chain/node/indexer')).Indexer(options.indexer, options.indexerKey);
    const [{ network: indexed }, node] = [await indexer.head(), paced(options.client)];
    if (indexed && indexed !== network) {
        throw new InvalidInputError('indexer', `serves ${indexed}, and the network was given as ${network}`);
    }
    const served = node instanceof ChainNode ? await servedNetwork(node) : indexed;
    if (served !== indexed) {
        const [theirs, ours] = [indexed, served].map((each) => each ?? 'a private network');
        throw new InvalidInputError('indexer', `serves ${theirs}, and the node serves ${ours}`);
    }
    return { indexer, cache };
}

function logToStandardError(line: string): void {
    process.stderr.write(`${line}\n`);
}
