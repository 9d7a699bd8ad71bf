import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { checkPort, checkToken, isPublicIp, parseHttpUrl } from '../../input/host';
import { parseJson } from '../../input/json';
import { printable } from '../../input/printable';
import { bodyOf, readUpTo } from '../../input/streams';
import type { Quorum } from './request';
import { formatCall, parseSignature } from './request-file';
import { waitAskedBy, PassingError } from './retry';
import type { RequestSigner } from './signer';

const MAX_ANSWER_BYTES = 4096;

/**
 * Asks the co-signer at `url`. It follows no redirect, and reads no more than a short answer.
 *
 * @example const signers = { first: httpSigner('https://signer-1.example.org', { token }) };
 */
export function httpSigner(url: string, options: { token?: string } = {}): RequestSigner {
    const post = poster(url, '/sign', options);
    return async (request, signal) => parseSignature('its answer', await post(formatCall(request), signal));
}

/** Posts JSON to one route of a co-signer, and gives the JSON of its answer. */
export function poster(
    url: string,
    path: string,
    { token }: { token?: string },
): (body: string, signal: AbortSignal, more?: Record<string, string>) => Promise<unknown> {
    const endpoint = parseHttpUrl('url', url);
    endpoint.pathname = endpoint.pathname.replace(/\/?$/, path);
    const headers = {
        'content-type': 'application/json',
        ...(token !== undefined && { authorization: `Bearer ${checkToken('token', token)}` }),
    };

    return async (body, signal, more) => {
        const response = await fetch(endpoint, {
            method: 'POST',
            headers: { ...headers, ...more },
            body,
            signal,
            redirect: 'manual',
        }).catch((error: Error) => {
            const { code } = Object(error.cause) as { code?: string };
            throw new PassingError(`could not be reached (${code ?? error.message})`, { cause: error });
        });
        const answer = await readUpTo(bodyOf(response), MAX_ANSWER_BYTES);
        if (!answer) {
            throw new VerifierRegistryError(`answered HTTP ${response.status} with over ${MAX_ANSWER_BYTES} bytes`);
        }
        if (!response.ok) {
            const refusal = describeRefusal(response, answer);
            const retryAfterMs = waitAskedBy(response.headers.get('retry-after'));
            throw [429, 502, 503].includes(response.status)
                ? Object.assign(new PassingError(refusal), { retryAfterMs })
                : new VerifierRegistryError(refusal);
        }
        return parseJson('its answer', answer);
    };
}

export interface BackendOptions {
    /** The port on which the verifier's co-signers listen. The registry holds only their IP addresses. */
    port: number;
    /** Sent to every backend over plain HTTP. Use `httpSigner` for HTTPS, or for a token each. */
    token?: string;
    /** Also call loopback and private addresses. Whoever registers a verifier chooses them, so it is off. */
    allowPrivate?: boolean;
}

/**
 * A signer for each IP address that a verifier has registered, by its URL.
 *
 * @example backendSigners(await registry.getVerifier('acme'), { port: 8091 })
 */
export function backendSigners(verifier: Quorum, options: BackendOptions): Record<string, RequestSigner> {
    const port = checkPort('port', options.port, 1);
    const refuse: RequestSigner = () =>
        Promise.reject(
            new VerifierRegistryError(
                'was not called: its address is not public. To allow that, give --allow-private, or allowPrivate in a program',
            ),
        );
    return Object.fromEntries(
        verifier.backends.map(({ ip }) => {
            const url = `http://${ip}:${port}`;
            return [url, options.allowPrivate === true || isPublicIp(ip) ? httpSigner(url, options) : refuse];
        }),
    );
}

function describeRefusal({ status, type }: Response, answer: Uint8Array): string {
    if (type === 'opaqueredirect' || (status >= 300 && status < 400)) {
        return 'answered with a redirect, which is not followed';
    }
    try {
        const { message } = parseJson('answer', answer) as { message: string };
        return `refused with HTTP ${status}: ${printable(message)}`;
    } catch {
        return `answered HTTP ${status}`;
    }
}
