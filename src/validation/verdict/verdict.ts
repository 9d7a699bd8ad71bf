import type { Grade } from '../model/comments';

export interface Counts {
    successes: number;
    failures: number;
}

/** A listing's standing. Its counts are of the results that it rests on. */
export interface Verdict extends Counts {
    status: 'validated' | 'disputed' | 'failed' | 'not yet validated';
    /** `everyone`: no validators were trusted, so the status is not one to rely on. */
    basis: 'trusted' | 'everyone';
    /** The status, the counts and what they leave out, in one line of plain words. */
    line: string;
    /** The strongest of the successes. `null` if there is none. */
    grade: Grade | null;
    /** What the latest success of that grade left open, in its validator's words. */
    notChecked: string[];
    /** Whether a recipe began at the circuit's source, or at a compiled circuit or a key. `null` without a recipe's success. */
    startsAt: 'source' | 'binary' | null;
    /** How many of the failures were logged on other listings, and reach this one. */
    inherited: number;
    /** How many of the failures are against the code, and how many of those a recipe found. */
    againstCode: number;
    provenFlaws: number;
    /** Failures of the address's other listings that count there, and do not reach this one. */
    elsewhere: number;
    /** Entries and records that could not be read, and might have changed the status. */
    unreadable: number;
}
