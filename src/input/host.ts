import ipaddr from 'ipaddr.js';
import { InvalidInputError } from '../../wrappers/common/errors';
import { checkInRange } from './range';

/** False for loopback, private, link-local, multicast and every other special range, of IPv4 or IPv6. */
export function isPublicIp(ip: string): boolean {
    return ipaddr.process(ip).range() === 'unicast';
}

/** The error never repeats the text, because a URL may hold a key. */
export function parseHttpUrl(field: string, text: string): URL {
    const url = URL.canParse(text) ? new URL(text) : null;
    if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
        throw new InvalidInputError(field, 'must be a URL that starts with http:// or https://');
    }
    if (url.username || url.password) {
        throw new InvalidInputError(field, 'must not hold a user name or a password');
    }
    return url;
}

/** `min` is 0 for a server, where that means any free port. */
export function checkPort(field: string, port: unknown, min: 0 | 1): number {
    return checkInRange(field, port, min, 65_535);
}

export function parsePort(field: string, text: string, min: 0 | 1): number {
    return checkPort(field, /^\d+$/.test(text.trim()) ? Number(text) : NaN, min);
}

/** Anything else in a header would make `fetch` throw an error that repeats the secret. */
export function checkToken(field: string, token: unknown): string {
    if (typeof token !== 'string' || !/^[!-~]+$/.test(token)) {
        throw new InvalidInputError(field, 'must be printable ASCII, with no spaces, and not empty');
    }
    return token;
}
