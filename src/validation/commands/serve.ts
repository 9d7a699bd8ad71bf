import { formatAddress } from '../../input/address';
import { parseSeconds } from '../../input/duration';
import { parsePort } from '../../input/host';
import type { ListenOptions } from '../../terminal/options';
import { fieldLines, type Output } from '../../terminal/output';
import { stopSignal } from '../../terminal/signals';
import { resolveTrusted } from '../operations/names';
import { startValidationServer, type ValidationServerOptions } from '../site/server';
import type { RootOptions, TrustOptions } from './options';
import { connectToRoot } from './place';

type Options = RootOptions & TrustOptions & ListenOptions & { refresh: string };

const MAX_REFRESH_SECONDS = 86_400;

export async function serve(output: Output, options: Options): Promise<void> {
    const port = parsePort('--port', options.port, 0);
    const refreshMs = parseSeconds('--refresh', options.refresh, MAX_REFRESH_SECONDS) * 1000;
    const place = await connectToRoot(options);
    const { client, network, reader } = place;
    const trusted = await resolveTrusted(place, options.trust);
    const root = reader.registry.address;
    await serveUntilStopped(output, { client, network, root, trusted, refreshMs, port, host: options.host });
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
            'Trusted validators': trusted.length || 'none, so anyone is counted; --trust chooses them',
        }),
        'Press Ctrl+C to stop.',
    ]);
    await stopped;
    await server.close();
}
