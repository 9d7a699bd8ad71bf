// The one function that gives a listing's standing. It reads nothing. The rules are in docs/validation/verdicts.md.
import type { Address } from '@ton/core';
import { type Against, againstOf, gradeOf, GRADES, IS_CLONE, isProvenFlaw, notCheckedIn } from '../model/comments';
import { isOnEvm } from '../model/foreign-address';
import type { Recipe } from '../model/recipe';
import type { Result } from '../reader/records';
import { verdictLine } from './line';
import type { Trust } from './trust';
import type { Counts, Verdict } from './verdict';

export interface ListingFacts {
    key: bigint;
    project: bigint;
    /** From `placeOf` and `codeNamesOf`. `null` if the listing's description is lost. */
    contract: { place: string; code: string[] } | null;
    recipe: Recipe | null;
    /** Everyone who owns its project, or ever has. */
    owners: Address[];
    /** Each validator's latest. */
    results: Result[];
    gaps: number;
}

export interface Evidence {
    listing: ListingFacts;
    /** The other listings of its address, and any whose address is lost. Those with no failure and no gap may be left out. */
    others: ListingFacts[];
    /** `null` if no validators are trusted. Everyone then counts. */
    trust: Trust | null;
    /** How many records are lost or have gaps: among those that lead to other listings, and on the path of trust. */
    lost: { records: number; endorsers: number };
}

/** A failure that a verdict rests on. */
export interface CountedFailure extends Result {
    /** The key of the listing that it was logged on. */
    deployment: bigint;
    against: Against;
}

export interface Standing {
    verdict: Verdict;
    /** Oldest first, so that later ones push none out of sight. */
    failures: CountedFailure[];
    /** Whether one of the listing's own results counts. */
    counts(result: Result): boolean;
}

export function judge({ listing, others, trust, lost }: Evidence): Standing {
    // An owner whose listing has failed must not list again from a new wallet, and vouch from its known one.
    const hasFailed = ({ results }: ListingFacts) =>
        results.some((each) => !each.success && failureCounts(each, trust));
    const failedCopies = others.filter((other) => isSameContract(other, listing, trust) && hasFailed(other));
    const owners = [listing, ...failedCopies].flatMap((each) => each.owners);
    const vouchers = trust?.now(owners);
    const vouches = ({ validator, author }: Result) =>
        (vouchers?.has(validator) ?? true) && !owners.some((owner) => owner.equals(author.address));
    const counts = (result: Result) => (result.success ? vouches(result) : failureCounts(result, trust));
    const failuresOf = ({ key, results }: ListingFacts): CountedFailure[] =>
        results
            .filter((result) => !result.success && counts(result))
            .map((result) => ({ ...result, deployment: key, against: againstOf(result.comment) }));

    const successes = listing.results.filter((result) => result.success && counts(result));
    const own = failuresOf(listing);
    const failures = [...own];
    let [isOfProject, elsewhere, lostRecords] = [own.length > 0, 0, lost.records];
    for (const other of others) {
        const found = failuresOf(other);
        const reaching = found.filter((failure) => reaches(failure, other, listing, trust));
        failures.push(...reaching);
        isOfProject ||= reaching.length > 0 && other.project === listing.project && other.contract !== null;
        elsewhere += other.contract ? found.length - reaching.length : 0;
        const mayHideOne = other.contract ? other.gaps > 0 && isSameContract(other, listing, trust) : found.length > 0;
        lostRecords += Number(mayHideOne);
    }

    const againstCode = failures.filter(({ against }) => against === 'code');
    const verdict = {
        status: statusOf(successes.length, failures.length, isOfProject),
        successes: successes.length,
        failures: failures.length,
        basis: trust ? ('trusted' as const) : ('everyone' as const),
        ...footingOf(successes, listing.recipe),
        inherited: failures.length - own.length,
        againstCode: againstCode.length,
        provenFlaws: againstCode.filter(({ comment }) => isProvenFlaw(comment)).length,
        elsewhere,
        unreadable: listing.gaps + lostRecords + lost.endorsers,
    };
    const all = countResults(listing.results);
    const uncounted = {
        successes: all.successes - successes.length,
        failures: listing.results.filter(({ success }) => !success).length - own.length,
    };
    const line = verdictLine(verdict, {
        uncounted,
        gaps: listing.gaps,
        records: lostRecords,
        endorsers: lost.endorsers,
    });
    return {
        verdict: { ...verdict, line },
        failures: failures.sort((a, b) => a.time - b.time || a.index - b.index),
        counts,
    };
}

/** Of everyone but the project's owners. */
export function countResults(results: Result[]): Counts {
    const counted = results.filter(({ byOwner }) => !byOwner);
    const successes = counted.filter(({ success }) => success).length;
    return { successes, failures: counted.length - successes };
}

/** Whoever owns the project, and whatever has become of the endorsements since. */
function failureCounts({ validator, time }: Result, trust: Trust | null): boolean {
    return !trust || time <= (trust.countsUntil.get(validator) ?? -Infinity);
}

function reaches(failure: CountedFailure, from: ListingFacts, to: ListingFacts, trust: Trust | null): boolean {
    // A listing whose description is lost may be of any of its project's contracts.
    if (from.contract ? !isSameContract(from, to, trust) : from.project !== to.project) {
        return false;
    }
    // Whoever refuted a project's listing can accept its corrected one.
    const hasMovedOn = () =>
        to.results.some(({ validator, time }) => validator === failure.validator && time > failure.time);
    return failure.against === 'code' || (from.project === to.project && !hasMovedOn());
}

function isSameContract(a: ListingFacts, b: ListingFacts, trust: Trust | null): boolean {
    if (a.contract === null || a.contract.place !== b.contract?.place) {
        return false;
    }
    const [first, second] = [a, b].map(({ recipe }) =>
        recipe && 'implementation' in recipe ? recipe.implementation?.toLowerCase() : undefined,
    );
    // An EVM address has two hashes if it passes its calls on, and a flaw that a recipe found is under one of its own.
    const showsOtherHash = ({ results }: ListingFacts) =>
        results.some(
            (each) =>
                failureCounts(each, trust) &&
                (each.success ? each.comment.includes(IS_CLONE) : isProvenFlaw(each.comment)),
        );
    const isAlias = () =>
        first && second ? first === second : Boolean(first ?? second) || [a, b].some(showsOtherHash);
    return a.contract.code.some((name) => b.contract?.code.includes(name)) || (isOnEvm(a.contract.place) && isAlias());
}

/** What the successes rest on. */
function footingOf(successes: Result[], recipe: Recipe | null): Pick<Verdict, 'grade' | 'notChecked' | 'startsAt'> {
    const isOf = (grade: string) => (each: Result) => gradeOf(each.comment, recipe?.kind ?? null) === grade;
    const grade = GRADES.find((each) => successes.some(isOf(each))) ?? null;
    const latest = successes
        .filter(isOf(grade ?? ''))
        .toSorted((a, b) => a.index - b.index)
        .at(-1);
    if (!recipe || !latest || grade === 'by hand') {
        return { grade, notChecked: [], startsAt: null };
    }
    return { grade, notChecked: notCheckedIn(latest.comment), startsAt: 'circom' in recipe ? 'source' : 'binary' };
}

/** Another project's failure can only dispute, or else anyone could add a listing that had failed from the start. */
function statusOf(successes: number, failures: number, isOfProject: boolean): Verdict['status'] {
    if (failures > 0) {
        return successes === 0 && isOfProject ? 'failed' : 'disputed';
    }
    return successes > 0 ? 'validated' : 'not yet validated';
}
