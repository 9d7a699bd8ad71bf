import type { Address } from '@ton/core';
import { checkPublicKey, verifySignature } from '../common/ed25519';
import { RefusalError } from '../common/errors';
import { ExitCode, Limit } from './constants';
import { buildDescription, type MessageDescription } from './description';
import type { VerifierSettings } from './settings';
import type { BackendSignature } from './signatures';

// The contract's checks that depend on its state, in its order. A wallet app that has not told us its
// address gives an undefined `sender`, and is left to the contract.

export function unknownVerifier(): RefusalError {
    return new RefusalError(ExitCode.unknownVerifier, 'No such verifier is registered');
}

export function requireAdmin(admin: Address, sender: Address | undefined): void {
    if (sender && !sender.equals(admin)) {
        throw new RefusalError(ExitCode.notAdmin, `The verifier's admin is ${admin.toRawString()}, not the sender`);
    }
}

export function requireRoomAndStake(registry: { count: number; stake: bigint }, value: bigint): void {
    if (registry.count >= Limit.verifiers) {
        throw new RefusalError(ExitCode.registryFull, `The registry is full, with ${registry.count} verifiers`);
    }
    if (value <= registry.stake) {
        const reason = `A new verifier must send the stake of ${registry.stake} nanotons and some more for fees`;
        throw new RefusalError(ExitCode.insufficientValue, reason);
    }
}

export interface ForwardContext {
    verifier: VerifierSettings | null;
    sender: Address | undefined;
    now: number;
    /** The live TEP-91 contract has no limit on validity, and passes over bad signatures. */
    lenient: boolean;
}

/** Refuses what the contract would, and also a signature that anyone could have made. */
export function requireForwardable(
    description: MessageDescription,
    signatures: BackendSignature[],
    context: ForwardContext,
): void {
    for (const counted of judgeForward(description, signatures, context)) {
        checkPublicKey(`signatures[${signatures.indexOf(counted)}].publicKey`, counted.publicKey);
    }
}

/** The contract's own verdict: throws its refusal, or gives the signatures that it counts, in its order. */
export function judgeForward(
    description: MessageDescription,
    signatures: BackendSignature[],
    { verifier, sender, now, lenient }: ForwardContext,
): BackendSignature[] {
    // The live contract looks at the sender before the verifier, and ours after.
    if (sender && !sender.equals(description.sender) && (verifier || lenient)) {
        const reason = `The message was signed for the sender ${description.sender.toRawString()}`;
        throw new RefusalError(ExitCode.wrongSender, reason);
    }
    if (!verifier) {
        throw unknownVerifier();
    }
    const secondsLeft = Number(description.validUntil) - now;
    if (secondsLeft < 0) {
        throw new RefusalError(ExitCode.expired, `The message expired ${-secondsLeft} seconds ago`);
    }
    if (secondsLeft > Limit.validitySeconds && !lenient) {
        const reason = `The message is valid for ${secondsLeft} seconds, and the limit is ${Limit.validitySeconds}`;
        throw new RefusalError(ExitCode.validTooLong, reason);
    }
    return requireQuorum(buildDescription(description).hash(), signatures, verifier, lenient);
}

function requireQuorum(
    hash: Buffer,
    signatures: BackendSignature[],
    verifier: VerifierSettings,
    lenient: boolean,
): BackendSignature[] {
    const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
    const registered = new Set(verifier.backends.map(({ publicKey }) => hex(publicKey)));
    const signers = new Map<string, BackendSignature>();

    function faultOf({ publicKey, signature }: BackendSignature): string | null {
        if (!registered.has(hex(publicKey))) {
            return 'is from a key that the verifier does not list';
        }
        if (signers.has(hex(publicKey))) {
            return 'is from a key that has already signed';
        }
        return verifySignature(hash, signature, publicKey) ? null : 'does not match the description';
    }

    for (const [index, signature] of signatures.entries()) {
        if (signers.size === verifier.threshold) {
            break;
        }
        const fault = faultOf(signature);
        if (fault === null) {
            signers.set(hex(signature.publicKey), signature);
        } else if (!lenient) {
            throw new RefusalError(ExitCode.quorumNotMet, `Signature ${index + 1} ${fault}`);
        }
    }
    if (signers.size < verifier.threshold) {
        const reason = `Only ${signers.size} of the ${verifier.threshold} signatures needed are there`;
        throw new RefusalError(ExitCode.quorumNotMet, reason);
    }
    return [...signers.values()];
}
