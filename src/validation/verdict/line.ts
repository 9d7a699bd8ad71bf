// A verdict in words, for every place that shows one.
import { count } from '../../web/words';
import type { Grade } from '../model/comments';
import type { Counts, Verdict } from './verdict';

/** The words "rebuilt" and "got the same code" belong to the first alone. */
export const GRADE_SENTENCES: Record<Grade, string> = {
    rebuilt: 'A recipe rebuilt the contract from the project’s files and got the same code.',
    'key matched':
        'A recipe found the project’s verification key in the code. The code around the key was not checked.',
    'by hand': 'It was checked by hand, by steps that whoever listed it wrote. Those steps may prove little.',
};

interface LeftOut {
    uncounted: Counts;
    gaps: number;
    records: number;
    endorsers: number;
}

export function verdictLine(verdict: Omit<Verdict, 'line'>, { uncounted, gaps, records, endorsers }: LeftOut): string {
    const { status, basis, inherited, elsewhere } = verdict;
    const whose =
        basis === 'trusted'
            ? ' from trusted validators'
            : ', counting everyone because no trusted validators were chosen';
    const clauses = [
        `${status.charAt(0).toUpperCase()}${status.slice(1)}: ${countsInWords(verdict)}${whose}`,
        inherited > 0 && `that includes ${count(inherited, 'failure')} logged on another listing of this contract`,
        uncounted.successes + uncounted.failures > 0 && `${countsInWords(uncounted)} from others not counted`,
        elsewhere > 0 && `${count(elsewhere, 'failure')} of another listing of this address left out`,
        gaps > 0 && `${count(gaps, 'entry', 'entries')} could not be read`,
        records > 0 && `${count(records, 'related record')} could not be read in full`,
        endorsers > 0 && `${count(endorsers, 'record')} on the path of trust could not be read in full`,
    ];
    return `${clauses.filter(Boolean).join('; ')}.`;
}

export function countsInWords({ successes, failures }: Counts): string {
    return `${count(successes, 'success', 'successes')} and ${count(failures, 'failure')}`;
}

export function shareInWords(share: number): string {
    return `${Number((share * 100).toPrecision(2))}%`;
}
