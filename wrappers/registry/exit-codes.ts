import { exitCodeExplainer, type ExitCodeTable } from '../common/exit-codes';
import { ExitCode, Limit } from './constants';
import { ReceiverExitCode } from './receiver';

/** The registry's own, and those of the receiver library. */
export const REGISTRY_EXIT_CODES: ExitCodeTable = [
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

    [ReceiverExitCode.notFromRegistry, 'The receiver accepts messages only from another registry.'],
    [ReceiverExitCode.notAVerifiedMessage, 'The receiver got something other than a verified message.'],
    [ReceiverExitCode.wrongVerifier, 'The receiver does not trust this verifier.'],
    [ReceiverExitCode.wrongAdmin, 'The receiver trusts this verifier only under another admin.'],
    [ReceiverExitCode.tooLate, 'The message reached the receiver too long after it expired.'],
    [ReceiverExitCode.replayed, 'The receiver has already accepted this message.'],
    [ReceiverExitCode.guardFull, "The receiver's replay guard is full: try again when older messages have expired."],
];

export const explainRegistryCode = exitCodeExplainer([REGISTRY_EXIT_CODES]);
