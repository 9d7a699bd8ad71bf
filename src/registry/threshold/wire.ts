// The JSON of the two rounds of a signing.
import { Limit } from '../../../wrappers/registry/constants';
import { toHex } from '../../input/bytes';
import { checkInRange } from '../../input/range';
import { listOf, objectOf, type Parser } from '../../input/shapes';
import { bytesOf } from './documents';
import type { Commitment } from './frost';

export const COMMIT_PATH = '/group/commit';
export const SHARE_PATH = '/group/sign';
/** Holds the key of the group that a round is for. A header, since earlier releases refuse a field that they do not know. */
export const GROUP_HEADER = 'verifier-group';
export const TICKET_BYTES = 16;

/** A member's answer in the first round. */
export interface Offer extends Commitment {
    /** Random, and known to the collector alone. The other members see the commitment, and could else spend its nonces. */
    ticket: Uint8Array;
    /** The key of the member's group. Earlier releases neither give it nor take it. */
    group?: Uint8Array;
}

/** What the collector sends to each member that it has chosen. */
export interface SecondRound {
    ticket: Uint8Array;
    /** The request's. */
    hash: Uint8Array;
    commitments: Commitment[];
}

function formatCommitment({ member, hiding, binding }: Commitment): object {
    return { member, hiding: toHex(hiding), binding: toHex(binding) };
}

const COMMITMENT = {
    member: (field: string, value: unknown) => checkInRange(field, value, 1, Limit.keys),
    hiding: bytesOf(32),
    binding: bytesOf(32),
};
const parseCommitment = objectOf<Commitment>(COMMITMENT, ['member', 'hiding', 'binding']);

export function formatOffer(offer: Offer): object {
    return { ...formatCommitment(offer), ticket: toHex(offer.ticket), group: offer.group && toHex(offer.group) };
}

export const parseOffer: Parser<Offer> = objectOf<Offer>(
    { ...COMMITMENT, ticket: bytesOf(TICKET_BYTES), group: bytesOf(32) },
    ['member', 'hiding', 'binding', 'ticket'],
);

export function formatSecondRound({ ticket, hash, commitments }: SecondRound): object {
    return { ticket: toHex(ticket), hash: toHex(hash), commitments: commitments.map(formatCommitment) };
}

export const parseSecondRound: Parser<SecondRound> = objectOf<SecondRound>(
    { ticket: bytesOf(TICKET_BYTES), hash: bytesOf(32), commitments: listOf(parseCommitment, 1, Limit.keys) },
    ['ticket', 'hash', 'commitments'],
);

export function formatSignatureShare(share: Uint8Array): object {
    return { share: toHex(share) };
}

export const parseSignatureShare: Parser<Buffer> = (field, value) =>
    objectOf<{ share: Buffer }>({ share: bytesOf(32) }, ['share'])(field, value).share;
