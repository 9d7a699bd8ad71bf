import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { type Context, Hono } from 'hono';
import type { IncomingMessage } from 'node:http';
import { InvalidInputError } from '../../wrappers/common/errors';
import { printable } from '../input/printable';
import type { App, Env } from './app';
import { HttpError } from './http';

export const JSON_TYPE = 'application/json';
export const SVG_TYPE = 'image/svg+xml';

export interface Reply {
    type: string;
    body: string | Buffer;
    /** Sends the visitor on to this path. */
    location?: string;
}

/** A request, with the values that its path gave for the `:names` in its route. */
export interface SiteRequest {
    url: URL;
    params: Record<string, string>;
}

/** A part of a site, such as its API or its pages. Each words a refusal in its own way. */
export interface Section {
    /** It answers everything under this path that no section before it does. */
    base: string;
    headers?: Record<string, string>;
    /** By their paths from `base`, such as `/projects/:key`. */
    routes: Record<string, (request: SiteRequest) => Reply | Promise<Reply>>;
    /** What takes a POST, in the same way. */
    forms?: Record<string, (incoming: IncomingMessage) => Promise<Reply>>;
    /** Where to go from a path that has nothing. */
    hint: string;
    refuse(error: HttpError, url: URL): Reply;
}

/** For an API that any page may call. */
export const OPEN_TO_ALL = {
    'access-control-allow-origin': '*',
    'access-control-allow-headers': '*',
    'access-control-expose-headers': 'retry-after',
};

/** Bigints become text. It is safe to print in a terminal. */
export function jsonReply(value: object): Reply {
    const text = JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
    return { type: JSON_TYPE, body: printable(text) };
}

export function jsonRefusal({ code, message }: HttpError): Reply {
    return jsonReply({ error: code, message });
}

const METHODS = ['GET', 'HEAD', 'OPTIONS'];
const HEADERS = {
    allow: METHODS.join(', '),
    'cache-control': 'no-cache',
    'content-security-policy':
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
};

/** A site that runs no script. The cause of a failure goes to `log`, and never to the visitor. */
export function siteApp(sections: Section[], log: (line: string) => void): App {
    const app = new Hono<Env>({ strict: false });
    sections.forEach((section) => app.route(section.base, sectionApp(section, log)));
    return app;
}

function sectionApp(section: Section, log: (line: string) => void): App {
    const app = new Hono<Env>();
    const headers = { ...HEADERS, ...(section.forms && { allow: `${HEADERS.allow}, POST` }), ...section.headers };
    const send = (status: number, { type, body, location }: Reply, more = {}) => {
        // The length is stated, since the answer to HEAD has no body to measure.
        const content = { 'content-type': `${type}; charset=utf-8`, 'content-length': `${Buffer.byteLength(body)}` };
        const all = { ...headers, ...content, ...more, ...(location && { location }) };
        return new Response(body, { status: location ? 303 : status, headers: all });
    };

    for (const [path, answer] of Object.entries(section.routes)) {
        app.get(path, async (c) => send(200, await answer({ url: new URL(c.req.url), params: c.req.param() })));
    }
    for (const [path, answer] of Object.entries(section.forms ?? {})) {
        app.post(path, async (c) => send(200, await answer(c.env.incoming)));
    }
    app.get('*', () => {
        throw new HttpError(404, 'not_found', `There is nothing at this path. ${section.hint}`);
    });
    app.options('*', (c) => noContent(c, headers));
    app.all('*', () => {
        throw new HttpError(405, 'read_only', 'This server only reads; use GET');
    });
    return app.onError((error, c) => {
        const url = new URL(c.req.url);
        const refusal = refusalOf(error);
        if (refusal.status === 500) {
            log(`${url.pathname} failed: ${String(error)}`);
        }
        return send(refusal.status, section.refuse(refusal, url), refusal.headers);
    });
}

/** Sent past the adapter, which would give it a content type. */
function noContent(c: Context<Env>, headers: Record<string, string>): Response {
    c.env.outgoing.writeHead(204, headers).end();
    return RESPONSE_ALREADY_SENT;
}

/** What a visitor may be told of an error. */
export function refusalOf(error: Error): HttpError {
    if (error instanceof InvalidInputError) {
        return new HttpError(400, 'bad_request', error.message);
    }
    return error instanceof HttpError ? error : new HttpError(500, 'internal', 'The server failed');
}
