import type { HttpError } from '../../web/http';
import type { Site } from './visit';

export const JSON_TYPE = 'application/json';
export const SVG_TYPE = 'image/svg+xml';

export interface Reply {
    type: string;
    body: string;
}

/** The API or the pages. Each words a refusal in its own way. */
export interface Section {
    headers: Record<string, string>;
    answer(site: Site, url: URL): Promise<Reply>;
    refuse(site: Site, url: URL, error: HttpError): Reply;
}
