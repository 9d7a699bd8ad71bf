import { badgeSvg } from '../../web/badge';
import { count, roughly } from '../../web/words';
import { hasFailure } from '../verdict/address';
import { countsInWords, isPartial } from '../verdict/line';
import type { Verdict } from '../verdict/verdict';
import { iconPath, type Sign, signOf } from './icons';
import type { AddressStanding } from './standing';
import type { Visit } from './visit';

const COLOURS: Record<Sign, string> = {
    validated: '#17753a',
    'validated in part': '#14568f',
    'validated by hand': '#14568f',
    disputed: '#8a5a00',
    failed: '#b3261e',
    'not yet validated': '#57606a',
    'no verdict': '#57606a',
    'not listed': '#57606a',
    loading: '#57606a',
};
const LABEL = 'proof verifier';

/** Of an address, or with `own` of one of its listings. It carries every caveat that the page would. */
export function standingBadge(visit: Visit, standing?: AddressStanding, own?: Verdict): string {
    const { freshness, catalog } = visit;
    const verdict = own ?? standing?.speaker.verdict;
    const caveats = [
        ...(standing && verdict ? caveatsOf(visit, standing, verdict) : []),
        catalog.unreadable > 0 && 'registry incomplete',
        freshness.stale && `${roughly(freshness.ageSeconds)} old`,
    ];
    return badge(verdict ? signOf(verdict) : 'not listed', caveats.filter(Boolean).join(', '));
}

function caveatsOf(
    { trust }: Visit,
    { listings, gaps, uncountedFailures }: AddressStanding,
    verdict: Verdict,
): (string | false | null)[] {
    const { status, basis, grade, elsewhere, unreadable } = verdict;
    const lost = Math.max(gaps, unreadable) > 0 && count(Math.max(gaps, unreadable), 'gap');
    if (basis === 'everyone') {
        return [countsInWords(verdict), 'no trusted validators', lost];
    }
    const alike = listings.filter((each) => each.verdict.status === status).length;
    return [
        status === 'validated' && grade,
        isPartial(verdict) && 'in part',
        status === 'validated' && verdict.startsAt === 'source' && 'from source',
        listings.length > 1 && `${alike} of ${listings.length} listings`,
        trust.chosenBy === 'request' && 'custom trust',
        !hasFailure(status) && elsewhere > 0 && `${count(elsewhere, 'failure')} on other listings`,
        !hasFailure(status) && uncountedFailures > 0 && `${count(uncountedFailures, 'failure')} not counted`,
        lost,
    ];
}

/** It holds no text from the chain. */
export function badge(sign: Sign, caveats = ''): string {
    // The caveats have the rest of such a sign.
    const word = sign.replace(/^validated .*/, 'validated');
    const message = caveats ? `${word} (${caveats})` : word;
    return badgeSvg({ label: LABEL, message, colour: COLOURS[sign], icon: iconPath(sign, '#fff') });
}
