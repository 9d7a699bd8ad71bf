import type { Address } from '@ton/core';
import { checkUint } from '../../../wrappers/common/checks';
import type { ChainClient } from '../../../wrappers/common/prices';
import { checkMilliseconds } from '../../input/duration';
import { type Network, parseNetwork } from '../../input/network';
import { printable } from '../../input/printable';
import { serveApp } from '../../web/app';
import type { ListenOptions, RunningServer } from '../../web/http';
import { siteApp } from '../../web/site';
import { Follower } from './follower';
import { pagesSection } from './pages/section';
import type { Site } from './visit';

export interface ValidationServerOptions extends ListenOptions {
    client: ChainClient;
    /** The address of the validation registry. */
    root: Address;
    network: Network;
    /** The keys of the validators from which scores start, unless a request names others. Without any, all count. */
    trusted?: readonly bigint[];
    /** The pause between two reads of the chain. 30 s if left out. */
    refreshMs?: number;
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
    const follower = new Follower(checkMilliseconds('refreshMs', refreshMs), log);
    const site: Site = {
        network: parseNetwork('network', options.network),
        root,
        trusted: [...new Set(trusted.map((key) => checkUint('trusted', key, 256)))],
        follower,
    };
    // Loaded late: a co-signer comes from the same entry point, and has no use for zod.
    const { apiSection } = await import('./api/section');
    const app = siteApp([apiSection(site), pagesSection(site)], log);
    await follower.start(client, root);
    try {
        const server = await serveApp(app, options);
        const close = () => {
            follower.stop();
            return server.close();
        };
        return { url: server.url, loaded: follower.loaded, close };
    } catch (error) {
        follower.stop();
        throw error;
    }
}

function logToStandardError(line: string): void {
    process.stderr.write(`${line}\n`);
}
