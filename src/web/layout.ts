import { type Content, type Html, html } from './html';

export interface Document {
    title: string;
    header: Content;
    main: Content;
    footer: Content;
    reloadSeconds?: number;
}

/** The frame of every page. The server must give `/style.css` and `/icon.svg`. */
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
