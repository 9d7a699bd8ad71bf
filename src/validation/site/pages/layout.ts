import { VERIFIERS_PATH } from '../../../registry/site/paths';
import { type Content, type Html, html } from '../../../web/html';
import { htmlDocument } from '../../../web/layout';
import { moment, staleNotice } from '../../../web/parts';
import { count } from '../../../web/words';
import type { Call, Visit } from '../visit';
import { chosenTrust, historyPath, link } from './links';
import { tonAddress } from './parts';

export interface Screen {
    /** The page's own words. A tab has no room for the address that must go with a claimed name. */
    title: string;
    body: Content;
    /** Its body has the search form. */
    hasSearch?: boolean;
    reloadSeconds?: number;
}

/** `call` is a whole visit, unless the page is a refusal. */
export function layout(call: Call | Visit, { title, body, hasSearch, reloadSeconds }: Screen): Html {
    const visit = 'catalog' in call && call;
    return htmlDocument({
        title: `${title} · Validation registry`,
        reloadSeconds,
        header: html`${link(call, '/', 'Validation registry')}
            <nav>${link(call, '/projects', 'Projects')} ${link(call, '/validators', 'Validators')}</nav>
            ${!hasSearch && searchForm(call, 'unseen')}`,
        main: [visit && notices(visit), body],
        footer: html`<p>Names, descriptions and comments are their authors’ own claims. Go by the addresses.</p>
            <p>
                Registry ${tonAddress(call, call.site.root)} on TON, ${call.site.network}
                network${visit && html`, as of ${moment(visit.freshness.asOf)}`}.
            </p>
            <p>
                ${link(call, historyPath('root', 0n), 'Registry history')} ·
                <a href="${VERIFIERS_PATH}">Staked verifiers</a> ·
                <a href="/api/v1/openapi.json">API</a>
            </p>`,
    });
}

export function searchForm(call: Call, labelClass = ''): Html {
    return html`<form action="/search" role="search">
        <label class="${labelClass}" for="q">Contract address, code hash or name</label>
        <input
            id="q"
            name="q"
            type="search"
            value="${call.url.searchParams.get('q')}"
            placeholder="Paste an address"
            required
            autocapitalize="off"
            spellcheck="false"
        />
        ${Object.entries(chosenTrust(call)).map(([name, value]) => value && html`<input type="hidden" name="${name}" value="${value}" />`)}
        <button>Look up</button>
    </form>`;
}

function notices(visit: Visit): Content {
    const { freshness, catalog, trust } = visit;
    return [
        freshness.stale && staleNotice(freshness.ageSeconds),
        catalog.unreadable > 0 &&
            html`<strong>${count(catalog.unreadable, 'part')} of the registry could not be read,</strong> so a listing
                and its results may be missing.`,
        trust.chosenBy === 'request' &&
            html`<strong>The link that you followed chose whose results count.</strong> If that was not your choice,
                ${link(visit, visit.url.pathname, 'use this site’s', { q: visit.url.searchParams.get('q') ?? '', trust: '', minShare: '' })}.`,
    ].map((notice) => notice && html`<p class="notice">${notice}</p>`);
}
