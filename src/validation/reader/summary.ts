import type { ProofVerifierProfile } from '../../../wrappers/validation/types';
import { type Against, againstOf, type Grade, gradeOf } from '../model/comments';
import { isAt } from '../model/foreign-address';
import { type CountedFailure, countResults, type Standing } from '../verdict/judge';
import type { Counts, Verdict } from '../verdict/verdict';
import { bountiesIn, type Bounty } from './bounties';
import { factsOf, Inquiry, inquiryOf } from './inquiry';
import { gapsOf, type LogGap } from './log';
import { type Page, pageOf, type PageOptions } from './page';
import { type Deployment, deploymentOf, type Project, proofVerifierOf, type Result } from './records';
import { View } from './view';

export interface ScoredResult extends Result {
    /** The name that the validator gives itself, which is only a claim. */
    name: string | null;
    /** How many deployments it has validated. */
    validations: number;
    /** Its EigenTrust score, from 0 to 1. `null` if no trusted validators were given. */
    score: number | null;
    /** Its share of a trusted validator's trust today, or 0 if that is too small to count. `null` as for `score`. */
    share: number | null;
    /** Whether the verdict rests on it. */
    counted: boolean;
    /** Of a success, and `null` for a failure. */
    grade: Grade | null;
    /** Of a failure, and `null` for a success. */
    against: Against | null;
    /** Whether its author is a staked verifier now. `null` for a wallet, or if the verifier registry cannot be read. */
    staked: boolean | null;
}

/** The counts are of everyone but the project's owners. The verdict's are of those that it rests on. */
export interface DeploymentSummary extends Counts {
    key: bigint;
    /** `null` if its first entry is a gap. */
    deployment: Deployment | null;
    project: Project | null;
    /** As it was described when the deployment was added, whatever the project says now. `null` if lost in a gap. */
    proofVerifier: ProofVerifierProfile | null;
    verdict: Verdict;
    /** The failures that the verdict rests on, whichever listing they were logged on. The oldest 50. */
    countedFailures: (CountedFailure & { name: string | null })[];
    /** The project's other listings of the same chain and address, newest first. Listing again sheds no failure. */
    otherListings: { key: bigint; time: number; verdict: Verdict }[];
    /** Newest first. */
    results: Page<ScoredResult>;
    bounties: Bounty[];
    gaps: LogGap[];
}

const MAX_FAILURES_GIVEN = 50;

/** A standing is of one view and one choice of trust, so a snapshot works each result out once. */
const scoredResults = new WeakMap<Standing, Map<Result, ScoredResult>>();

export async function summaryOf(
    view: View,
    key: bigint,
    { trusted, minShare, page }: { trusted: readonly bigint[]; minShare: number; page: Required<PageOptions> },
): Promise<DeploymentSummary | null> {
    const inquiry = inquiryOf(view, trusted, minShare);
    const [log, facts, standing] = [
        await view.log('deployment', key),
        await factsOf(view, key),
        await inquiry.standing(key),
    ];
    if (!log || !facts || !standing) {
        return null;
    }
    const { trust } = await inquiry.web();
    const validatorOf = (each: bigint) =>
        !trust || trust.countsUntil.has(each) ? view.validator(each) : view.rememberedValidator(each);
    const scores = await view.scores(trusted, validatorOf);
    const shares = trust?.now();
    const { items, next } = pageOf(facts.results, page);
    const score = async (result: Result): Promise<ScoredResult> => {
        const { validator, success, comment, author } = result;
        const { profile, validations = [] } = (await validatorOf(validator)) ?? {};
        return {
            ...result,
            name: profile?.name ?? null,
            validations: validations.length,
            score: scores && (scores.get(validator) ?? 0),
            share: shares ? (shares.get(validator) ?? 0) : null,
            counted: standing.counts(result),
            grade: success ? gradeOf(comment, facts.recipe?.kind ?? null) : null,
            against: success ? null : againstOf(comment),
            staked: author.verifierId === null ? null : await view.isStaked(author),
        };
    };
    const known = scoredResults.get(standing) ?? new Map<Result, ScoredResult>();
    scoredResults.set(standing, known);
    await view.map(
        items.filter((result) => !known.has(result)),
        async (result) => known.set(result, await score(result)),
    );
    const scored = items.map((result) => known.get(result) as ScoredResult);
    const deployment = deploymentOf(log);
    const projectLog = await view.log('project', facts.project);
    return {
        key,
        deployment,
        project: await view.project(facts.project),
        proofVerifier: deployment && projectLog && proofVerifierOf(projectLog, deployment),
        verdict: standing.verdict,
        countedFailures: await view.map(standing.failures.slice(0, MAX_FAILURES_GIVEN), async (failure) => ({
            ...failure,
            name: (await validatorOf(failure.validator))?.profile?.name ?? null,
        })),
        otherListings: deployment ? await otherListingsOf(view, inquiry, deployment) : [],
        ...countResults(facts.results),
        results: { items: scored, next },
        bounties: await bountiesIn(view, log),
        gaps: gapsOf(log.items),
    };
}

async function otherListingsOf(view: View, inquiry: Inquiry, deployment: Deployment) {
    const project = await view.project(deployment.project);
    const listings = await view.deploymentsAmong(project?.deployments ?? [], isAt(deployment.profile));
    const others = listings.filter(({ key }) => key !== deployment.key);
    return view.map(others, async ({ key, time }) => ({
        key,
        time,
        verdict: ((await inquiry.standing(key)) as Standing).verdict,
    }));
}
