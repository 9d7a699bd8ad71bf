// Small pieces that several pages share.
import type { Address } from '@ton/core';
import type { RecordKind } from '../../../../wrappers/validation/constants';
import type { Author, DeploymentProfile } from '../../../../wrappers/validation/types';
import { formatAddress } from '../../../input/address';
import { formatKey } from '../../../input/bytes';
import { VERIFIERS_PATH } from '../../../registry/site/paths';
import { type Content, type Html, html } from '../../../web/html';
import { cards, claim, code } from '../../../web/parts';
import { chainName, count } from '../../../web/words';
import { mapBounded } from '../../../input/concurrency';
import type { LogGap } from '../../reader/log';
import { pageOf } from '../../reader/page';
import type { Project, Validator } from '../../reader/records';
import { iconPath, type Sign } from '../icons';
import { type Call, requestedPage, type Visit } from '../visit';
import { historyPath, link, pager, recordPath } from './links';

export const TONES: Record<Sign, string> = {
    validated: 'good',
    'validated in part': 'partial',
    'validated by hand': 'partial',
    disputed: 'mixed',
    failed: 'bad',
    'not yet validated': 'plain',
    'no verdict': 'plain',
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

export function tonAddress({ site }: Call, address: Address): Content {
    return code(formatAddress(address, site.network));
}

/** A verifier is called staked only while the verifier registry lists it. */
export function authorAddress(visit: Visit, author: Author): Html {
    const { address, verifierId } = author;
    if (verifierId === null) {
        return html`Wallet ${tonAddress(visit, address)}`;
    }
    const staked = visit.catalog.isStaked(author);
    const kind = staked
        ? html`<a href="${VERIFIERS_PATH}/${formatKey(verifierId)}">Staked verifier</a>`
        : staked === null
          ? 'Verifier, whose stake could not be checked'
          : 'Former verifier, no longer staked';
    return html`${kind}, run by ${tonAddress(visit, address)}`;
}

export function projectLink(call: Call, { key, profile }: Project): Html {
    return link(call, recordPath('project', key), claim(profile?.title));
}

/** What tells two projects of one title apart. */
export function ownerLine(call: Call, project: Project): Html {
    const { status, host } = call.site.websites.proofOf(project);
    const website =
        status === 'proven'
            ? html`<p>
                  <span class="tag">Website proven</span> <strong>${host}</strong> says that this project is its own.
              </p>`
            : status === 'not proven' &&
              html`<p class="quiet">Website not proven: the site that it names does not confirm this project.</p>`;
    return html`${website}
        <p class="quiet">Owner ${tonAddress(call, project.owner)}</p>`;
}

export function validatorCard(call: Visit, { key, profile, author, address, validations }: Validator): Html {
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
