// RFC 9591, section 5.4, for all the shares of one signing at once. The library works out the binding factors again for
// each share, which at 67 of 100 takes sixty times as long as a sum. Every value here is public.
import { sha512 } from '@noble/hashes/sha2';
import type * as Noble from 'noble-curves-2/ed25519.js';

export interface SigningInputs {
    publicKey: Uint8Array;
    message: Uint8Array;
    /** Their points must be known to be sound. `share` is left out for one that sent none. */
    members: {
        member: number;
        hiding: Uint8Array;
        binding: Uint8Array;
        verifyingShare: Uint8Array;
        share?: Uint8Array;
    }[];
}

const CONTEXT = 'FROST-ED25519-SHA512-v1';

/** The members whose shares do not fit. */
export function suspectsOf(
    { ed25519: { Point } }: typeof Noble,
    { publicKey, message, members }: SigningInputs,
): number[] {
    const { Fn } = Point;
    const hash = (...parts: (string | Uint8Array)[]) => sha512(Buffer.concat(parts.map((part) => Buffer.from(part))));
    const scalar = (...parts: (string | Uint8Array)[]) => Fn.create(numberOf(hash(...parts)));
    const sorted = members
        .toSorted((a, b) => a.member - b.member)
        .map((each) => ({ ...each, id: BigInt(each.member) }));

    const list = hash(
        CONTEXT,
        'com',
        ...sorted.flatMap(({ id, hiding, binding }) => [Fn.toBytes(id), hiding, binding]),
    );
    const prefix = Buffer.concat([publicKey, hash(CONTEXT, 'msg', message), list]);
    const signers = sorted.map((each) => {
        const factor = scalar(CONTEXT, 'rho', prefix, Fn.toBytes(each.id));
        return {
            ...each,
            nonce: Point.fromBytes(each.hiding).add(Point.fromBytes(each.binding).multiplyUnsafe(factor)),
        };
    });
    const challenge = scalar(
        signers.reduce((sum, { nonce }) => sum.add(nonce), Point.ZERO).toBytes(),
        publicKey,
        message,
    );

    const fits = ({ id, nonce, verifyingShare }: (typeof signers)[number], share: bigint) => {
        const others = sorted.filter((other) => other.id !== id);
        const product = (of: (other: bigint) => bigint) =>
            others.reduce((all, other) => Fn.mul(all, Fn.create(of(other.id))), 1n);
        const weight = Fn.mul(
            challenge,
            Fn.div(
                product((other) => other),
                product((other) => other - id),
            ),
        );
        return (
            Fn.isValid(share) &&
            Point.BASE.multiplyUnsafe(share).equals(nonce.add(Point.fromBytes(verifyingShare).multiplyUnsafe(weight)))
        );
    };
    return signers.filter((each) => each.share && !fits(each, numberOf(each.share))).map(({ member }) => member);
}

function numberOf(littleEndian: Uint8Array): bigint {
    return BigInt(`0x${Buffer.from(littleEndian).reverse().toString('hex')}`);
}
