// The reader's records as lines for a terminal.
import type { RecordKind } from '../../../wrappers/validation/constants';
import { formatTon } from '../../chain/outcome/outcome';
import { formatAddress, formatWalletAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import { fieldLines } from '../../terminal/output';
import { readInstructions } from '../model/instructions';
import { formatClaim, formatPlace, formatTime, quote, resultLine } from '../model/wording';
import type { Place } from '../operations/names';
import type { Bounty } from '../reader/bounties';
import type { LogGap } from '../reader/log';
import type { Deployment } from '../reader/records';
import type { DeploymentSummary } from '../reader/summary';
import { GRADE_SENTENCES, START_SENTENCES } from '../verdict/line';
import type { Verdict } from '../verdict/verdict';

export function recordAddress({ reader, network }: Place, kind: RecordKind, key: bigint): string {
    return formatAddress(reader.registry.record(kind, key).address, network);
}

/** Nothing if there are no lines. */
export function section(title: string, lines: string[]): string[] {
    return lines.length > 0 ? ['', `${title}:`, ...lines.map((line) => `  ${line}`)] : [];
}

/** The texts that are not empty, quoted. */
export function claimedFields(texts: Record<string, string | undefined>): Record<string, string> {
    return Object.fromEntries(Object.entries(texts).flatMap(([label, text]) => (text ? [[label, quote(text)]] : [])));
}

export function gapLines(gaps: LogGap[]): string[] {
    return section(
        'Entries that could not be read',
        gaps.map(({ index, status }) => `#${index}: ${status}`),
    );
}

export function nextPageLines(next: number | null): string[] {
    return next === null ? [] : [`For more, add --start ${next}.`];
}

/** A deployment in a list. */
export function listingLines(place: Place, { key, deployment, proofVerifier, verdict }: DeploymentSummary): string[] {
    const what = deployment ? formatPlace(deployment.profile) : '(unreadable)';
    const name = proofVerifier ? `${quote(proofVerifier.name)} at ` : '';
    return [...verdictLines(verdict), `  ${name}${what}`, `  record ${recordAddress(place, 'deployment', key)}`];
}

export function summaryLines(place: Place, summary: DeploymentSummary, now: number): string[] {
    const { network, reader } = place;
    const { key, verdict, deployment, project, proofVerifier: verifier, otherListings, results } = summary;
    const setup = verifier?.needsTrustedSetup ? 'needs a trusted setup' : 'needs no trusted setup';
    return [
        ...verdictLines(verdict),
        ...section(
            'Failures that count',
            summary.countedFailures.map((failure) => failureLine(place, failure, key)),
        ),
        ...section(
            "The project's other listings of this address",
            otherListings.map((other) => `${recordAddress(place, 'deployment', other.key)}  ${other.verdict.line}`),
        ),
        '',
        ...fieldLines({
            Record: recordAddress(place, 'deployment', key),
            Key: formatKey(key),
            Project: project ? formatClaim(project.profile?.title, project.address, network) : '(unreadable)',
            'Proof verifier': verifier
                ? `${quote(verifier.name)}, ${quote(verifier.proofSystem)}, ${setup}`
                : '(unreadable)',
            ...(deployment && deploymentFields(deployment)),
        }),
        ...section('Results, newest first', [
            ...results.items.map((result) =>
                resultLine(result, reader.registry.record('validator', result.validator).address, network),
            ),
            ...nextPageLines(results.next),
        ]),
        ...section(
            'Bounties',
            summary.bounties.flatMap((bounty) => bountyLines(place, bounty, now)),
        ),
        ...section('Instructions', deployment ? instructionLines(deployment.profile.instructions) : []),
        ...section(
            'Artifacts',
            (deployment?.profile.artifacts ?? []).map(
                ({ name, url, sha256 }) => `${quote(name)} at ${quote(url)}, SHA-256 ${toHex(sha256)}`,
            ),
        ),
        ...gapLines(summary.gaps),
    ];
}

function deploymentFields({ profile, time }: Deployment): Record<string, string> {
    return {
        At: formatPlace(profile),
        'Code hash': toHex(profile.codeHash),
        Deployed: formatTime(profile.deployedAt),
        Listed: formatTime(time),
        ...claimedFields({ Commit: profile.commit, Explorer: profile.explorer }),
    };
}

export function bountyLine({ network }: Place, bounty: Bounty, now: number): string {
    const { index, reward, places, placesLeft, deadline, funder, shortfall } = bounty;
    const isOver = now > deadline;
    const left = isOver ? `${formatTon(reward * BigInt(placesLeft))} to return by closing it` : `${placesLeft} left`;
    const terms = `${places} × ${formatTon(reward)} from ${formatWalletAddress(funder, network)}`;
    const short = shortfall > 0n ? `, short by ${formatTon(shortfall)}` : '';
    return `Bounty ${index}: ${terms}, ${isOver ? 'ended' : 'until'} ${formatTime(deadline)}, ${placesLeft > 0 ? left : 'nothing left'}${short}`;
}

function bountyLines(place: Place, bounty: Bounty, now: number): string[] {
    const { eligible, paid } = bounty;
    return [
        bountyLine(place, bounty, now),
        ...eligible.map(
            (key) => `  ${paid.includes(key) ? 'paid    ' : 'eligible'} ${recordAddress(place, 'validator', key)}`,
        ),
    ];
}

function failureLine(place: Place, failure: DeploymentSummary['countedFailures'][number], shown: bigint): string {
    const { name, validator, against, deployment, comment } = failure;
    const by = formatClaim(name, place.reader.registry.record('validator', validator).address, place.network);
    const on = deployment === shown ? '' : `, logged on ${recordAddress(place, 'deployment', deployment)}`;
    return `against the ${against}, by ${by}${on}: ${quote(comment)}`;
}

function verdictLines({ line, grade, startsAt }: Verdict): string[] {
    return grade
        ? [line, `  ${GRADE_SENTENCES[grade]}`, ...(startsAt ? [`  ${START_SENTENCES[startsAt]}`] : [])]
        : [line];
}

function instructionLines(text: string): string[] {
    const instructions = readInstructions(text);
    if (!instructions) {
        return [`Not in a format that this release knows: ${quote(text)}`];
    }
    const { steps, recipe } = instructions;
    return [
        ...steps.map((step, index) => `${index + 1}. ${quote(step)}`),
        ...(recipe ? [`Recipe: ${JSON.stringify(recipe)}`] : []),
    ];
}
