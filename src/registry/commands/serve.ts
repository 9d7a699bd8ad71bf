import { requireNetwork } from '../../chain/node/identity';
import { formatAddress } from '../../input/address';
import { parseRefresh } from '../../input/duration';
import { parsePort } from '../../input/host';
import type { ListenOptions } from '../../terminal/options';
import { fieldLines, type Output } from '../../terminal/output';
import { stopSignal } from '../../terminal/signals';
import { serveApp } from '../../web/app';
import { siteApp } from '../../web/site';
import { readProvenance } from '../operations/status';
import { API_PATH } from '../site/paths';
import { registrySections } from '../site/sections';
import type { RegistryOptions } from './options';
import { connectToRegistry } from './registry-address';

export async function serve(
    output: Output,
    options: RegistryOptions & ListenOptions & { refresh: string },
): Promise<void> {
    const listen = { port: parsePort('--port', options.port, 0), host: options.host };
    const refreshMs = parseRefresh(options.refresh);
    const place = connectToRegistry(options);
    const log = (line: string) => output.note(line);
    await requireNetwork(place, log);
    // A wrong address is better refused here than on every page.
    await readProvenance(place.client, place.registry);
    const server = await serveApp(siteApp(registrySections({ ...place, refreshMs, log }), log), listen);
    const stopped = stopSignal();
    const { url } = server;
    const { network } = place;
    const registry = formatAddress(place.registry, network);
    output.result({ url, network, registry }, [
        ...fieldLines({ Pages: url, API: url + API_PATH, Registry: `${registry} on ${network}` }),
        'Press Ctrl+C to stop.',
    ]);
    await stopped;
    await server.close();
}
