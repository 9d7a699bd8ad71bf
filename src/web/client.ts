import ipaddr from 'ipaddr.js';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { InvalidInputError } from '../../wrappers/common/errors';

type Ip = ipaddr.IPv4 | ipaddr.IPv6;

export interface Client {
    address: string;
    /** What a limit counts by. One IPv6 customer has a whole /64. */
    network: string;
}

/**
 * Tells who sent a request. Each proxy adds its own client to the end of `X-Forwarded-For`, and the start is whatever
 * the sender chose, so it is read from the end, and only as far as the proxies are trusted.
 */
export function clientFinder(trustedProxies: string[] = []): (request: IncomingMessage) => Client {
    const ranges = trustedProxies.map(parseRange);
    const isTrusted = (ip: Ip) => ranges.some((range) => range[0].kind() === ip.kind() && ip.match(range));
    return ({ socket, headers }) => {
        const hops = String(headers['x-forwarded-for'] ?? '').split(',');
        let ip = parseHop(socket.remoteAddress ?? '');
        for (let next; ip && isTrusted(ip) && (next = parseHop(hops.pop() ?? ''));) {
            ip = next;
        }
        const address = ip?.toString() ?? 'unknown';
        return { address, network: ip instanceof ipaddr.IPv6 ? ip.parts.slice(0, 4).join() : address };
    };
}

/** Some proxies add the port. */
function parseHop(text: string): Ip | undefined {
    const address = text.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
    return isIP(address) && ipaddr.isValid(address) ? ipaddr.process(address) : undefined;
}

function parseRange(text: string): [Ip, number] {
    const [address = '', bits] = text.trim().split('/');
    if (isIP(address) && (bits === undefined || ipaddr.isValidCIDR(text.trim()))) {
        const ip = ipaddr.process(address);
        return bits === undefined ? [ip, ip.toByteArray().length * 8] : ipaddr.parseCIDR(text.trim());
    }
    throw new InvalidInputError(
        'a trusted proxy',
        `must be an IP address or a range such as 10.0.0.0/8, not "${text}"`,
    );
}
