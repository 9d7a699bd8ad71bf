// What a co-signer signs with: a key of its own, shares of groups, or both.
import { Address, Cell } from '@ton/core';
import { checkPublicKey } from '../../../wrappers/common/ed25519';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import type { Network } from '../../input/network';
import { HttpError } from '../../web/http';
import type { SigningRequest } from '../quorum/request';
import type { RequestSigner } from '../quorum/signer';
import type { Shareholder } from '../threshold/shareholder';
import { type DecisionRules, signChecked } from './decision';
import type { CosignerOptions } from './options';

const NOBODY = new Address(0, Buffer.alloc(32));

export interface Keys {
    signer?: RequestSigner;
    publicKey?: Buffer;
    shares: Shareholder[];
}

export function checkKeys({ signer, publicKey, share, shares: more = [] }: CosignerOptions, network: Network): Keys {
    const shares = share ? [share, ...more] : more;
    if (typeof signer !== 'function' && !(signer === undefined && shares.length > 0)) {
        throw new InvalidInputError('signer', 'must be a function, such as keySigner(privateKey, network)');
    }
    if (shares.some((each) => typeof each.commit !== 'function' || each.group.network !== network)) {
        throw new InvalidInputError('share', `must be what openShare gives, for a group on ${network}`);
    }
    if (new Set(shares.map(({ group }) => toHex(group.publicKey))).size < shares.length) {
        throw new InvalidInputError('shares', 'must each be of another group');
    }
    return { signer, publicKey: signer && publicKey && checkPublicKey('publicKey', publicKey), shares };
}

/** Has the signer sign a request that expired in 1970, which no registry takes, and gives the key that signed. */
export async function trySigner(
    signer: RequestSigner,
    rules: Omit<DecisionRules, 'policy'>,
    publicKey?: Buffer,
): Promise<Buffer> {
    const { network, registry, verifierId } = rules;
    const description = { verifierId, validUntil: 0, sender: NOBODY, target: NOBODY, payload: Cell.EMPTY };
    const request: SigningRequest = { network, registry, description, signatures: [] };
    return Buffer.from((await signChecked(request, rules.policyTimeoutMs, signer, publicKey)).publicKey);
}

export function shareFor(shares: Shareholder[], groupKey: string): Shareholder {
    const share = shares.find(({ group }) => toHex(group.publicKey) === groupKey.toLowerCase());
    if (!share) {
        const own = shares.map(({ group }) => toHex(group.publicKey)).join(' and ');
        throw new HttpError(403, 'other_group', `This co-signer is a member of another group: ${own}`);
    }
    return share;
}

/** All that `history` needs to tell whether a group could have signed without this member. */
export interface Membership {
    publicKey: string;
    member: number;
    threshold: number;
    size: number;
}

export function membershipOf({ group, member }: Shareholder): Membership {
    return { publicKey: toHex(group.publicKey), member, threshold: group.threshold, size: group.members.length };
}
