// Records and changes as people read them. What an author wrote is quoted, so that it cannot pass for our own words.
import type { Address } from '@ton/core';
import type { Author, Change, DeploymentProfile, Pointer } from '../../../wrappers/validation/types';
import { formatTon } from '../../chain/outcome/outcome';
import { formatAddress, formatWalletAddress } from '../../input/address';
import { formatKey } from '../../input/bytes';
import type { Network } from '../../input/network';
import type { LogItem } from '../reader/log';
import type { ScoredResult } from '../reader/summary';
import { shareInWords } from '../verdict/line';

export function formatTime(unixTime: number): string {
    return new Date(unixTime * 1000).toISOString().replace('.000Z', 'Z');
}

export function quote(text: string): string {
    return JSON.stringify(text);
}

/** A title or a name is only a claim, so it never stands without the address of its record. */
export function formatClaim(name: string | null | undefined, record: Address, network: Network): string {
    return `${typeof name === 'string' ? quote(name) : '(unreadable)'} (${formatAddress(record, network)})`;
}

export function formatPlace({ chain, address }: DeploymentProfile): string {
    return `${quote(address)} on ${quote(chain)}`;
}

/** `staked` is whether a verifier is in the verifier registry now. Left out, nothing is claimed. */
export function formatAuthor({ address, verifierId }: Author, network: Network, staked: boolean | null = null): string {
    const wallet = formatWalletAddress(address, network);
    const kind = staked === null ? 'verifier' : staked ? 'staked verifier' : 'no longer staked verifier';
    return verifierId === null ? `wallet ${wallet}` : `${kind} ${formatKey(verifierId)}@${wallet}`;
}

export function formatShare(share: number): string {
    return share > 0 ? shareInWords(share) : 'too little to count';
}

/** Why a result that the verdict does not rest on is left out. */
export function whyUncounted({ success, byOwner, share }: ScoredResult): string {
    if (success && byOwner) {
        return "by the project's owner";
    }
    return share ? "trusted only through the project's owner" : 'not trusted enough';
}

/** `record` is the address of the validator's record. */
export function resultLine(result: ScoredResult, record: Address, network: Network): string {
    const { success, name, time, validations, share, counted, grade, against, comment } = result;
    const facts = [
        `${success ? 'success' : 'failure'} by ${formatClaim(name, record, network)}`,
        grade ?? `against the ${against}`,
        formatTime(time),
        `${validations} checked in all`,
        ...(counted && share ? [`trust ${shareInWords(share)}`] : []),
        ...(counted ? [] : [`${whyUncounted(result)}, not counted`]),
    ];
    return facts.join(', ') + (comment && `: ${quote(comment)}`);
}

export function historyLines(item: LogItem, network: Network): string[] {
    return item.status === 'ok'
        ? [
              `#${item.index} ${formatTime(item.time)} ${describeChange(item.change, network)}`,
              `   by ${formatAuthor(item.author, network)}`,
          ]
        : [`#${item.index} is a gap: ${item.status}`];
}

/** What an author did, in a few words. */
export function describeChange(change: Change | Pointer, network: Network): string {
    switch (change.kind) {
        case 'createProject':
            return `created the project as ${quote(change.profile.title)}`;
        case 'describeProject':
            return `described the project as ${quote(change.profile.title)}`;
        case 'describeProofVerifier':
            return `described proof verifier ${change.number} as ${quote(change.profile.name)}`;
        case 'addDeployment':
            return `listed ${formatPlace(change.profile)}`;
        case 'offerOwnership':
            return `offered the project to ${formatWalletAddress(change.heir, network)}`;
        case 'acceptOwnership':
            return 'took the project over';
        case 'registerValidator':
            return `registered the validator as ${quote(change.profile.name)}`;
        case 'describeValidator':
            return `described the validator as ${quote(change.profile.name)}`;
        case 'endorse':
            return `${change.endorsed ? 'endorsed' : 'withdrew the endorsement of'} ${formatKey(change.validator)}`;
        case 'validate':
            return `logged a ${change.success ? 'success' : 'failure'}${change.comment && ` (${quote(change.comment)})`}`;
        case 'fundBounty': {
            const { places, reward, deadline } = change.terms;
            return `funded a bounty of ${places} × ${formatTon(reward)}, open until ${formatTime(deadline)}`;
        }
        case 'pointer':
            return `wrote #${change.index} of the ${change.recordKind} ${formatKey(change.recordKey)}`;
    }
}
