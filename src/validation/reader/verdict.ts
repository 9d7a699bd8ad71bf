import type { Result } from './records';

export interface Counts {
    successes: number;
    failures: number;
}

export interface Verdict extends Counts {
    status: 'validated' | 'disputed' | 'failed' | 'not yet validated';
    /** `trusted`: the counts are of validators with a score above 0. `everyone`: no trusted set was given. */
    basis: 'trusted' | 'everyone';
    /** The status, the counts and what they leave out, in one line of plain words. */
    line: string;
}

/** Results by the project's owner are never counted. */
export function countResults(results: Result[]): Counts {
    const counted = results.filter(({ byOwner }) => !byOwner);
    const successes = counted.filter(({ success }) => success).length;
    return { successes, failures: counted.length - successes };
}

/** One failure that counts is enough to dispute any number of successes. */
export function verdictOf(results: Result[], scores: Map<bigint, number> | null, gaps: number): Verdict {
    const all = countResults(results);
    const { successes, failures } = scores
        ? countResults(results.filter(({ validator }) => (scores.get(validator) ?? 0) > 0))
        : all;
    const statusIfNoSuccess = failures > 0 ? 'failed' : 'not yet validated';
    const status = successes === 0 ? statusIfNoSuccess : failures > 0 ? 'disputed' : 'validated';

    const others = { successes: all.successes - successes, failures: all.failures - failures };
    const parts = [
        `${status.charAt(0).toUpperCase()}${status.slice(1)}: ${inWords({ successes, failures })}`,
        scores ? ' from trusted validators' : ', counting everyone because no trusted validators were chosen',
        others.successes + others.failures > 0 ? `; ${inWords(others)} from others not counted` : '',
        gaps > 0 ? `; ${plural(gaps, 'entry', 'entries')} could not be read` : '',
    ];
    return { status, successes, failures, basis: scores ? 'trusted' : 'everyone', line: `${parts.join('')}.` };
}

function inWords({ successes, failures }: Counts): string {
    return `${plural(successes, 'success', 'successes')} and ${plural(failures, 'failure', 'failures')}`;
}

function plural(count: number, one: string, many: string): string {
    return `${count} ${count === 1 ? one : many}`;
}
