import { apiKeyFor, connect, indexerBeside } from '../../chain/node/connection';
import { formatAddress } from '../../input/address';
import { parseRefresh } from '../../input/duration';
import { homeFolder } from '../../input/files/home';
import { parseHttpUrl, parsePort } from '../../input/host';
import { unusedSettings } from '../../input/no-effect';
import type { ListenOptions } from '../../terminal/options';
import { fieldLines, type Output } from '../../terminal/output';
import { stopSignal } from '../../terminal/signals';
import { startValidationServer, type ValidationServerOptions } from '../site/server';
import type { RootOptions, TrustOptions } from './options';
import { connectToRoot, trustOf } from './place';

type Options = RootOptions &
    TrustOptions &
    ListenOptions & {
        refresh: string;
        checkWebsites?: true;
        allowPrivate?: true;
        indexer?: string | false;
        cache?: string | false;
    };

export async function serve(output: Output, options: Options): Promise<void> {
    const port = parsePort('--port', options.port, 0);
    const refreshMs = parseRefresh(options.refresh);
    const connection = connect(options);
    const place = await connectToRoot(options, connection);
    const { client, network, reader } = place;
    const trust = await trustOf(output, place, options);
    const { host, checkWebsites, allowPrivate } = options;
    output.note(
        ...unusedSettings({ '--allow-private': allowPrivate && !checkWebsites }, '--check-websites is not given'),
    );
    const root = reader.registry.address;
    await serveUntilStopped(output, {
        client,
        network,
        root,
        ...trust,
        refreshMs,
        indexer: indexerOf(options, connection.endpoint),
        indexerKey: apiKeyFor(network),
        cache:
            options.cache === false ? undefined : options.cache || homeFolder(process.env, 'XDG_CACHE_HOME', 'entries'),
        port,
        host,
        checkWebsites,
        allowPrivate,
    });
}

function indexerOf({ indexer = '' }: Options, endpoint: string): string | undefined {
    if (indexer === false) {
        return undefined;
    }
    return indexer.trim() ? parseHttpUrl('--indexer', indexer.trim()).href : indexerBeside(endpoint);
}

/** `story` is what the command has printed so far, for `--json`. */
export async function serveUntilStopped(
    output: Output,
    options: ValidationServerOptions,
    story?: string[],
): Promise<void> {
    const { network, trusted = [] } = options;
    const server = await startValidationServer({ ...options, log: (line) => output.note(line) });
    const stopped = stopSignal();
    const { url } = server;
    const root = formatAddress(options.root, network);
    output.result({ url, network, root, lines: story }, [
        ...(story ? [''] : []),
        ...fieldLines({
            Pages: url,
            API: `${url}/api/v1/openapi.json`,
            Registry: `${root} on ${network}`,
            'Trusted validators': trusted.length || 'none, so there are no verdicts to rely on; --trust chooses them',
        }),
        'Press Ctrl+C to stop.',
    ]);
    await stopped;
    await server.close();
}
