// What became of each mutant: the record that is kept between runs, and the judgement of a run.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readSource, ROOT } from '../func';

export interface Outcome {
    status: 'killed' | 'timed out' | 'survived' | 'did not compile';
    /** The test file that failed or hung, and the test that failed. */
    file?: string;
    test?: string;
    seconds: number;
}

/** By the mutant's name. */
export type Outcomes = Map<string, Outcome>;

const RECORD = path.join(ROOT, 'build', 'mutation.json');
const EQUIVALENTS = 'tools/mutation/equivalents.json';

export const isKilled = (outcome?: Outcome): boolean => outcome?.status === 'killed' || outcome?.status === 'timed out';

export function loadRecord(): Outcomes {
    const record = existsSync(RECORD) ? (JSON.parse(readFileSync(RECORD, 'utf8')) as Record<string, Outcome>) : {};
    return new Map(Object.entries(record));
}

export function saveRecord(outcomes: Outcomes): void {
    writeFileSync(RECORD, JSON.stringify(Object.fromEntries(outcomes), null, 2));
}

/** The names of the mutants that are listed, with a reason, as equivalent. */
export function loadEquivalents(): string[] {
    const entries = JSON.parse(readSource(EQUIVALENTS)) as { reason?: string; mutants: string[] }[];
    return entries.flatMap(({ reason, mutants }) => (reason ? mutants : []));
}

/** `names` are those of all mutants, also the ones that this run left out. The run passes if it has no problems. */
export function judge(
    outcomes: Outcomes,
    names: string[],
    equivalents: string[],
): { score: string; problems: string[] } {
    const having = (status: Outcome['status']): string[] =>
        [...outcomes].filter(([, outcome]) => outcome.status === status).map(([name]) => name);
    const survivors = having('survived');
    const unlisted = survivors.filter((name) => !equivalents.includes(name));
    const stale = equivalents.filter((name) =>
        outcomes.has(name) ? !survivors.includes(name) : !names.includes(name),
    );
    const killed = [...outcomes.values()].filter(isKilled).length;
    return {
        score:
            `Killed ${killed} of ${killed + survivors.length} mutants (${having('timed out').length} by timeout); ` +
            `${survivors.length - unlisted.length} are listed as equivalent and ${unlisted.length} are not. ` +
            `${having('did not compile').length} more did not compile.`,
        problems: [
            ...unlisted.map((name) => `Survived; add a test, or a reason in ${EQUIVALENTS}: ${name}`),
            ...stale.map((name) => `No such survivor; remove it from ${EQUIVALENTS}: ${name}`),
        ],
    };
}
