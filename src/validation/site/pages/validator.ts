import { formatKey } from '../../../input/bytes';
import { type Content, type Html, html } from '../../../web/html';
import { cards, claim, code, facts, moment, quotation } from '../../../web/parts';
import { count } from '../../../web/words';
import type { Validator } from '../../reader/records';
import { shareInWords } from '../../verdict/line';
import { requested, type Visit } from '../visit';
import { validatorFacts } from './facts';
import type { Screen } from './layout';
import { historyPath, link, recordPath } from './links';
import { authorAddress, contractLine, gapsNotice, pagedCards, resultMark, tonAddress, validatorCard } from './parts';

/** Any number of strangers can endorse a validator. */
const MAX_SHOWN = 20;

export async function validatorsPage(visit: Visit): Promise<Screen> {
    const { validators } = visit.catalog;
    const body = html`<h1>Validators</h1>
        <p>They check proof verifiers and report what they find. Anyone can register under any name.</p>
        ${await pagedCards(visit, validators, (each) => validatorCard(visit, each), 'There are none yet.')}`;
    return { title: 'Validators', body };
}

export async function validatorPage(visit: Visit): Promise<Screen> {
    const { reader, validators } = visit.catalog;
    const validator = await requested(visit, 'validator');
    const { key, address, author, profile, validations } = validator;
    const shares = await reader.shares(visit.standings.options);
    const endorsed = new Set(validator.endorses);
    const list = (heading: string, belongs: (other: Validator) => boolean) => {
        const all = validators.filter(belongs).sort((a, b) => (shares.get(b.key) ?? 0) - (shares.get(a.key) ?? 0));
        return html`<h2>${heading}</h2>
            ${cards(
                all.slice(0, MAX_SHOWN).map((each) => validatorCard(visit, each)),
                'Nobody.',
            )}
            ${all.length > MAX_SHOWN && html`<p>And ${count(all.length - MAX_SHOWN, 'other')}.</p>`}`;
    };
    const body = html`${gapsNotice(visit, 'validator', key, validator.gaps)}
        <p class="quiet">A validator that calls itself</p>
        <h1>${claim(profile?.name)}</h1>
        ${author && html`<p class="quiet">${authorAddress(visit, author)}</p>`} ${quotation(profile?.about ?? '')}
        ${facts({
            Trust: trustInWords(visit, key, shares.get(key)),
            ...validatorFacts(profile),
            'Verifier id': typeof author?.verifierId === 'bigint' && code(formatKey(author.verifierId)),
            Key: code(formatKey(key)),
            'Record on TON': tonAddress(visit, address),
        })}
        <p>
            ${link(visit, '/', 'Browse with trust starting from this validator', { trust: formatKey(key) })} ·
            ${link(visit, historyPath('validator', key), 'Full history')}
        </p>
        <h2>What it checked</h2>
        ${await pagedCards(visit, validations.toReversed(), (each) => validationCard(visit, each), 'Nothing yet.')}
        ${list('Endorsed by', ({ endorses }) => endorses.includes(key))}
        ${list('It endorses', (other) => endorsed.has(other.key))}`;
    return { title: 'Validator', body };
}

function trustInWords({ trust }: Visit, key: bigint, share: number | undefined): string {
    if (trust.keys.length === 0) {
        return 'No trusted validators were chosen, so it is counted like anyone else.';
    }
    if (!share) {
        return 'Not trusted: too little trust reaches it from the trusted validators, so its new results are not counted.';
    }
    return trust.keys.includes(key)
        ? 'Trust starts from it.'
        : `Endorsements give it ${shareInWords(share)} of a trusted validator’s trust.`;
}

async function validationCard(visit: Visit, place: Validator['validations'][number]): Promise<Html> {
    const { reader } = visit.catalog;
    const deployment = await reader.deployment(place.deployment);
    const [entry] =
        (await reader.history('deployment', place.deployment, { from: place.index, limit: 1 }))?.items ?? [];
    if (!deployment || entry?.status !== 'ok' || entry.change.kind !== 'validate') {
        return html`<li>A result of ${moment(place.time)} could not be read.</li>`;
    }
    const owners = (await reader.project(deployment.project))?.owners ?? [];
    const ownerTag: Content =
        entry.change.success &&
        owners.some((owner) => owner.equals(entry.author.address)) &&
        html`<span class="tag">Its own project: not counted</span>`;
    return html`<li>
        <div class="row">${resultMark(entry.change.success, visit.trust.keys.length > 0)} ${ownerTag}</div>
        <p>${contractLine(deployment.profile)}</p>
        ${quotation(entry.change.comment)}
        <p class="quiet">
            ${moment(entry.time)} · ${link(visit, recordPath('deployment', deployment.key), 'See the verdict')}
        </p>
    </li>`;
}
