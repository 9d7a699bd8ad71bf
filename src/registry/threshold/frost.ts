// All calls to the library that does FROST's mathematics (RFC 9591, Ed25519 with SHA-512). Members are numbered from 1.
import type * as Noble from 'noble-curves-2/ed25519.js';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { importModule } from '../../input/import-module';
import { suspectsOf } from './share-check';

/** What a member publishes in the first round of a signing. */
export interface Commitment {
    member: number;
    hiding: Uint8Array;
    binding: Uint8Array;
}

export interface Nonces {
    hiding: Uint8Array;
    binding: Uint8Array;
}

/** A group's public keys. */
export interface GroupKeys {
    threshold: number;
    publicKey: Uint8Array;
    /** Each member's, in order. They show who sent a bad share of a signature. */
    verifyingShares: Uint8Array[];
}

/** What a member publishes in the first round of making a group. */
export interface Contribution {
    member: number;
    commitments: Uint8Array[];
    proof: Uint8Array;
}

export type Random = (length?: number) => Uint8Array;
type Bytes = Uint8Array<ArrayBuffer>;

let loaded: Promise<Frost> | undefined;

/** The library is an ES module that wants Node 20.19, so nothing loads it until a group is used. */
export function loadFrost(): Promise<Frost> {
    return (loaded ??= importLibrary().then(
        (noble) => new Frost(noble),
        (cause: unknown) => {
            throw new VerifierRegistryError('The library for groups could not be loaded. It needs Node 20.19', {
                cause,
            });
        },
    ));
}

/** A bundler follows only a plain import, which Node cannot use. */
function importLibrary(): Promise<typeof Noble> {
    return globalThis.process?.versions?.node
        ? importModule('noble-curves-2/ed25519.js')
        : import('noble-curves-2/ed25519.js');
}

export class Frost {
    private readonly suite;

    constructor(private readonly noble: typeof Noble) {
        this.suite = noble.ed25519_FROST;
    }

    commit(member: number, share: Uint8Array, random?: Random): { nonces: Nonces; commitment: Commitment } {
        const { nonces, commitments } = this.suite.commit(this.secretOf(member, share), random);
        return { nonces, commitment: { member, hiding: commitments.hiding, binding: commitments.binding } };
    }

    /** Throws unless the list has the member's own commitment, and only sound points. */
    signShare(
        keys: GroupKeys,
        { member, share, nonces }: { member: number; share: Uint8Array; nonces: Nonces },
        list: Commitment[],
        message: Uint8Array,
    ): Uint8Array {
        const secret = this.secretOf(member, share);
        return this.suite.signShare(secret, this.publicOf(keys), nonces as never, this.listOf(list), message);
    }

    /** The signature, or else the members whose shares are wrong. `shares` are in the order of the list. */
    aggregate(
        keys: GroupKeys,
        list: Commitment[],
        message: Uint8Array,
        shares: Uint8Array[],
    ): { signature: Uint8Array } | { cheaters: number[] } {
        const byId = Object.fromEntries(list.map(({ member }, index) => [this.idOf(member), shares[index] as Bytes]));
        // After a wrong sum the library would check each share by itself, which `cheatersOf` does in far less time.
        let isWrongSum = false;
        const unchecked = { verifyShare: () => (isWrongSum = true) };
        try {
            const signature = this.suite.aggregate.call(
                unchecked,
                this.publicOf(keys),
                this.listOf(list),
                message,
                byId,
            );
            return { signature };
        } catch {
            return {
                cheaters:
                    isWrongSum || this.areSound(pointsOf(list)) ? this.cheatersOf(keys, list, message, shares) : [],
            };
        }
    }

    /** Those among the shares given that are wrong. The list's points must be sound. The library confirms each one. */
    cheatersOf(keys: GroupKeys, list: Commitment[], message: Uint8Array, shares: (Uint8Array | undefined)[]): number[] {
        const members = list.map((each, index) => ({
            ...each,
            verifyingShare: keys.verifyingShares[each.member - 1] as Uint8Array,
            share: shares[index],
        }));
        const suspects = suspectsOf(this.noble, { publicKey: keys.publicKey, message, members });
        const isRight = (member: number, share: Uint8Array) =>
            passes(() =>
                this.suite.verifyShare(this.publicOf(keys), this.listOf(list), message, this.idOf(member), share),
            );
        return members.flatMap(({ member, share }) =>
            share && suspects.includes(member) && !isRight(member, share) ? member : [],
        );
    }

    /** RFC 9591 takes only points of the prime-order subgroup, other than the identity. */
    areSound(points: Uint8Array[]): boolean {
        const isSound = (point: InstanceType<typeof Noble.ed25519.Point>) => !point.is0() && point.isTorsionFree();
        return passes(() => points.every((bytes) => isSound(this.noble.ed25519.Point.fromBytes(bytes))));
    }

    /** One member's part in making a group. The same `random` gives the same part. */
    dealer(member: number, threshold: number, size: number, random: Random): Dealer {
        const { DKG } = this.suite;
        const { public: own, secret } = DKG.round1(this.idOf(member), { min: threshold, max: size }, undefined, random);
        const roster = Array.from({ length: size }, (_, index) => this.idOf(index + 1));
        const packagesOf = (others: Contribution[]) => others.map((other) => this.packageOf(other));
        const deal = (others: Contribution[]) => {
            const dealt = DKG.round2(secret, packagesOf(others), roster);
            return others.map((other) => dealt[this.idOf(other.member)]?.signingShare as Uint8Array);
        };
        return {
            contribution: { member, commitments: own.commitment, proof: own.proofOfKnowledge },
            deal,
            combine: (others, shares) => {
                deal(others);
                const received = others.map((other, index) => this.secretOf(other.member, shares[index] as Bytes));
                const key = DKG.round3(secret, packagesOf(others), received);
                const verifyingShares = roster.map((id) => key.public.verifyingShares[id] as Uint8Array);
                const keys = { threshold, publicKey: key.public.commitments[0] as Uint8Array, verifyingShares };
                return { keys, share: key.secret.signingShare };
            },
        };
    }

    /** The library refuses a round as a whole. This finds who is at fault, by a group of two with each member. */
    isSoundContribution(contribution: Contribution): boolean {
        const { DKG } = this.suite;
        const { secret } = DKG.round1(this.idOf(contribution.member + 1), { min: 2, max: 2 });
        const shortened = this.packageOf({ ...contribution, commitments: contribution.commitments.slice(0, 2) });
        return this.areSound(contribution.commitments) && passes(() => Boolean(DKG.round2(secret, [shortened])));
    }

    /** Whether a share that was dealt to `member` is the one that its dealer committed to. */
    isSoundShare(member: number, share: Uint8Array, { commitments }: Contribution): boolean {
        const signers = { min: commitments.length, max: commitments.length };
        const dealt = { signers, commitments: commitments as Bytes[], verifyingShares: {} };
        return passes(() => (this.suite.validateSecret(this.secretOf(member, share), dealt), true));
    }

    private idOf(member: number): string {
        return this.suite.Identifier.fromNumber(member);
    }

    private secretOf(member: number, share: Uint8Array) {
        return { identifier: this.idOf(member), signingShare: share as Bytes };
    }

    /** Signing reads only the first of the group's commitments, which is its key. */
    private publicOf({ threshold, publicKey, verifyingShares }: GroupKeys) {
        return {
            signers: { min: threshold, max: verifyingShares.length },
            commitments: [publicKey as Bytes],
            verifyingShares: Object.fromEntries(
                verifyingShares.map((key, index) => [this.idOf(index + 1), key as Bytes]),
            ),
        };
    }

    private listOf(list: Commitment[]) {
        return list.map(({ member, hiding, binding }) => ({
            identifier: this.idOf(member),
            hiding: hiding as Bytes,
            binding: binding as Bytes,
        }));
    }

    private packageOf({ member, commitments, proof }: Contribution) {
        return { identifier: this.idOf(member), commitment: commitments as Bytes[], proofOfKnowledge: proof as Bytes };
    }
}

/** Both methods take every other member's contribution, and throw if one is not sound. */
export interface Dealer {
    contribution: Contribution;
    /** The secret share for each of them. */
    deal(others: Contribution[]): Uint8Array[];
    /** From the shares that they dealt to this member. */
    combine(others: Contribution[], shares: Uint8Array[]): { keys: GroupKeys; share: Uint8Array };
}

function pointsOf(list: Commitment[]): Uint8Array[] {
    return list.flatMap(({ hiding, binding }) => [hiding, binding]);
}

function passes(check: () => boolean): boolean {
    try {
        return check();
    } catch {
        return false;
    }
}
