import { formatTon } from '../../chain/outcome/outcome';
import { type Content, type Html, html } from '../../web/html';
import { htmlDocument } from '../../web/layout';
import { cards, claim, code, facts, moment, outsideLink, staleNotice } from '../../web/parts';
import { count } from '../../web/words';
import { doubtAbout } from '../operations/status';
import { statusFields } from '../operations/status-fields';
import { asWallet, type VerifierView } from '../operations/verifier-views';
import { API_PATH, VERIFIERS_PATH } from './paths';
import type { RegistryView } from './watch';

export interface Page {
    title: string;
    body: Content;
}

/** `nav` leads to the systems that share the site. */
export function registryLayout({ title, body }: Page, nav: Content, view?: RegistryView): Html {
    const stale = view?.freshness.stale && html`<p class="notice">${staleNotice(view.freshness.ageSeconds)}</p>`;
    return htmlDocument({
        title: `${title} · Verifier registry`,
        header: html`<a href="${VERIFIERS_PATH}">Verifier registry</a> ${nav && html`<nav>${nav}</nav>`}`,
        main: [stale, body],
        footer: html`<p>Names and links are the verifiers’ own claims. Go by the admin’s address.</p>
            ${view && html`<p>Registry ${code(view.registry)} on TON, ${view.network} network, as of ${moment(view.freshness.asOf)}.</p>`}
            <p><a href="${API_PATH}">API</a></p>`,
    });
}

export function verifiersPage(view: RegistryView): Page {
    const { status, verifiers, malformed } = view;
    const doubt = doubtAbout(status);
    const unreadable = malformed.map(({ id }) => html`<li>The record with the id ${code(id)} cannot be read.</li>`);
    const body = html`${doubt && html`<p class="notice"><strong>Do not stake here.</strong> ${doubt}.</p>`}
        <h1>Staked verifiers</h1>
        <p>
            A verifier locks TON in this registry and lists the keys of its servers. The registry passes a message on
            when enough of those keys have signed it. Anyone can stake, so being listed is no approval.
        </p>
        ${cards([...verifiers.map((each) => verifierCard(view, each)), ...unreadable], 'No verifier is registered.')}
        <h2>The registry</h2>
        ${facts({ Contract: code(view.registry), ...statusFields(status) })}`;
    return { title: 'Staked verifiers', body };
}

export function verifierPage({ network, status }: RegistryView, verifier: VerifierView): Page {
    const { name, id, admin, url, backends } = verifier;
    const body = html`<p class="quiet">A staked verifier that calls itself</p>
        <h1>${claim(name)}</h1>
        ${facts({
            Admin: code(asWallet(admin, network)),
            Threshold: thresholdOf(verifier),
            Stake: status.funds && formatTon(status.funds.stake),
            URL: url && outsideLink(url),
            Id: code(id),
        })}
        <h2>Keys</h2>
        ${cards(
            backends.map(
                ({ publicKey, ip }) =>
                    html`<li>
                        ${code(publicKey)}
                        <p class="quiet">Server ${ip}</p>
                    </li>`,
            ),
            'None.',
        )}`;
    return { title: 'Verifier', body };
}

function verifierCard({ network }: RegistryView, verifier: VerifierView): Html {
    const { id, name, admin, url } = verifier;
    return html`<li>
        <div class="row">
            <a href="${VERIFIERS_PATH}/${id}">${claim(name)}</a> <span class="tag">${thresholdOf(verifier)}</span>
        </div>
        <p class="quiet">Admin ${code(asWallet(admin, network))}</p>
        ${url && html`<p class="quiet">${outsideLink(url)}</p>`}
    </li>`;
}

function thresholdOf({ threshold, backends }: VerifierView): string {
    return `${threshold} of ${count(backends.length, 'key')} must sign`;
}
