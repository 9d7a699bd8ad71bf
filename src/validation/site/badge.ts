import { badgeSvg } from '../../web/badge';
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
    return badgeSvg({ label: LABEL, message, colour: COLOURS[sign], icon: iconPath(sign, '#fff') });
}
