// Asking an EVM node. Its URL may hold a key, so no error repeats any part of it.
import { unescape } from 'node:querystring';
import { parseHttpUrl } from '../../../input/host';
import { patiently, Busy } from '../../../input/patience';

export interface Endpoint {
    url: URL;
    authorization?: string;
    secrets: string[];
}

const MAX_QUOTED = 200;

/** `fetch` refuses a URL with a user and a password, which many providers give. */
export function parseEndpoint(field: string, text: string): Endpoint {
    const given = URL.canParse(text) ? new URL(text) : undefined;
    const login = [given?.username ?? '', given?.password ?? ''];
    const url = parseHttpUrl(field, given ? Object.assign(given, { username: '', password: '' }).href : text);
    const basic = Buffer.from(login.map((part) => unescape(part)).join(':')).toString('base64');
    const parts = [
        ...login,
        ...url.pathname.split('/'),
        ...url.search.split(/[?&=]/),
        ...url.hostname.split('.').slice(0, -2),
    ];
    const secrets = [basic, ...parts.flatMap((part) => [part, unescape(part)])]
        .filter((part) => part.length > 3)
        .sort((a, b) => b.length - a.length);
    return { url, secrets, ...(login.join('') && { authorization: `Basic ${basic}` }) };
}

export async function ask(endpoint: string, method: string, params: unknown[], signal?: AbortSignal): Promise<unknown> {
    const { url, authorization, secrets } = parseEndpoint('the endpoint', endpoint);
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    const headers = { 'content-type': 'application/json', ...(authorization && { authorization }) };
    return patiently(signal, async () => {
        const response = await fetch(url, { method: 'POST', headers, body, signal, redirect: 'manual' }).catch(
            ({ cause }: Error) => {
                const { code = 'no answer' } = Object(cause) as { code?: string };
                throw new Error(`the endpoint could not be reached (${code})`);
            },
        );
        const { result, error } = Object(await response.json().catch(() => null)) as {
            result?: unknown;
            error?: unknown;
        };
        if (response.ok && result !== undefined) {
            return result;
        }
        const { message = error } = Object(error) as { message?: unknown };
        const said =
            typeof message === 'string' ? secrets.reduce((text, secret) => text.replaceAll(secret, '…'), message) : '';
        const problem = `the endpoint gave no result for ${method} (HTTP ${response.status})${said && `: ${said.slice(0, MAX_QUOTED)}`}`;
        throw Busy.orError(problem, response.status, response.headers.get('retry-after'));
    });
}

/** The hex digits of the result. */
export async function askHex(
    endpoint: string,
    method: string,
    params: unknown[],
    signal?: AbortSignal,
): Promise<string> {
    const result = await ask(endpoint, method, params, signal);
    if (typeof result !== 'string' || !/^0x[0-9a-f]*$/i.test(result)) {
        throw new Error(`the endpoint's result for ${method} is not hex`);
    }
    return result.slice(2).toLowerCase();
}
