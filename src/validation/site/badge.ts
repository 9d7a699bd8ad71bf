import { html } from '../../web/html';
import { count, roughly } from '../../web/words';
import type { Verdict } from '../reader/verdict';
import { iconPath, type Sign } from './icons';
import { hasFailure, type Standing, type Status, statusToShow } from './standing';
import type { Visit } from './visit';

const COLOURS: Record<Sign, string> = {
    validated: '#17753a',
    disputed: '#8a5a00',
    failed: '#b3261e',
    'not yet validated': '#57606a',
    'not listed': '#57606a',
    loading: '#57606a',
};
const LABEL = 'proof verifier';
const ICON_WIDTH = 17;
const PADDING = 7;

/** Of a contract, or with `own` of one of its listings. It carries every caveat that the page would. */
export function standingBadge(visit: Visit, standing?: Standing, own?: Verdict): string {
    const { trust, freshness, catalog } = visit;
    const status = standing && (own ? statusToShow(own, standing) : standing.status);
    const caveats = [
        status && standing.listings.length > 1 && share(standing, status),
        status && trust.keys.length === 0 && 'anyone counted',
        status && trust.keys.length > 0 && trust.chosenBy === 'request' && 'custom trust',
        status &&
            !hasFailure(status) &&
            standing.uncountedFailures > 0 &&
            `${count(standing.uncountedFailures, 'failure')} not counted`,
        standing && standing.gaps > 0 && count(standing.gaps, 'gap'),
        catalog.unreadable > 0 && 'registry incomplete',
        freshness.stale && `${roughly(freshness.ageSeconds)} old`,
    ];
    return badge(status ?? 'not listed', caveats.filter(Boolean).join(', '));
}

function share({ listings }: Standing, status: Status): string {
    return `${listings.filter(({ verdict }) => verdict.status === status).length} of ${listings.length} listings`;
}

/** It holds no text from the chain. */
export function badge(sign: Sign, caveats = ''): string {
    const message = caveats ? `${sign} (${caveats})` : sign;
    const left = widthOf(LABEL) + 2 * PADDING;
    const width = left + ICON_WIDTH + widthOf(message) + 2 * PADDING;
    const text = (x: number, words: string) =>
        html`<text x="${x}" y="14" textLength="${widthOf(words)}" lengthAdjust="spacingAndGlyphs">${words}</text>`;
    return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="20" role="img">
        <title>${LABEL}: ${message}</title>
        <rect width="${width}" height="20" rx="3" fill="${COLOURS[sign]}" />
        <path d="M3 0H${left}V20H3a3 3 0 0 1-3-3V3a3 3 0 0 1 3-3z" fill="#30363d" />
        <g transform="translate(${left + PADDING - 1} 3) scale(.58)">${iconPath(sign, '#fff')}</g>
        <g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
            ${text(PADDING, LABEL)}${text(left + PADDING + ICON_WIDTH, message)}
        </g>
    </svg>`.source;
}

/** An estimate. `textLength` fits the words to it in whatever font the viewer has. */
function widthOf(text: string): number {
    return Math.round([...text].reduce((sum, character) => sum + (/[ filrt(),]/.test(character) ? 4 : 6.8), 0));
}
