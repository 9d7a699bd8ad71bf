// The bodies of a ceremony's messages, and what a member works out from them.
//   round 1: an X25519 key for this ceremony, a proof of knowledge, and one commitment for each coefficient
//   round 2: the hash and the signature of each message of round 1 as the sender saw it; a sealed share for each other member
//   round 3: the hash of the group
import { x25519 } from '@noble/curves/ed25519';
import { type Ceremony, fingerprintOf } from './ceremony';
import type { Contribution, Dealer, Frost } from './frost';
import type { UnconfirmedGroup } from './group';
import { CeremonyError, isSigned, type Message } from './messages';
import { derive, hashOf, SEALING_BYTES, sealOnce, unseal } from './sealing';

const [KEY_BYTES, PROOF_BYTES, ECHO_BYTES, SEALED_BYTES] = [32, 64, 32 + 64, 32 + SEALING_BYTES];

interface Opening extends Contribution {
    exchangeKey: Buffer;
}

/** One member's side of a ceremony. All its secrets follow from `seed`, so that it can be made again after a restart. */
export class Rounds {
    private readonly dealer: Dealer;
    private readonly exchangeSecret: Buffer;

    constructor(
        private readonly frost: Frost,
        private readonly ceremony: Ceremony,
        private readonly member: number,
        seed: Buffer,
    ) {
        let draws = 0;
        const random = (length?: number) => derive(seed, hashOf('coefficient', draws++), length);
        this.dealer = frost.dealer(member, ceremony.threshold, ceremony.members.length, random);
        this.exchangeSecret = derive(seed, hashOf('exchange key'));
    }

    open(): Buffer {
        const { proof, commitments } = this.dealer.contribution;
        return Buffer.concat([x25519.getPublicKey(this.exchangeSecret), proof, ...commitments]);
    }

    deal(first: Message[]): Buffer {
        const others = this.openingsIn(first);
        const shares = this.blaming(
            () => this.dealer.deal(others),
            others.map((other) => () => this.frost.isSoundContribution(other)),
            'sent a contribution that is not sound',
        );
        // A member that is restored from a backup must make the same message again.
        const sealed = others.map((other, index) =>
            sealOnce(this.keyBetween(other, this.member, other.member), shares[index] as Buffer),
        );
        return Buffer.concat([...first.flatMap(({ body, signature }) => [hashOf(body), signature]), ...sealed]);
    }

    combine(first: Message[], second: Message[]): { group: UnconfirmedGroup; share: Uint8Array } {
        const { ceremony, member } = this;
        const size = ceremony.members.length;
        const dealt = second.map((message) =>
            this.partsOf(message, [...repeat(ECHO_BYTES, size), ...repeat(SEALED_BYTES, size - 1)]),
        );
        dealt.forEach((parts, index) => this.requireSameView(first, index + 1, parts.slice(0, size)));

        const others = this.openingsIn(first);
        const shares = others.map((other) => {
            // A dealer leaves itself out of its list.
            const sealed = dealt[other.member - 1]?.[size + member - (member > other.member ? 2 : 1)] as Buffer;
            const share = unseal(this.keyBetween(other, other.member, member), sealed);
            if (!share) {
                throw new CeremonyError(ceremony, other.member, 'sent a share that this member cannot decrypt');
            }
            return share;
        });
        const { keys, share } = this.blaming(
            () => this.dealer.combine(others, shares),
            others.map((other, index) => () => this.frost.isSoundShare(member, shares[index] as Buffer, other)),
            'sent a share that is not the one it committed to',
        );
        const transcript = hashOf('transcript', ...[...first, ...second].map(({ body }) => body));
        const verifyingShares = keys.verifyingShares.map((key) => Buffer.from(key));
        return { group: { ...ceremony, publicKey: Buffer.from(keys.publicKey), verifyingShares, transcript }, share };
    }

    /** An echo comes with its author's signature, so it shows who is at fault: that author, or the one who echoes. */
    private requireSameView(first: Message[], echoer: number, echoes: Buffer[]): void {
        first.forEach(({ member, body }, index) => {
            const [bodyHash, signature] = split(echoes[index] as Buffer, [32, 64]) as [Buffer, Buffer];
            if (!bodyHash.equals(hashOf(body))) {
                throw isSigned(this.ceremony, { round: 1, member, signature }, bodyHash)
                    ? new CeremonyError(
                          this.ceremony,
                          member,
                          `signed two first rounds, and member ${echoer} was shown the other`,
                      )
                    : new CeremonyError(
                          this.ceremony,
                          echoer,
                          `reports a first round that member ${member} did not sign`,
                      );
            }
        });
    }

    private openingsIn(first: Message[]): Opening[] {
        const lengths = [KEY_BYTES, PROOF_BYTES, ...repeat(KEY_BYTES, this.ceremony.threshold)];
        return first
            .filter(({ member }) => member !== this.member)
            .map((message) => {
                const [exchangeKey, proof, ...commitments] = this.partsOf(message, lengths) as [Buffer, Buffer];
                return { member: message.member, exchangeKey, proof, commitments };
            });
    }

    private keyBetween({ member, exchangeKey }: Opening, from: number, to: number): Buffer {
        try {
            const shared = x25519.getSharedSecret(this.exchangeSecret, exchangeKey);
            return derive(shared, hashOf('share', fingerprintOf(this.ceremony), from, to));
        } catch {
            throw new CeremonyError(this.ceremony, member, 'sent an encryption key that would keep nothing secret');
        }
    }

    private partsOf({ member, round, body }: Message, lengths: number[]): Buffer[] {
        if (body.length !== lengths.reduce((sum, length) => sum + length)) {
            throw new CeremonyError(this.ceremony, member, `sent a message of the wrong length in round ${round}`);
        }
        return split(body, lengths);
    }

    /** `checks` has one for each other member, and is run only if `work` fails. */
    private blaming<T>(work: () => T, checks: (() => boolean)[], fault: string): T {
        try {
            return work();
        } catch (error) {
            const place = checks.findIndex((isSound) => !isSound()) + 1;
            throw place === 0
                ? error
                : new CeremonyError(this.ceremony, place < this.member ? place : place + 1, fault);
        }
    }
}

function repeat(length: number, times: number): number[] {
    return new Array<number>(times).fill(length);
}

function split(bytes: Buffer, lengths: number[]): Buffer[] {
    let end = 0;
    return lengths.map((length) => bytes.subarray(end, (end += length)));
}
