import { type Content, type Html, html } from './html';
import { type Section, SVG_TYPE } from './site';
import { STYLESHEET } from './style';

export interface Document {
    title: string;
    header: Content;
    main: Content;
    footer: Content;
    reloadSeconds?: number;
}

/** A magnifying glass: a tick in the tab would read as a verdict. */
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#3b82f6" stroke-width="3">
<circle cx="10" cy="10" r="7"/><path d="m15 15 7 7"/></svg>`;

/** The routes that the frame needs. */
export const ASSETS: Section['routes'] = {
    '/style.css': () => ({ type: 'text/css', body: STYLESHEET }),
    '/icon.svg': () => ({ type: SVG_TYPE, body: ICON }),
};

/** The frame of every page. */
export function htmlDocument({ title, header, main, footer, reloadSeconds }: Document): Html {
    return html`<!doctype html>
        <html lang="en">
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                ${reloadSeconds && html`<meta http-equiv="refresh" content="${reloadSeconds}" />`}
                <title>${title}</title>
                <link rel="stylesheet" href="/style.css" />
                <link rel="icon" href="/icon.svg" />
            </head>
            <body>
                <a class="skip" href="#content">Skip to the content</a>
                <header>${header}</header>
                <main id="content">${main}</main>
                <footer class="quiet">${footer}</footer>
            </body>
        </html>`;
}
