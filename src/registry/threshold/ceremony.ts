import { checkObject } from '../../../wrappers/common/checks';
import { checkPublicKey } from '../../../wrappers/common/ed25519';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { Limit } from '../../../wrappers/registry/constants';
import { parseBytes, toHex } from '../../input/bytes';
import { type Network, parseNetwork } from '../../input/network';
import { checkInRange } from '../../input/range';
import { parseItems } from '../../input/shapes';
import { bytesOf, formatDocument, parseDocument } from './documents';
import { hashOf, randomBytes } from './sealing';

/** The terms on which a group is made. */
export interface Ceremony {
    /** Random, so that no message counts in another ceremony. */
    id: Buffer;
    network: Network;
    threshold: number;
    /** The members' backend keys. A member's number is its place here, from 1. */
    members: Buffer[];
}

export const CEREMONY_FIELDS = ['id', 'network', 'threshold', 'members'] as const;

/**
 * Fixes the terms of a new group. Anyone can do it, since it holds no secret.
 *
 * @example writeFileSync('ceremony.json', formatCeremony(createCeremony({ network: 'testnet', threshold: 3, members })));
 */
export function createCeremony(terms: { network: Network; threshold: number; members: Uint8Array[] }): Ceremony {
    checkObject('terms', terms);
    return checked({ ...terms, id: randomBytes(32) });
}

/** A ceremony as the text of its file. */
export function formatCeremony(ceremony: Ceremony): string {
    return formatDocument('ceremony', fieldsOf(ceremony));
}

/** Reads a ceremony file's text or bytes. */
export function parseCeremony(input: string | Uint8Array): Ceremony {
    return ceremonyIn(parseDocument('ceremony', input, [...CEREMONY_FIELDS]));
}

/** The hash of all the terms. Members compare it among themselves, and every message is bound to it. */
export function fingerprintOf({ id, network, threshold, members }: Ceremony): Buffer {
    return hashOf('ceremony', id, network, threshold, ...members);
}

export function fieldsOf({ id, network, threshold, members }: Ceremony): object {
    return { id: toHex(id), network, threshold, members: members.map(toHex) };
}

export function ceremonyIn(fields: Record<(typeof CEREMONY_FIELDS)[number], unknown>): Ceremony {
    const members = parseItems('members', fields.members, 1, Limit.keys, bytesOf(32));
    return checked({ ...fields, id: parseBytes('id', fields.id, 32), members });
}

/** The number of the member that has this backend key. */
export function memberOf({ members }: Ceremony, publicKey: Buffer): number {
    const index = members.findIndex((each) => each.equals(publicKey));
    if (index < 0) {
        throw new InvalidInputError('key', `is ${toHex(publicKey)}, which is not one of the members`);
    }
    return index + 1;
}

/** Such as `member 3 (0de32268…)`. */
export function nameOf({ members }: Ceremony, member: number): string {
    return `member ${member} (${toHex(members[member - 1] ?? Buffer.alloc(0)).slice(0, 8)}…)`;
}

function checked(terms: { id: Buffer; network: unknown; threshold: unknown; members: unknown }): Ceremony {
    const members = parseItems('members', terms.members, 1, Limit.keys, checkPublicKey);
    if (members.length < 2 || new Set(members.map(toHex)).size < members.length) {
        throw new InvalidInputError('members', 'must be at least two, each with a key of its own');
    }
    const threshold = checkInRange('threshold', terms.threshold, 2, members.length);
    return { id: terms.id, network: parseNetwork('network', terms.network), threshold, members };
}
