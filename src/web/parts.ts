// Pieces of markup that every system's pages use.
import { type Content, type Html, html } from './html';
import { HttpError } from './http';
import { roughly } from './words';

/** Someone's own words, set apart so that their direction cannot reorder the page's. */
export function claim(text: string | null | undefined, otherwise = 'Name unknown'): Html {
    return text?.trim() ? html`<bdi>${text}</bdi>` : html`<i>${otherwise}</i>`;
}

export function quotation(text: string): Content {
    const lines = text.split(/[\r\n]+/).map((line, index) => html`${index > 0 && html`<br />`}${line}`);
    return text.trim() !== '' && html`<blockquote dir="auto">${lines}</blockquote>`;
}

export function code(text: string): Content {
    return text !== '' && html`<code>${text}</code>`;
}

const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC' });

export function moment(unixTime: number): Html {
    const date = new Date(unixTime * 1000);
    return html`<time datetime="${date.toISOString()}">${DATE.format(date)} UTC</time>`;
}

export function cards(items: Html[], ifNone: string): Html {
    return items.length > 0
        ? html`<ul class="cards">
              ${items}
          </ul>`
        : html`<p>${ifNone}</p>`;
}

/** Those with no value are left out. */
export function facts(values: Record<string, Content>): Html {
    const rows = Object.entries(values).filter(([, value]) => value);
    return html`<dl>
        ${rows.map(
            ([label, value]) =>
                html`<dt>${label}</dt>
                    <dd>${value}</dd>`,
        )}
    </dl>`;
}

/** The words are the URL as a browser will read it, so they cannot name one site and lead to another. */
export function outsideLink(text: string): Html {
    const url = URL.canParse(text) ? new URL(text) : null;
    return (url?.protocol === 'https:' || url?.protocol === 'http:') && !url.username && !url.password
        ? html`<a href="${url.href}" rel="nofollow noopener ugc">${url.href}</a>`
        : html`<code>${text}</code>`;
}

export function refusalBody({ status, message }: HttpError): { title: string; body: Html } {
    const title = status === 404 ? 'Not found' : 'That did not work';
    return {
        title,
        body: html`<h1>${title}</h1>
            <p>${message}.</p>`,
    };
}

/** Above a page whose facts could not be read again. */
export function staleNotice(ageSeconds: number): Html {
    return html`<strong>This information is ${roughly(ageSeconds)} old.</strong> This site has not been able to refresh
        it, so later changes may be missing.`;
}
