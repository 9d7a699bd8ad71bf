// Which readings an honest collector uses. It only decides whether the backends will sign, never what they may.
import { toHex } from '../../input/bytes';
import { printable } from '../../input/printable';
import type { Reading } from '../quorum/reading';
import type { SignerReport } from '../quorum/signer';
import { type FeedRules, isNear, middle } from './feed';

export interface Answer {
    reading: Reading;
    report: SignerReport;
}

/** Gives the readings to use, and writes into each report what became of its own. */
export function choose(answers: Answer[], threshold: number, rules: FeedRules): Reading[] {
    const sorted = inTime(onePerKey(answers), rules).toSorted((a, b) => Number(a.reading.value - b.reading.value));
    const candidates = sorted.map((centre) => around(centre, sorted, rules));
    const isEnough = ({ used }: Candidate) => Number(used.length >= threshold);
    // The more readings a median is near, the more backends will sign it.
    const [best] = candidates.sort(
        (a, b) => isEnough(b) - isEnough(a) || b.near.length - a.near.length || b.used.length - a.used.length,
    );
    for (const answer of sorted) {
        if (best?.used.includes(answer)) {
            tell(answer.report, 'signed', `read ${answer.reading.value}`);
        } else if (best?.near.includes(answer)) {
            tell(answer.report, 'silent', `read ${answer.reading.value}, which was not needed`);
        } else {
            leaveOut(answer, 'too far from the others');
        }
    }
    return best?.used.map(({ reading }) => reading) ?? [];
}

interface Candidate {
    near: Answer[];
    /** The most of those that have the centre as their median. */
    used: Answer[];
}

function around(centre: Answer, sorted: Answer[], rules: FeedRules): Candidate {
    const near = sorted.filter(({ reading }) => isNear(reading.value, centre.reading.value, rules));
    const at = near.indexOf(centre);
    const below = Math.min(at, near.length - 1 - at);
    return { near, used: near.slice(at - below, at + below + 2) };
}

/** Anyone can pass on a member's earlier reading, so of two with one key the later counts. */
function onePerKey(answers: Answer[]): Answer[] {
    const byKey = new Map<string, Answer>();
    for (const answer of answers.toSorted((a, b) => b.reading.time - a.reading.time)) {
        const key = toHex(answer.reading.publicKey);
        const first = byKey.get(key) ?? answer;
        const detail = `gave a reading by ${key}, as ${printable(first.report.name)} did; either may have passed on the other's`;
        tell(answer.report, 'repeated', detail);
        byKey.set(key, first);
    }
    return [...byKey.values()];
}

/**
 * One that is about to go stale would have every backend refuse the whole set. It goes by the readings' own times,
 * since a visitor's clock may be anything.
 */
function inTime(answers: Answer[], rules: FeedRules): Answer[] {
    const centre = middle(answers.map(({ reading }) => reading.time));
    const distanceOf = ({ reading }: Answer) => Math.abs(reading.time - centre);
    const [farthest, ...others] = answers.toSorted((a, b) => distanceOf(b) - distanceOf(a));
    if (!farthest || distanceOf(farthest) <= rules.maxAgeSeconds / 3) {
        return answers;
    }
    leaveOut(farthest, `dated ${distanceOf(farthest)} seconds from the others`);
    return inTime(others, rules);
}

function leaveOut({ reading, report }: Answer, fault: string): void {
    tell(report, 'invalid', `read ${reading.value}, which is left out: ${fault}`);
}

export function tell(report: SignerReport, outcome: SignerReport['outcome'], detail: string): void {
    Object.assign(report, { outcome, detail });
}
