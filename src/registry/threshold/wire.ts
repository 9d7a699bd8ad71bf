// The JSON of the two rounds of a signing.
import { Limit } from '../../../wrappers/registry/constants';
import { toHex } from '../../input/bytes';
import { listOf, objectOf, type Parser } from '../../input/shapes';
import { bytesOf, checkInRange } from './documents';
import type { Commitment } from './frost';

export const COMMIT_PATH = '/group/commit';
export const SHARE_PATH = '/group/sign';

/** What the collector sends to each member that it has chosen. */
export interface SecondRound {
    /** The request's. */
    hash: Uint8Array;
    commitments: Commitment[];
}

export function formatCommitment({ member, hiding, binding }: Commitment): object {
    return { member, hiding: toHex(hiding), binding: toHex(binding) };
}

export const parseCommitment: Parser<Commitment> = objectOf<Commitment>(
    { member: (field, value) => checkInRange(field, value, 1, Limit.keys), hiding: bytesOf(32), binding: bytesOf(32) },
    ['member', 'hiding', 'binding'],
);

export function formatSecondRound({ hash, commitments }: SecondRound): object {
    return { hash: toHex(hash), commitments: commitments.map(formatCommitment) };
}

export const parseSecondRound: Parser<SecondRound> = objectOf<SecondRound>(
    { hash: bytesOf(32), commitments: listOf(parseCommitment, 1, Limit.keys) },
    ['hash', 'commitments'],
);

export function formatSignatureShare(share: Uint8Array): object {
    return { share: toHex(share) };
}

export const parseSignatureShare: Parser<Buffer> = (field, value) =>
    objectOf<{ share: Buffer }>({ share: bytesOf(32) }, ['share'])(field, value).share;
