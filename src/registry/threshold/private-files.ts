// A member's two secrets: its progress in a ceremony, and then its share. Both are encrypted with its backend key, so
// the passphrase of that key guards them too.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import { type Ceremony, fingerprintOf } from './ceremony';
import { formatDocument, parseDocument, parseHex } from './documents';
import { formatGroup, type Group, groupHash, groupIn } from './group';
import { derive, hashOf, seal, unseal } from './sealing';

/** Bytes are in hex. */
export interface Progress {
    /** All of the member's secrets in the ceremony follow from it. */
    seed: string;
    /** Its messages, one for each round so far. */
    sent: string[];
    /** Once it has confirmed: its share; and the group's key, the transcript's hash and the verifying shares. */
    outcome?: { share: string; keys: string[] };
}

export function formatProgress(progress: Progress, ceremony: Ceremony, privateKey: Uint8Array): string {
    const key = keyFor('progress', fingerprintOf(ceremony), privateKey);
    return formatDocument('progress', { encryptedProgress: toHex(seal(key, Buffer.from(JSON.stringify(progress)))) });
}

export function parseProgress(input: string | Uint8Array, ceremony: Ceremony, privateKey: Uint8Array): Progress {
    const { encryptedProgress } = parseDocument('progress', input, ['encryptedProgress']);
    const content = unseal(
        keyFor('progress', fingerprintOf(ceremony), privateKey),
        parseHex('encryptedProgress', encryptedProgress),
    );
    if (!content) {
        throw new InvalidInputError('progress', 'is of another ceremony or another key, or has been changed');
    }
    return JSON.parse(content.toString()) as Progress;
}

export function formatShare(group: Group, share: Buffer, privateKey: Uint8Array): string {
    const encryptedShare = toHex(seal(keyFor('share', groupHash(group), privateKey), share));
    return formatDocument('share', { encryptedShare, group: JSON.parse(formatGroup(group)) as object });
}

export function parseShare(input: string | Uint8Array, privateKey: Uint8Array): { group: Group; share: Buffer } {
    const fields = parseDocument('share', input, ['encryptedShare', 'group']);
    const group = groupIn(fields.group);
    const share = unseal(
        keyFor('share', groupHash(group), privateKey),
        parseHex('encryptedShare', fields.encryptedShare),
    );
    if (!share) {
        throw new InvalidInputError('share', 'belongs to another backend key, or has been changed');
    }
    return { group, share };
}

function keyFor(purpose: string, context: Buffer, privateKey: Uint8Array): Buffer {
    return derive(privateKey.subarray(0, 32), hashOf(purpose, context));
}
