// A verdict in words, for every place that shows one.
import { count } from '../../web/words';
import type { Grade } from '../model/comments';
import type { Counts, Verdict } from './verdict';

/** The words "rebuilt" and "got the same code" belong to the first alone. */
export const GRADE_SENTENCES: Record<Grade, string> = {
    rebuilt: 'A recipe rebuilt the contract from the project’s files and got the same code.',
    'key matched':
        'A recipe matched the code with the project’s verification key. The code around the key was not checked.',
    'by hand': 'It was checked by hand, by steps that whoever listed it wrote. Those steps may prove little.',
};

export const START_SENTENCES = {
    source: 'The evidence starts at the circuit’s source, which people can read.',
    binary: 'The evidence starts at a binary: nothing shows that the key is for any circuit’s source.',
};

interface LeftOut {
    uncounted: Counts;
    gaps: number;
    records: number;
    endorsers: number;
}

export function verdictLine(verdict: Omit<Verdict, 'line'>, { uncounted, gaps, records, endorsers }: LeftOut): string {
    const { status, basis, inherited, elsewhere, notChecked } = verdict;
    const whose =
        basis === 'trusted'
            ? ' from trusted validators'
            : ', counting everyone because no trusted validators were chosen';
    const clauses = [
        `${status.charAt(0).toUpperCase()}${status.slice(1)}${isPartial(verdict) ? ' in part' : ''}: ${countsInWords(verdict)}${whose}`,
        notChecked.length > 0 && `not checked: ${JSON.stringify(notChecked.join('; '))}`,
        inherited > 0 && `that includes ${count(inherited, 'failure')} logged on another listing of this contract`,
        uncounted.successes + uncounted.failures > 0 && `${countsInWords(uncounted)} from others not counted`,
        elsewhere > 0 && `${count(elsewhere, 'failure')} of another listing of this address left out`,
        gaps > 0 && `${count(gaps, 'entry', 'entries')} could not be read`,
        records > 0 && `${count(records, 'related record')} could not be read in full`,
        endorsers > 0 && `${count(endorsers, 'record')} on the path of trust could not be read in full`,
    ];
    return `${clauses.filter(Boolean).join('; ')}.`;
}

export function isPartial({ status, notChecked }: Pick<Verdict, 'status' | 'notChecked'>): boolean {
    return status === 'validated' && notChecked.length > 0;
}

export function countsInWords({ successes, failures }: Counts): string {
    return `${count(successes, 'success', 'successes')} and ${count(failures, 'failure')}`;
}

export function shareInWords(share: number): string {
    return `${Number((share * 100).toPrecision(2))}%`;
}
