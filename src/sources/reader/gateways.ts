import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { parseHttpUrl } from '../../input/host';
import { hasContentId, MAX_FILE_BYTES } from '../model/content-id';

/** Gives the bytes that have this content id, or throws. */
export type ContentSource = (id: string, signal?: AbortSignal) => Promise<Buffer>;

/** The first is where the live service pins. */
export const PUBLIC_GATEWAYS = ['https://gateway.pinata.cloud', 'https://ipfs.io'];

const TIMEOUT_MS = 20_000;

/** Asks each gateway in turn, from the one that last answered. A URL may end in /ipfs or not, and have a key as its query. */
export function fromGateways(field: string, urls: readonly string[]): ContentSource {
    let gateways = urls.map((url) => parseHttpUrl(field, url));
    return async (id, signal) => {
        const failures = [];
        for (const gateway of gateways) {
            try {
                const bytes = await fetchFile(gateway, id, signal);
                gateways = [gateway, ...gateways.filter((other) => other !== gateway)];
                return bytes;
            } catch (error) {
                signal?.throwIfAborted();
                failures.push(`${gateway.origin} ${problemOf(error as Error)}`);
            }
        }
        throw new VerifierRegistryError(
            `The file ${id} cannot be had: ${failures.join('; ') || 'no gateway was named'}`,
        );
    };
}

async function fetchFile(gateway: URL, id: string, outer?: AbortSignal): Promise<Buffer> {
    const url = new URL(gateway);
    url.pathname = url.pathname.replace(/(\/ipfs)?\/?$/, `/ipfs/${id}`);
    const timeout = AbortSignal.timeout(TIMEOUT_MS);
    const { ok, status, body } = await fetch(url, { signal: outer ? AbortSignal.any([outer, timeout]) : timeout });
    const reader = (body as ReadableStream<Uint8Array> | null)?.getReader();
    const chunks = [];
    let length = 0;
    for (let next = ok ? await reader?.read() : undefined; next?.value; next = await reader?.read()) {
        chunks.push(next.value);
        if ((length += next.value.length) > MAX_FILE_BYTES) {
            break;
        }
    }
    await reader?.cancel();
    const bytes = Buffer.concat(chunks);
    const problem =
        (!ok && `answered HTTP ${status}`) ||
        (length > MAX_FILE_BYTES && 'sent more than 1 MiB') ||
        (!hasContentId(bytes, id) && 'sent bytes that do not have this id');
    if (problem) {
        throw new VerifierRegistryError(problem);
    }
    return bytes;
}

/** An error of `fetch` may repeat the URL, and with it a key. */
function problemOf(error: Error): string {
    if (error instanceof VerifierRegistryError) {
        return error.message;
    }
    const { code = 'no answer' } = Object(error.cause) as { code?: string };
    return error.name === 'TimeoutError' ? `took more than ${TIMEOUT_MS / 1000} s` : `could not be reached (${code})`;
}
