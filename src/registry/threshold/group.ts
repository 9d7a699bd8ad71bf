import { checkPublicKey } from '../../../wrappers/common/ed25519';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { Limit } from '../../../wrappers/registry/constants';
import { parseBytes, toHex } from '../../input/bytes';
import { parseItems } from '../../input/shapes';
import type { Quorum } from '../quorum/request';
import { type Ceremony, CEREMONY_FIELDS, ceremonyIn, fieldsOf, fingerprintOf, nameOf } from './ceremony';
import { bytesOf, formatDocument, parseDocument } from './documents';
import { isSigned, ROUNDS } from './messages';
import { hashOf } from './sealing';

/** What a ceremony gives. All of it is public. */
export interface Group extends Ceremony {
    /** The one ed25519 key that the verifier lists. */
    publicKey: Buffer;
    /** Each member's. They show who sent a bad share of a signature. */
    verifyingShares: Buffer[];
    /** The hash of every message of the first two rounds. */
    transcript: Buffer;
    /** Each member's, over all the rest. */
    confirmations: Buffer[];
}

export type UnconfirmedGroup = Omit<Group, 'confirmations'>;

/** The body of a message of the last round. */
export function groupHash(group: UnconfirmedGroup): Buffer {
    return hashOf('group', fingerprintOf(group), group.transcript, group.publicKey, ...group.verifyingShares);
}

export function formatGroup(group: Group): string {
    return formatDocument('group', {
        ...fieldsOf(group),
        publicKey: toHex(group.publicKey),
        verifyingShares: group.verifyingShares.map(toHex),
        transcript: toHex(group.transcript),
        confirmations: group.confirmations.map(toHex),
    });
}

/**
 * Reads a group file's text or bytes, and checks that every member has confirmed it.
 *
 * @example const group = parseGroup(readFileSync('group.json'));
 */
export function parseGroup(input: string | Uint8Array): Group {
    return groupIn(input);
}

export function groupIn(input: unknown): Group {
    const names = [...CEREMONY_FIELDS, 'publicKey', 'verifyingShares', 'transcript', 'confirmations'] as const;
    const fields = parseDocument('group', input, [...names]);
    const ceremony = ceremonyIn(fields);
    const oneEach = (name: 'verifyingShares' | 'confirmations', length: number) => {
        const items = parseItems(name, fields[name], 1, Limit.keys, bytesOf(length));
        if (items.length !== ceremony.members.length) {
            throw new InvalidInputError(name, 'must have one item for each member');
        }
        return items;
    };
    const group = {
        ...ceremony,
        publicKey: checkPublicKey('publicKey', parseBytes('publicKey', fields.publicKey, 32)),
        verifyingShares: oneEach('verifyingShares', 32),
        transcript: parseBytes('transcript', fields.transcript, 32),
        confirmations: oneEach('confirmations', 64),
    };
    const bodyHash = hashOf(groupHash(group));
    group.confirmations.forEach((signature, index) => {
        if (!isSigned(group, { round: ROUNDS, member: index + 1, signature }, bodyHash)) {
            throw new InvalidInputError(
                'group',
                `is not what ${nameOf(group, index + 1)} confirmed; the file has been changed`,
            );
        }
    });
    return group;
}

/**
 * The threshold and the one key with which a verifier registers a group. Its co-signers are reached by URL, not by `ip`.
 *
 * @example const settings = { name: 'acme', url: '', ...groupQuorum(group) };
 */
export function groupQuorum({ publicKey }: Group, ip = '0.0.0.0'): Quorum {
    return { threshold: 1, backends: [{ publicKey, ip }] };
}

/** Why the chain does not hold the verifier to this group alone, or `null` if it does. */
export function differenceFrom({ publicKey }: Group, { backends }: Quorum): string | null {
    if (!backends.some((backend) => publicKey.equals(backend.publicKey))) {
        return `does not list the group's key ${toHex(publicKey)}`;
    }
    return backends.length > 1 ? "lists other keys beside the group's" : null;
}
