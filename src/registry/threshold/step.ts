import { checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import { ed25519Key } from '../../signer/ed25519';
import { type Ceremony, memberOf, nameOf } from './ceremony';
import { loadFrost } from './frost';
import { formatGroup, type Group, groupHash } from './group';
import { CeremonyError, formatMessage, Inbox, parseMessage, signedBytes } from './messages';
import { formatProgress, formatShare, parseProgress, type Progress } from './private-files';
import { Rounds } from './rounds';
import { hashOf, randomBytes } from './sealing';

export interface StepOptions {
    ceremony: Ceremony;
    /** The member's backend key: a 32-byte seed or a 64-byte secret key. */
    privateKey: Uint8Array;
    /** What the last step gave. Left out at the first. */
    progress?: string | Uint8Array;
    /** All the messages that have arrived, each under the name that an error will call it by. */
    messages: Record<string, string | Uint8Array>;
}

export interface Step {
    member: number;
    /** Secret, and encrypted with the backend key. Save it before sending anything, and delete it at the end. */
    progress: string;
    /** All of this member's messages so far, by file name. Each goes to every other member. */
    messages: Record<string, string>;
    /** The round that is open, from 1 to 3, and the members whose messages for it have not arrived. */
    round: number;
    waitingFor: number[];
    /** Once every member has confirmed: the text of the public group file, and of this member's share file. */
    result?: { group: string; share: string };
}

/**
 * Takes one member as far through a ceremony as the messages so far allow. It can be run any number of times, and four
 * are enough. It rejects with a `CeremonyError` that names a member who sent something wrong.
 *
 * @example const { progress, messages, result } = await ceremonyStep({ ceremony, privateKey, progress: saved, messages: received });
 */
export async function ceremonyStep(options: StepOptions): Promise<Step> {
    checkObject('options', options);
    const { ceremony, privateKey } = options;
    const key = ed25519Key(privateKey);
    const member = memberOf(ceremony, key.publicKey);
    const inbox = inboxOf(ceremony, options.messages);
    if (options.progress === undefined && inbox.get(1, member)) {
        const problem = 'is missing, and this member has already begun. Restore it, or start a new ceremony';
        throw new InvalidInputError('progress', problem);
    }
    const progress: Progress =
        options.progress === undefined
            ? { seed: toHex(randomBytes(32)), sent: [] }
            : parseProgress(options.progress, ceremony, privateKey);
    progress.sent.forEach((text) => inbox.add(parseMessage(ceremony, text)));

    const rounds = new Rounds(await loadFrost(), ceremony, member, Buffer.from(progress.seed, 'hex'));
    /** A member signs once in each round, and stays with what it signed. */
    function send(round: number, build: () => Buffer): boolean {
        if (progress.sent.length < round) {
            const body = build();
            const message = {
                round,
                member,
                body,
                signature: key.sign(signedBytes(ceremony, round, member, hashOf(body))),
            };
            progress.sent.push(formatMessage(ceremony, message));
            inbox.add(message);
        }
        return inbox.missing(round).length === 0;
    }
    function confirm(): Buffer {
        const { group, share } = rounds.combine(inbox.all(1), inbox.all(2));
        const { publicKey, verifyingShares, transcript } = group;
        progress.outcome = { share: toHex(share), keys: [publicKey, transcript, ...verifyingShares].map(toHex) };
        return groupHash(group);
    }

    if (inbox.get(1, member)?.body.equals(rounds.open()) === false) {
        throw new VerifierRegistryError(
            'This ceremony was begun with another release of the library. Finish it with that one',
        );
    }
    // Once a member has confirmed, it needs the earlier rounds no more.
    const isConfirming = progress.outcome ?? (send(1, () => rounds.open()) && send(2, () => rounds.deal(inbox.all(1))));
    const isDone = isConfirming && send(3, confirm);
    const round = isConfirming ? 3 : inbox.missing(1).length > 0 ? 1 : 2;
    return {
        member,
        progress: formatProgress(progress, ceremony, privateKey),
        messages: Object.fromEntries(
            progress.sent.map((text, index) => [`round-${index + 1}-member-${member}.json`, text]),
        ),
        round,
        waitingFor: inbox.missing(round),
        ...(isDone && progress.outcome && { result: finish(ceremony, inbox, progress.outcome, privateKey) }),
    };
}

function inboxOf(ceremony: Ceremony, messages: StepOptions['messages']): Inbox {
    checkObject('messages', messages);
    const inbox = new Inbox(ceremony);
    for (const [name, input] of Object.entries(messages)) {
        try {
            inbox.add(parseMessage(ceremony, input));
        } catch (error) {
            throw error instanceof InvalidInputError ? new InvalidInputError(name, error.message) : error;
        }
    }
    return inbox;
}

function finish(ceremony: Ceremony, inbox: Inbox, outcome: Required<Progress>['outcome'], privateKey: Uint8Array) {
    const [publicKey, transcript, ...verifyingShares] = outcome.keys.map((hex) => Buffer.from(hex, 'hex')) as [
        Buffer,
        Buffer,
    ];
    const last = inbox.all(3);
    const group: Group = {
        ...ceremony,
        publicKey,
        transcript,
        verifyingShares,
        confirmations: last.map(({ signature }) => signature),
    };
    const dissenter = last.find(({ body }) => !body.equals(groupHash(group)));
    if (dissenter) {
        const fault =
            `${nameOf(ceremony, dissenter.member)} confirmed another group, and may have been misled. Run this step with its ` +
            'copies of the round 2 files beside yours, to see who signed two. If nobody did, it confirmed falsely';
        throw new CeremonyError(ceremony, null, fault);
    }
    return { group: formatGroup(group), share: formatShare(group, Buffer.from(outcome.share, 'hex'), privateKey) };
}
