import { HttpError } from '../../web/http';

/** What a lite server refuses, toncenter passes on with status 500. */
export function liteServerError(text: string, kind = 'UNKNOWN'): HttpError {
    return new HttpError(500, 'lite_server', `LITE_SERVER_${kind}: ${text}`);
}
