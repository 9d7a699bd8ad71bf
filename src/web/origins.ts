// Which pages a browser lets read a server's answers. It holds back no other client.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { InvalidInputError } from '../../wrappers/common/errors';
import { parseHttpUrl } from '../input/host';
import { printable } from '../input/printable';
import { listOf } from '../input/shapes';

const MAX_ORIGINS = 100;

function parseOrigin(_: string, text: unknown): string {
    const field = `the origin "${printable(String(text), 80)}"`;
    const { origin, href } = parseHttpUrl(field, String(text).trim());
    if (href !== `${origin}/` || /\*|%2a/i.test(origin)) {
        throw new InvalidInputError(field, 'must have no path and no *, as in https://app.example.org');
    }
    return origin;
}

/** Gives a function that says whether a request is from one of these origins, and if so sets its answer's headers. */
export function originGate(origins: string[] = []): (incoming: IncomingMessage, outgoing: ServerResponse) => boolean {
    const allowed = new Set(listOf(parseOrigin, 0, MAX_ORIGINS)('origins', origins));
    return ({ method, headers }, outgoing) => {
        const { origin = '', 'access-control-request-headers': asked = '' } = headers;
        if (!allowed.has(origin)) {
            return false;
        }
        const granted = {
            vary: 'origin',
            'access-control-allow-origin': origin,
            'access-control-expose-headers': 'retry-after',
            ...(method === 'OPTIONS' && { 'access-control-allow-headers': asked, 'access-control-max-age': '600' }),
        };
        Object.entries(granted).forEach(([name, value]) => outgoing.setHeader(name, value));
        return true;
    };
}
