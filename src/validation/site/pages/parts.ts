// Small pieces that several pages share.
import type { Address } from '@ton/core';
import type { RecordKind } from '../../../../wrappers/validation/constants';
import type { Author, DeploymentProfile } from '../../../../wrappers/validation/types';
import { formatAddress } from '../../../input/address';
import { type Content, type Html, html } from '../../../web/html';
import { chainName, count } from '../../../web/words';
import { mapBounded } from '../../reader/concurrency';
import type { LogGap } from '../../reader/log';
import { pageOf } from '../../reader/page';
import type { Project, Validator } from '../../reader/records';
import { iconPath, type Sign } from '../icons';
import { type Call, requestedPage } from '../visit';
import { historyPath, link, pager, recordPath } from './links';

export const TONES: Record<Sign, string> = {
    validated: 'good',
    disputed: 'mixed',
    failed: 'bad',
    'not yet validated': 'plain',
    'not listed': 'plain',
    loading: 'plain',
};

export function icon(sign: Sign): Html {
    return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">${iconPath(sign)}</svg>`;
}

export function capitalised(words: string): string {
    return words.charAt(0).toUpperCase() + words.slice(1);
}

export function mark(sign: Sign, words = capitalised(sign), tone = TONES[sign]): Html {
    return html`<span class="mark ${tone}">${icon(sign)}${words}</span>`;
}

export function resultMark(success: boolean, counts = true): Html {
    const tone = counts ? undefined : 'plain';
    return success ? mark('validated', 'Success', tone) : mark('failed', 'Failure', tone);
}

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

export function tonAddress({ site }: Call, address: Address): Content {
    return code(formatAddress(address, site.network));
}

export function authorAddress(call: Call, { address, verifierId }: Author): Html {
    return html`${verifierId === null ? 'Wallet' : 'Staked verifier, run by'} ${tonAddress(call, address)}`;
}

export function projectLink(call: Call, { key, profile }: Project): Html {
    return link(call, recordPath('project', key), claim(profile?.title));
}

export function ownerLine(call: Call, { owner }: Project): Html {
    return html`<p class="quiet">Owner ${tonAddress(call, owner)}</p>`;
}

export function validatorCard(call: Call, { key, profile, author, address, validations }: Validator): Html {
    return html`<li>
        <div class="row">
            ${link(call, recordPath('validator', key), claim(profile?.name))}
            <span class="quiet">${count(validations.length, 'check')}</span>
        </div>
        <p class="quiet">${author ? authorAddress(call, author) : html`Record ${tonAddress(call, address)}`}</p>
    </li>`;
}

/** An unknown id is quoted, so that a chain listed as `Ethereum` does not pass for it. */
export function contractLine({ chain, address }: DeploymentProfile): Html {
    const name = chainName(chain);
    return html`${code(address)} on
    ${name ? html`<strong>${name}</strong> (${chain})` : html`the chain with the id “<bdi>${chain}</bdi>”`}`;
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

/** The page of `all` that the call asks for. */
export async function pagedCards<Item>(
    call: Call,
    all: Item[],
    card: (item: Item) => Html | Promise<Html>,
    ifNone: string,
): Promise<Html> {
    const page = pageOf(all, requestedPage(call));
    const items = await mapBounded(page.items, 1, async (item) => card(item));
    return html`${cards(items, all.length > 0 ? 'There are no more.' : ifNone)}${pager(call, page)}`;
}

export function gapsNotice(call: Call, kind: RecordKind, key: bigint, gaps: LogGap[]): Content {
    return (
        gaps.length > 0 &&
        html`<p class="notice">
            ${count(gaps.length, 'entry', 'entries')} in this ${kind}’s ${link(call, historyPath(kind, key), 'history')}
            could not be read, so what is shown may be incomplete or out of date.
        </p>`
    );
}
