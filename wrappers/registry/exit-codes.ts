import { ValidationExitCode } from '../validation/constants';
import { ExitCode, Limit } from './constants';
import { ReceiverExitCode } from './receiver';

const SENTENCES = new Map<number, string>([
    [ExitCode.notAdmin, 'Only the admin who registered this verifier can change or remove it.'],
    [ExitCode.malformedSettings, 'The verifier settings are malformed or over a limit.'],
    [ExitCode.unknownVerifier, 'No verifier with this id is registered.'],
    [
        ExitCode.insufficientValue,
        'The value does not cover the stake and fees of a registration, or the fees of an exit.',
    ],
    [ExitCode.expired, 'The signed message has expired.'],
    [ExitCode.validTooLong, `The signed message is valid for more than ${Limit.validitySeconds / 60} minutes.`],
    [ExitCode.quorumNotMet, 'There are too few signatures, or one is wrong, repeated or from an unknown key.'],
    [ExitCode.wrongSender, 'The message came from an address other than the sender that was signed.'],
    [ExitCode.registryFull, `The registry already holds ${Limit.verifiers} verifiers.`],
    [ExitCode.idMismatch, 'The verifier id is not the SHA-256 of the name.'],
    [ExitCode.badThreshold, 'The threshold is 0 or above the number of keys.'],
    [ExitCode.unknownOp, 'The contract does not know this op. A top-up must have an empty body, with no comment.'],

    [ReceiverExitCode.notFromRegistry, 'The receiver takes messages from another registry.'],
    [ReceiverExitCode.notAVerifiedMessage, 'The receiver got something other than a verified message.'],
    [ReceiverExitCode.wrongVerifier, 'The receiver does not trust this verifier.'],
    [ReceiverExitCode.wrongAdmin, 'The receiver trusts this verifier only under another admin.'],
    [ReceiverExitCode.tooLate, 'The message reached the receiver too long after it expired.'],
    [ReceiverExitCode.replayed, 'The receiver has already taken this message.'],
    [ReceiverExitCode.guardFull, "The receiver's replay guard is full: try again when older messages have expired."],

    [ValidationExitCode.insufficientValue, 'The value is below the price of the write.'],
    [ValidationExitCode.wrongSender, 'Only a record of the same validation registry can send this.'],
    [ValidationExitCode.notAllowed, 'The author is not the one who may make this change.'],
    [ValidationExitCode.wrongRecord, 'This kind of record does not take this kind of change.'],
    [ValidationExitCode.noSuchRecord, 'The project, deployment, validator or bounty does not exist.'],
    [ValidationExitCode.alreadyExists, 'The project, deployment or validator already exists.'],
    [ValidationExitCode.malformedChange, 'A cell of the change is exotic, or is not a well-formed text.'],
    [ValidationExitCode.textLength, 'A text is over its limit, or is empty where one is required.'],
    [ValidationExitCode.listLength, 'A list in the change is too short or too long.'],
    [ValidationExitCode.noSuchProofVerifier, 'The project has no proof verifier with this number.'],
    [ValidationExitCode.badBountyTerms, "The bounty's reward, number of places or deadline is out of range."],
    [ValidationExitCode.notEligible, 'The validator is not eligible for this bounty.'],
    [ValidationExitCode.alreadyPaid, 'This bounty has already paid the validator.'],
    [ValidationExitCode.noPlacesLeft, 'The bounty has nothing left.'],
    [ValidationExitCode.pastDeadline, "The bounty's deadline has passed."],
    [ValidationExitCode.beforeDeadline, 'A bounty can be closed only after its deadline.'],

    // TVM's own codes, the action phase's, and the reasons that a bounce gives for a skipped compute phase.
    [0, 'The transaction succeeded.'],
    [9, 'A cell of the message is cut short, has data left over or holds an unsupported address.'],
    [-14, 'The transaction ran out of gas: attach more value.'],
    [36, 'The target address is not in an existing workchain.'],
    [37, 'The value left after gas does not pay for the outgoing message: attach more.'],
    [40, 'The outgoing message is too large, or the value left does not pay for its size.'],
    [-1, 'No contract is deployed at the target address.'],
    [-2, 'The target is frozen or not deployed, and the state sent to it does not match.'],
    [-3, 'The value that reached the target buys no gas.'],
    [-4, 'The target account is suspended.'],
]);

/**
 * Puts an exit code of either registry or of the receiver library into a sentence.
 *
 * @example explainExitCode(411) // 'The signed message has expired.'
 */
export function explainExitCode(exitCode: number): string {
    return SENTENCES.get(exitCode) ?? `The contract failed with exit code ${exitCode}.`;
}
