import type { Address } from '@ton/core';
import { LANGUAGE_NAMES } from '../../compilers/languages';
import type { Publication } from '../reader/latest';
import type { Place } from '../../compilers/examine/grade';
import { formatWalletAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import type { Network } from '../../input/network';
import type { Page } from '../../registry/site/pages';
import { VERIFIERS_PATH } from '../../registry/site/paths';
import { type Content, type Html, html } from '../../web/html';
import { htmlDocument } from '../../web/layout';
import { cards, claim, code, facts, moment } from '../../web/parts';
import { count } from '../../web/words';
import type { Check } from '../compile/check';
import { compilerName } from '../model/manifest';
import type { Lookup, Voucher } from '../reader/reader';
import { STANDINGS } from '../reader/view';
import { highlighted, listing } from './highlight';
import type { Opened } from './lookups';
import { examinationOf, verdictOf } from './verdict';

export interface SiteFacts {
    network: Network;
    sourcesRegistry: Address;
    /** The same, as text. */
    registry: string;
    /** The releases of each language that the site compiles with. */
    compilers: () => Record<keyof typeof LANGUAGE_NAMES, string[]>;
    /** The id of the verifier that the site speaks for. */
    verifierId?: bigint;
    /** Whether visitors can publish. */
    isOpen: boolean;
}

/** The voucher whose files a page shows, and those files or why they cannot be had. */
export type Shown = { voucher: Voucher; check: Check } & (Opened | { problem: string });

const FORM = html`<form action="/search" role="search">
    <label for="q" class="unseen">Contract address or code hash</label>
    <input id="q" name="q" placeholder="Contract address or code hash" required autocomplete="off" spellcheck="false" />
    <button>Look up</button>
</form>`;

export function layout({ network, registry, isOpen }: SiteFacts, { title, body }: Page, isHome = false): Html {
    return htmlDocument({
        title: `${title} · Contract sources`,
        header: html`<a href="/">Contract sources</a>
            <nav>${isOpen && html`<a href="/upload">Publish</a>`} <a href="${VERIFIERS_PATH}">Verifiers</a></nav>
            ${!isHome && FORM}`,
        main: body,
        footer: html`<p>
                Names and comments in sources are their authors’ own words. “Verified” means that this site compiled the
                files to the code, and found in them no trick on the assembler and no standard name with another
                meaning.
            </p>
            <p>Sources registry ${code(registry)} on TON, ${network} network.</p>`,
    });
}

/** `latest` is left out if the node did not give it. */
export function homePage({ compilers, verifierId }: SiteFacts, latest?: Publication[]): Page {
    const card = (each: Publication) =>
        html`<li>
            <a href="${pathOf(each)}">${code(toHex(each.codeHash))}</a>
            <p class="quiet">
                ${moment(each.time)}, by ${each.verifierId === verifierId ? 'this site’s verifier' : 'another verifier'}
            </p>
        </li>`;
    const offered = Object.entries(compilers()).map(
        ([language, releases]) => [LANGUAGE_NAMES[language as 'func'], releases.join(', ') || 'none'] as const,
    );
    const body = html`<div class="welcome">
            <h1>Read the sources of a TON contract</h1>
            <p class="lead">
                A verifier’s servers each compile the sources, and sign that they give the contract’s code. Paste an
                address to see who vouches for which files.
            </p>
            ${FORM}
        </div>
        <h2>Latest publications</h2>
        ${cards((latest ?? []).map(card), latest ? 'The node shows none.' : 'They could not be read just now.')}
        <h2>Compilers</h2>
        ${facts(Object.fromEntries(offered))}
        <p><a href="/api/v1/openapi.json">The API</a></p>`;
    return { title: 'Look up a contract', body };
}

/** `disassembly` is left out if the code is not known, and `null` if it could not be disassembled. */
export function codePage(
    site: SiteFacts,
    { codeHash, vouchers }: Lookup,
    shown?: Shown,
    disassembly?: string | null,
): Page {
    const hash = toHex(codeHash);
    if (!shown) {
        const body = html`<section class="verdict plain">
                <h1>No sources</h1>
                <p>No verifier that is staked here vouches for sources of this code.</p>
            </section>
            ${facts({ 'Code hash': code(hash) })} ${disassemblyOf(disassembly, true)}`;
        return { title: 'No sources', body };
    }
    const { voucher } = shown;
    // Green is kept for the verifier that the operator chose, since anyone can stake and vouch for anything.
    const isOurs = voucher.verifierId === site.verifierId && voucher.standing === 'registered';
    const { title, verdict } = verdictOf(shown, isOurs);
    const linkTo = ({ file, line }: Place) => {
        const place = html`<bdi>${file}</bdi>:${line}`;
        return 'filenames' in shown && shown.filenames.includes(file)
            ? html`<a href="${pathOf(voucher, file)}#L${line}">${place}</a>`
            : place;
    };
    const body = html`${verdict} ${examinationOf(shown.check, linkTo)}
        <h2>Who vouches</h2>
        ${cards(
            vouchers.map((each) => voucherCard(site, each, each === voucher)),
            '',
        )}
        <h2>The code</h2>
        ${facts({
            'Code hash': code(hash),
            Compiler:
                'manifest' in shown &&
                compilerName({ ...shown.manifest, version: shown.manifest.npmVersion ?? shown.manifest.version }),
            'Import aliases':
                'manifest' in shown &&
                shown.manifest.importMappings &&
                code(JSON.stringify(shown.manifest.importMappings)),
            Contract: 'manifest' in shown && shown.contract !== undefined && code(shown.contract),
            'Stated date':
                'manifest' in shown &&
                shown.manifest.verificationDate &&
                moment(shown.manifest.verificationDate / 1000),
            'Check it yourself': code(
                `verifier-registry sources check ${hash} --network ${site.network} --sources ${site.registry}`,
            ),
        })}
        ${'problem' in shown ? html`<p class="notice"><strong>The files cannot be shown.</strong> ${shown.problem}.</p>` : filesOf(shown)}
        ${disassemblyOf(disassembly, false)}`;
    return { title: 'file' in shown && shown.file ? `${shown.file.filename} · ${title}` : title, body };
}

function voucherCard({ network }: SiteFacts, voucher: Voucher, isShown: boolean): Html {
    const { name, verifierId, admin, standing, url } = voucher;
    const who =
        standing === 'registered'
            ? html`<a href="${VERIFIERS_PATH}/${formatKey(verifierId)}">${claim(name)}</a>`
            : claim(name);
    return html`<li aria-current="${String(isShown)}">
        <div class="row">${who} <span class="tag">${STANDINGS[standing]}</span></div>
        ${admin && html`<p class="quiet">Admin ${code(formatWalletAddress(admin, network))}</p>`}
        <p class="quiet">Manifest ${code(url)}</p>
        ${!isShown && html`<p><a href="${pathOf(voucher)}">Show its files</a></p>`}
    </li>`;
}

function filesOf({ voucher, filenames, file }: Opened & { voucher: Voucher }): Content {
    const link = (name: string) => {
        const href = `${pathOf(voucher, name)}#file`;
        return name === file?.filename
            ? html`<li>
                  <a href="${href}" aria-current="page"><bdi>${name}</bdi></a>
              </li>`
            : html`<li>
                  <a href="${href}"><bdi>${name}</bdi></a>
              </li>`;
    };
    return html`<h2>${count(filenames.length, 'file')}</h2>
        <p><a href="/download${pathOf(voucher)}/sources.zip" download>Download all</a></p>
        <ul class="files">
            ${filenames.map(link)}
        </ul>
        ${
            file &&
            html`<h2 id="file"><bdi>${file.filename}</bdi></h2>
                ${highlighted(file.filename, file.content)}`
        }`;
}

function disassemblyOf(text: string | null | undefined, isOpen: boolean): Html {
    const missing =
        text === undefined
            ? 'A hash does not give the code. Look the contract up by its address; a library must also be on the node.'
            : 'This code could not be disassembled just now, or within this site’s limits.';
    return html`<h2 id="disassembly">Disassembly</h2>
        ${
            typeof text === 'string'
                ? html`<details ${isOpen && html`open`}>
                      <summary>The instructions of the deployed code</summary>
                      ${listing(text)}
                  </details>`
                : html`<p>${missing}</p>`
        }`;
}

function pathOf({ codeHash, verifierId }: Pick<Voucher, 'codeHash' | 'verifierId'>, file?: string): string {
    return ['', toHex(codeHash), formatKey(verifierId), ...(file?.split('/').map(encodeURIComponent) ?? [])].join('/');
}
