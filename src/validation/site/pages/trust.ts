import { formatKey } from '../../../input/bytes';
import { type Html, html } from '../../../web/html';
import { cards, code } from '../../../web/parts';
import { shareInWords } from '../../verdict/line';
import { MAX_TRUSTED, type Visit } from '../visit';
import { chosenTrust } from './links';
import { validatorCard } from './parts';

/** Whose word the verdicts rest on, and a form to choose others. */
export async function trustSection(visit: Visit, path: string): Promise<Html> {
    const { keys, chosenBy, minShare } = visit.trust;
    const trusted = await Promise.all(
        keys.map(async (key) => {
            const validator = await visit.catalog.reader.validator(key);
            return validator
                ? validatorCard(visit, validator)
                : html`<li>No validator is registered with the key ${code(formatKey(key))}</li>`;
        }),
    );
    return html`<h2>Whose word counts</h2>
        ${
            keys.length > 0 &&
            html`<p>
                Trust starts from these validators, chosen by ${chosenBy === 'server' ? 'this site' : 'your link'}. Each
                passes half of its trust on, split among those whom it endorses. Only validators with more than
                ${shareInWords(minShare)} count, and a project’s owner passes none to those who vouch for the project.
            </p>`
        }
        ${cards(
            trusted,
            'No trusted validators were chosen, so anyone can be counted. One person can register many validators: look at who checked, and not at how many.',
        )}
        <details>
            <summary>Choose for yourself</summary>
            <form action="${path}">
                <label for="trust">Up to ${MAX_TRUSTED} validators with commas between, or “none”</label>
                <input
                    id="trust"
                    name="trust"
                    value="${chosenTrust(visit).trust}"
                    autocapitalize="off"
                    spellcheck="false"
                />
                <label for="min-share">The least trust that counts</label>
                <input
                    id="min-share"
                    name="minShare"
                    value="${chosenTrust(visit).minShare}"
                    placeholder="${shareInWords(minShare)}"
                />
                <button>Apply</button>
            </form>
            <p class="quiet">Give each one’s wallet address, or the key that is on its page.</p>
        </details>`;
}
