import { fromNano } from '@ton/core';
import type { RecordKind } from '../../../../wrappers/validation/constants';
import { formatKey, toHex } from '../../../input/bytes';
import { type Content, type Html, html } from '../../../web/html';
import { cards, claim, code, facts, moment, quotation } from '../../../web/parts';
import { count } from '../../../web/words';
import type { LogEntry, LogGap, LogItem } from '../../reader/log';
import { requestedHistory, type Visit } from '../visit';
import { deploymentFacts, projectFacts, proofVerifierFacts, validatorFacts } from './facts';
import type { Screen } from './layout';
import { historyPath, link, pager, recordPath } from './links';
import { authorAddress, contractLine, mark, resultMark, tonAddress } from './parts';

const GAPS: Record<LogGap['status'], string> = {
    missing: 'This entry is missing. Its rent ran out, or it was written a moment ago and is still on its way.',
    malformed: 'This entry is damaged and cannot be read.',
    mismatch: 'This entry does not match the hash that comes after it, so it is not shown.',
};

const POINTERS: Record<RecordKind, string> = {
    root: 'Wrote to the registry',
    project: 'Created a project',
    deployment: 'Listed a deployment',
    validator: 'Registered as a validator',
};

export async function historyPage(visit: Visit): Promise<Screen> {
    const history = await requestedHistory(visit);
    const { kind, key } = history;
    const subject = kind === 'root' ? 'the registry' : link(visit, recordPath(kind, key), `a ${kind}`);
    const body = html`<h1>History of ${subject}</h1>
        <p class="quiet">Record on TON ${tonAddress(visit, history.address)}</p>
        <p>
            ${count(history.count, 'entry', 'entries')}, oldest first. Nothing is edited or deleted: a change is a new
            entry, which holds the hash of the one before.
        </p>
        ${cards(
            history.items.map((item) => entryCard(visit, kind, item)),
            'There are no entries here.',
        )}
        ${pager(visit, history)}`;
    return { title: 'History', body };
}

function entryCard(visit: Visit, kind: RecordKind, item: LogItem): Html {
    if (item.status !== 'ok') {
        return html`<li>
            <div class="row"><span class="tag">${item.index}</span> ${mark('disputed', 'Gap')}</div>
            <p>${GAPS[item.status]}</p>
        </li>`;
    }
    const [deed, details] = describe(visit, kind, item.change);
    return html`<li>
        <div class="row">
            <span class="tag">${item.index}</span> <strong>${deed}</strong>
            <span class="quiet">${moment(item.time)}</span>
        </div>
        ${details}
        <p class="quiet">${authorAddress(visit, item.author)}</p>
        <p class="quiet">Hash ${code(toHex(item.hash))}</p>
    </li>`;
}

function describe(visit: Visit, log: RecordKind, change: LogEntry['change']): [deed: string, details?: Content] {
    const keyLink = (kind: RecordKind, key: bigint) => link(visit, recordPath(kind, key), code(formatKey(key)));
    switch (change.kind) {
        case 'createProject':
        case 'describeProject': {
            const { title, description } = change.profile;
            const rows = { Title: claim(title), Description: quotation(description), ...projectFacts(change.profile) };
            return [change.kind === 'createProject' ? 'Created the project' : 'Described it anew', facts(rows)];
        }
        case 'describeProofVerifier':
            return [
                `Described proof verifier ${change.number}`,
                facts({ Name: claim(change.profile.name), ...proofVerifierFacts(change.profile) }),
            ];
        case 'addDeployment':
            return [
                'Listed the deployment',
                facts({ Contract: contractLine(change.profile), ...deploymentFacts(change.profile) }),
            ];
        case 'offerOwnership':
            return ['Offered ownership', facts({ To: tonAddress(visit, change.heir) })];
        case 'acceptOwnership':
            return ['Became the owner'];
        case 'registerValidator':
        case 'describeValidator': {
            const { name, about } = change.profile;
            const rows = { Name: claim(name), About: quotation(about), ...validatorFacts(change.profile) };
            return [change.kind === 'registerValidator' ? 'Registered' : 'Described itself anew', facts(rows)];
        }
        case 'endorse':
            return [
                change.endorsed ? 'Endorsed a validator' : 'Withdrew an endorsement',
                html`<p>${keyLink('validator', change.validator)}</p>`,
            ];
        case 'validate':
            return [
                'Logged a result',
                html`<p>${resultMark(change.success)}</p>
                    ${quotation(change.comment)}`,
            ];
        case 'fundBounty': {
            const { reward, places, deadline, eligible } = change.terms;
            const rows = {
                Reward: `${fromNano(reward)} TON, for ${count(places, 'place')}`,
                Until: moment(deadline),
                'Open to': eligible.map((key) => html`<div>${keyLink('validator', key)}</div>`),
            };
            return ['Funded a bounty', facts(rows)];
        }
        case 'pointer': {
            const { recordKind, recordKey, index } = change;
            const entry = link(visit, historyPath(recordKind, recordKey), `entry ${index}`, { from: `${index}` });
            return [
                log === 'validator' ? 'Logged a result' : POINTERS[recordKind],
                html`<p>See ${entry} of the ${recordKind} ${keyLink(recordKind, recordKey)}</p>`,
            ];
        }
    }
}
