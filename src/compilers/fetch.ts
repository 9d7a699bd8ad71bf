// Requests to URLs that strangers chose.
import { lookup } from 'node:dns/promises';
import { get as httpGet, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { get as httpsGet } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { parseHttpUrl } from '../input/host';
import { Busy } from '../input/patience';
import { readUpTo } from '../input/streams';

export interface DownloadRules {
    maxBytes: number;
    mayConnectTo: (ip: string) => boolean;
    signal: AbortSignal;
    /** The system's resolver if left out. */
    resolve?: (hostname: string) => Promise<string[]>;
}

const MAX_REDIRECTS = 5;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const IDLE_MS = 60_000;
/** Some hosts refuse a request that names no client. */
const HEADERS = { 'user-agent': 'ton-verifier-registry', accept: '*/*', 'accept-encoding': 'identity' };

/** A small file, from this origin alone: one that redirects elsewhere has said nothing itself. */
export async function fetchFromOrigin(url: string, rules: DownloadRules): Promise<Buffer> {
    const bytes = await readUpTo(await follow(url, rules, { origin: new URL(url).origin }), rules.maxBytes);
    if (!bytes) {
        throw new Error(`it is over ${rules.maxBytes} bytes`);
    }
    return bytes;
}

/** With `from`, it asks for the bytes from there on. The answer is then 206 if the server can do that. */
export async function follow(
    first: string,
    rules: DownloadRules,
    { origin, from = 0 }: { origin?: string; from?: number } = {},
): Promise<IncomingMessage> {
    let url = parseHttpUrl('its URL', first);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
        const response = await request(url, rules, { ...HEADERS, ...(from > 0 && { range: `bytes=${from}-` }) });
        const { statusCode = 0, headers } = response;
        if (statusCode === 200 || (from > 0 && [206, 416].includes(statusCode))) {
            return response;
        }
        response.destroy();
        if (!REDIRECT_STATUSES.includes(statusCode) || headers.location === undefined) {
            throw Busy.orError(`the server answered HTTP ${statusCode}`, statusCode, headers['retry-after']);
        }
        url = parseHttpUrl('its redirect', new URL(headers.location, url).href);
        if (origin !== undefined && url.origin !== origin) {
            throw new Error('it redirects to another site');
        }
    }
    throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}

function request(
    url: URL,
    { mayConnectTo, signal, resolve = resolveBySystem }: DownloadRules,
    headers: OutgoingHttpHeaders,
) {
    function checked(ips: string[]) {
        const refused = ips.find((ip) => !mayConnectTo(ip));
        if (refused !== undefined) {
            throw new Error(`it leads to ${refused}, which is not a public address, and that needs --allow-private`);
        }
        return ips.map((address) => ({ address, family: isIP(address) }));
    }
    // The socket connects to the very addresses that were checked, so a second answer from DNS has no way in.
    const checkedLookup: LookupFunction = (hostname, { all }, done) => {
        resolve(hostname)
            .then(checked)
            .then(
                (found) => done(null, all ? found : (found[0]?.address ?? ''), found[0]?.family),
                (error: Error) => done(error, []),
            );
    };
    // Node looks nothing up for a host that is an address.
    checked([url.hostname.replace(/^\[|\]$/g, '')].filter(isIP));

    return new Promise<IncomingMessage>((answer, reject) => {
        const get = url.protocol === 'https:' ? httpsGet : httpGet;
        // No shared agent: its proxy or its open sockets would go round the look-up.
        const outgoing = get(url, { agent: false, headers, lookup: checkedLookup, timeout: IDLE_MS, signal }, answer);
        outgoing.on('timeout', () => outgoing.destroy(new Error('the server has stopped answering')));
        outgoing.on('error', reject);
        // An answer that switches protocols ends the request with neither a response nor an error.
        outgoing.on('close', () => reject(new Error('the server closed the connection')));
    });
}

async function resolveBySystem(hostname: string): Promise<string[]> {
    return (await lookup(hostname, { all: true })).map(({ address }) => address);
}
