// Which listing speaks for an address. Anyone can add one, so it is never simply the worst or the newest.
import { GRADES } from '../model/comments';
import { codeNamesOf } from '../model/foreign-address';
import type { Deployment } from '../reader/records';
import type { Verdict } from './verdict';

export type Status = Verdict['status'];

export const WORST_FIRST = ['failed', 'disputed', 'validated', 'not yet validated'] as const satisfies Status[];
const BEST_FIRST: Status[] = ['validated', 'disputed', 'failed', 'not yet validated'];

interface Judged {
    deployment: Deployment;
    verdict: Verdict;
}

export function hasFailure(status: Status): boolean {
    return status === 'failed' || status === 'disputed';
}

/**
 * The listings of one address, with the one that speaks for it first: one with a failure against code that is known
 * to have been at the address; or else a validated one; or else one with a failure.
 */
export function speakerFirst<Listing extends Judged>(listings: Listing[]): Listing[] {
    const projectOf = ({ deployment }: Judged) => deployment.project;
    const codeOf = ({ deployment }: Judged) => codeNamesOf(deployment.profile);
    // A stranger can list any hash, and be refuted. Only these show that a hash is the real one. Steps by hand need not
    // check it, so they do not let a project set its own failed listing aside.
    const accused = new Set(listings.filter(({ verdict }) => verdict.againstCode > 0).map(projectOf));
    const showsHash = (listing: Judged) => {
        const { grade, provenFlaws, againstCode } = listing.verdict;
        const isWayOut = grade === 'by hand' && againstCode === 0 && accused.has(projectOf(listing));
        return provenFlaws > 0 || (grade !== null && !isWayOut);
    };
    const real = new Set(listings.filter(showsHash).flatMap(codeOf));
    const rankOf = (listing: Judged) => {
        const { status, againstCode, grade } = listing.verdict;
        const isAgainstRealCode =
            againstCode > 0 && (real.size === 0 || codeOf(listing).some((name) => real.has(name)));
        const place = isAgainstRealCode ? WORST_FIRST.indexOf(status) : WORST_FIRST.length + BEST_FIRST.indexOf(status);
        return place * (GRADES.length + 1) + (grade ? GRADES.indexOf(grade) : GRADES.length);
    };
    const ranks = new Map(listings.map((listing) => [listing, rankOf(listing)]));
    return listings.toSorted((a, b) => (ranks.get(a) as number) - (ranks.get(b) as number) || oldestFirst(a, b));
}

export function worstFirst(a: Judged, b: Judged): number {
    return WORST_FIRST.indexOf(a.verdict.status) - WORST_FIRST.indexOf(b.verdict.status) || oldestFirst(b, a);
}

function oldestFirst({ deployment: a }: Judged, { deployment: b }: Judged): number {
    return a.time - b.time || Number(a.key - b.key);
}
