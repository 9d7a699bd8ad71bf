// What members send each other while they make a group. Each message goes to all, by any means, signed by its sender.
import { verifySignature } from '../../../wrappers/common/ed25519';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { parseBytes, toHex } from '../../input/bytes';
import { checkInRange } from '../../input/range';
import { type Ceremony, fingerprintOf, nameOf } from './ceremony';
import { formatDocument, parseDocument, parseHex } from './documents';
import { hashOf } from './sealing';

export const ROUNDS = 3;

export interface Message {
    round: number;
    member: number;
    body: Buffer;
    signature: Buffer;
}

/** A member has signed something wrong, or members were shown different things. The ceremony cannot go on. */
export class CeremonyError extends VerifierRegistryError {
    override name = 'CeremonyError';

    /** `member` is the number of the one who is at fault, or `null` if the messages at hand do not show that. */
    constructor(
        ceremony: Ceremony,
        readonly member: number | null,
        fault: string,
    ) {
        const cause = member === null ? fault : `${nameOf(ceremony, member)} ${fault}`;
        super(`The ceremony has stopped: ${cause}. Tell the others, and start a new one`);
    }
}

/** It is longer than the 32 bytes that a backend signs for a request, so neither signature can pass for the other. */
export function signedBytes(ceremony: Ceremony, round: number, member: number, bodyHash: Buffer): Buffer {
    return Buffer.concat([
        Buffer.from('verifier-registry ceremony 1'),
        hashOf(fingerprintOf(ceremony), round, member, bodyHash),
    ]);
}

export function isSigned(
    ceremony: Ceremony,
    { round, member, signature }: Omit<Message, 'body'>,
    bodyHash: Buffer,
): boolean {
    const key = ceremony.members[member - 1] as Buffer;
    return verifySignature(signedBytes(ceremony, round, member, bodyHash), signature, key);
}

export function formatMessage(ceremony: Ceremony, { round, member, body, signature }: Message): string {
    const fields = { ceremony: toHex(fingerprintOf(ceremony)), round, member };
    return formatDocument('message', { ...fields, body: toHex(body), signature: toHex(signature) });
}

/** A message that fails here blames nobody, since anyone on the way could have made it. */
export function parseMessage(ceremony: Ceremony, input: string | Uint8Array): Message {
    const fields = parseDocument('message', input, ['ceremony', 'round', 'member', 'body', 'signature']);
    if (!parseBytes('ceremony', fields.ceremony, 32).equals(fingerprintOf(ceremony))) {
        throw new InvalidInputError(
            'ceremony',
            'is another. Remove this file, or compare fingerprints with its sender',
        );
    }
    const message = {
        round: checkInRange('round', fields.round, 1, ROUNDS),
        member: checkInRange('member', fields.member, 1, ceremony.members.length),
        body: parseHex('body', fields.body),
        signature: parseBytes('signature', fields.signature, 64),
    };
    if (!isSigned(ceremony, message, hashOf(message.body))) {
        const problem = `is not that of ${nameOf(ceremony, message.member)}. The file was changed on its way; get it again`;
        throw new InvalidInputError('signature', problem);
    }
    return message;
}

/** The messages that one member has seen. */
export class Inbox {
    private readonly messages = new Map<string, Message>();

    constructor(private readonly ceremony: Ceremony) {}

    add(message: Message): void {
        const { round, member, body } = message;
        if (this.get(round, member)?.body.equals(body) === false) {
            throw new CeremonyError(this.ceremony, member, `signed two different messages in round ${round}`);
        }
        this.messages.set(`${round} ${member}`, message);
    }

    get(round: number, member: number): Message | undefined {
        return this.messages.get(`${round} ${member}`);
    }

    /** The members that have not been heard from in a round. */
    missing(round: number): number[] {
        return this.ceremony.members.map((_, index) => index + 1).filter((member) => !this.get(round, member));
    }

    /** A round that is complete, in the order of the members. */
    all(round: number): Message[] {
        return this.ceremony.members.map((_, index) => this.get(round, index + 1) as Message);
    }
}
