import { once } from 'node:events';
import { type IncomingMessage, type OutgoingHttpHeaders, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { checkToken, parseHttpUrl } from '../../input/host';
import { printable } from '../../input/printable';
import { readUpTo } from '../../input/streams';

const TIMEOUT_MS = 60_000;
const MAX_ANSWER_BYTES = 4096;
/** Kubo's defaults, stated because a node's own configuration can change them. */
const IMPORT = { pin: 'true', 'cid-version': '0', 'raw-leaves': 'false', chunker: 'size-262144', hash: 'sha2-256' };

/** Adds and pins files through Kubo's RPC API. `KUBO_TOKEN` is sent as a bearer token. */
export function kuboPinner(rpcUrl: string, timeoutMs = TIMEOUT_MS): (bytes: Buffer, id: string) => Promise<void> {
    const url = parseHttpUrl('--kubo', rpcUrl);
    url.pathname = url.pathname.replace(/(\/api\/v0)?\/?$/, '/api/v0/add');
    Object.entries(IMPORT).forEach(([name, value]) => url.searchParams.set(name, value));
    const token = process.env.KUBO_TOKEN?.trim();
    const headers = token ? { authorization: `Bearer ${checkToken('KUBO_TOKEN', token)}` } : {};
    const failure = (problem: string) => new VerifierRegistryError(`The Kubo node at ${url.origin} ${problem}`);

    return async (bytes, id) => {
        const form = new FormData();
        form.append('file', new Blob([bytes]), id);
        const signal = AbortSignal.timeout(timeoutMs);
        const { status, text, lateError } = await post(url, form, headers, signal).catch(
            ({ code = 'no answer' }: NodeJS.ErrnoException) => {
                throw failure(
                    signal.aborted ? `took more than ${timeoutMs / 1000} s` : `could not be reached (${code})`,
                );
            },
        );
        if (status !== 200) {
            throw failure(`answered HTTP ${status}: ${printable(text, 200)}`);
        }
        // The id comes before the pin is made. An error after that is in the trailer, or from old nodes in the body.
        if (lateError || !text.includes(`"Hash":"${id}"`) || text.includes('"Type":"error"')) {
            throw failure(`did not pin ${id}: ${printable(lateError || text, 200)}`);
        }
    };
}

/** Not by `fetch`, which hides trailers. No redirect is followed. */
async function post(url: URL, form: FormData, given: OutgoingHttpHeaders, signal: AbortSignal) {
    const encoded = new Response(form);
    const body = Buffer.from(await encoded.arrayBuffer());
    const headers = { ...given, ...Object.fromEntries(encoded.headers) };
    const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, { method: 'POST', headers, signal });
    // Once the answer has begun, it is reading it that fails.
    request.on('error', () => undefined).end(body);
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const answer = await readUpTo(response, MAX_ANSWER_BYTES);
    return {
        status: response.statusCode,
        text: answer?.toString().trim() ?? `over ${MAX_ANSWER_BYTES} bytes`,
        lateError: response.trailers['x-stream-error'],
    };
}
