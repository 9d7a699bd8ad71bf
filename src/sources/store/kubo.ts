import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { checkToken, parseHttpUrl } from '../../input/host';
import { printable } from '../../input/printable';

const TIMEOUT_MS = 60_000;
/** Kubo's defaults, stated because a node's own configuration can change them. */
const IMPORT = { pin: 'true', 'cid-version': '0', 'raw-leaves': 'false', chunker: 'size-262144', hash: 'sha2-256' };

/** Adds and pins files through Kubo's RPC API. `KUBO_TOKEN` is sent as a bearer token. */
export function kuboPinner(rpcUrl: string): (bytes: Buffer, id: string) => Promise<void> {
    const url = parseHttpUrl('--kubo', rpcUrl);
    url.pathname = url.pathname.replace(/(\/api\/v0)?\/?$/, '/api/v0/add');
    Object.entries(IMPORT).forEach(([name, value]) => url.searchParams.set(name, value));
    const token = process.env.KUBO_TOKEN?.trim();
    const headers = token ? { authorization: `Bearer ${checkToken('KUBO_TOKEN', token)}` } : undefined;
    const failure = (problem: string) => new VerifierRegistryError(`The Kubo node at ${url.origin} ${problem}`);

    return async (bytes, id) => {
        const body = new FormData();
        body.append('file', new Blob([bytes]), id);
        const request = { method: 'POST', headers, body, redirect: 'error' } as const;
        const [status, text] = await fetch(url, { ...request, signal: AbortSignal.timeout(TIMEOUT_MS) })
            .then(async (response) => [response.status, await response.text()] as const)
            .catch((error: Error) => {
                const { code = 'no answer' } = Object(error.cause) as { code?: string };
                throw failure(`could not be reached (${code})`);
            });
        if (status !== 200) {
            throw failure(`answered HTTP ${status}: ${printable(text.trim(), 200)}`);
        }
        // A line of JSON for each event. A late error comes with the status 200, and newer nodes put it only in
        // the trailer X-Stream-Error, which `fetch` does not show.
        if (!text.includes(`"Hash":"${id}"`) || text.includes('"Type":"error"')) {
            throw failure(`did not pin ${id}: ${printable(text.trim(), 200)}`);
        }
    };
}
