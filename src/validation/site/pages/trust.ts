import { formatKey } from '../../../input/bytes';
import { type Html, html } from '../../../web/html';
import { MAX_TRUSTED, type Visit } from '../visit';
import { chosenTrust } from './links';
import { cards, code, validatorCard } from './parts';

/** Whose word the verdicts rest on, and a form to choose others. */
export async function trustSection(visit: Visit, path: string): Promise<Html> {
    const { keys, chosenBy } = visit.trust;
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
                Trust starts from these validators, chosen by ${chosenBy === 'server' ? 'this site' : 'your link'}. It
                passes on to those whom they endorse, and from them onwards. Nobody else is counted.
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
                <input id="trust" name="trust" value="${chosenTrust(visit)}" autocapitalize="off" spellcheck="false" />
                <button>Apply</button>
            </form>
            <p class="quiet">Give each one’s wallet address, or the key that is on its page.</p>
        </details>`;
}

/** A share of all trust, as a percentage. */
export function scoreInWords(score: number): string {
    return score < 0.01 ? 'under 1%' : `${Math.round(score * 100)}%`;
}
