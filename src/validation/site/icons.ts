import { type Html, html } from '../../web/html';
import type { Status } from '../verdict/address';
import { isPartial } from '../verdict/line';
import type { Verdict } from '../verdict/verdict';

export type Sign = Status | 'validated in part' | 'validated by hand' | 'no verdict' | 'not listed' | 'loading';

const OPEN_RING = 'M12 2.5a9.5 9.5 0 0 0 0 19M17 4v.01M21 9v.01M21 15v.01M17 20v.01';
const TICK = 'M7.5 12.5l3 3 6-6.5';
const RING = 'M12 2.5a9.5 9.5 0 1 0 0 19 9.5 9.5 0 0 0 0-19z';

/** Each has a shape of its own, so that colour is never all that tells them apart. */
const PATHS: Record<Sign, string> = {
    validated: RING + TICK,
    'validated in part': OPEN_RING + TICK,
    'validated by hand': `M4 20.5h16${TICK}`,
    disputed: 'M12 3 22 20.5H2zM12 10v4.5M12 17.5v.01',
    failed: 'M8 2.5h8L21.5 8v8L16 21.5H8L2.5 16V8zM9 9l6 6M15 9l-6 6',
    'not yet validated': 'M3.5 3.5h17v17h-17zM9.3 9.8a2.7 2.7 0 1 1 4 2.3c-.8.5-1.3 1-1.3 1.9M12 17v.01',
    'no verdict': `${RING}M8 12h8`,
    'not listed': 'M12 2l10 10-10 10L2 12zM8.5 12h7',
    loading: `${RING}M12 7v5l3 2`,
};

/** On a grid of 24 by 24. */
export function iconPath(sign: Sign, colour = 'currentColor'): Html {
    return html`<path
        d="${PATHS[sign]}"
        fill="none"
        stroke="${colour}"
        stroke-width="2"
        stroke-linecap="round"
        stroke-linejoin="round"
    />`;
}

/** With no trusted validators anyone can make the status, so it is not shown as one. */
export function signOf(verdict: Verdict): Sign {
    const { basis, status, grade } = verdict;
    if (basis !== 'trusted') {
        return 'no verdict';
    }
    if (status === 'validated' && grade === 'by hand') {
        return 'validated by hand';
    }
    return isPartial(verdict) ? 'validated in part' : status;
}
