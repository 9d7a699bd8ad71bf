import { againstOf, isOwnFinding } from '../model/comments';
import type { ValidationReader } from './reader';

/**
 * Why a new result of this validator would end a finding of its own, or `null`. It would replace one on this listing, and
 * set aside one against the same project's other listings of the address.
 */
export async function findingAtStake(
    reader: ValidationReader,
    validator: bigint,
    deployment: bigint,
): Promise<string | null> {
    const [self, listing] = [await reader.validator(validator), await reader.deployment(deployment)];
    if (!self || !listing) {
        return null;
    }
    const { project, profile } = listing;
    const { chain, address } = profile;
    const siblings = (await reader.findDeployments({ chain, address })).filter((each) => each.project === project);
    const keys = new Set([deployment, ...siblings.map(({ key }) => key)]);
    const hasOtherHash = (key: bigint) =>
        siblings.some((each) => each.key === key && Buffer.compare(each.profile.codeHash, profile.codeHash) !== 0);
    const here = self.validations.find((each) => each.deployment === deployment);
    for (const { deployment: on, index, time } of self.validations.filter((each) => keys.has(each.deployment))) {
        const [entry] = (await reader.history('deployment', on, { from: index, limit: 1 }))?.items ?? [];
        if (entry?.status !== 'ok' || entry.change.kind !== 'validate') {
            return 'an earlier result of this validator cannot be read';
        }
        const isStillOpen =
            on === deployment ||
            ((againstOf(entry.change.comment) === 'listing' || hasOtherHash(on)) && time >= (here?.time ?? 0));
        if (isOwnFinding(entry.change) && isStillOpen) {
            return `this validator has logged a finding of its own: ${JSON.stringify(entry.change.comment)}`;
        }
    }
    // Its own log is what says where its results are.
    return self.gaps.length > 0 && !here ? "part of this validator's log cannot be read, and may hold a finding" : null;
}
