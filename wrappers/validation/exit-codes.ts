import { exitCodeExplainer, type ExitCodeTable } from '../common/exit-codes';
import { REGISTRY_EXIT_CODES } from '../registry/exit-codes';
import { ValidationExitCode } from './constants';

export const VALIDATION_EXIT_CODES: ExitCodeTable = [
    [ValidationExitCode.insufficientValue, 'The value is below the price of the write.'],
    [ValidationExitCode.wrongSender, 'Only a record of the same validation registry can send this.'],
    [ValidationExitCode.notAllowed, 'The author is not the one who may make this change.'],
    [ValidationExitCode.wrongRecord, 'This kind of record does not accept this kind of change.'],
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
];

/** A record is also a receiver, and shares some codes with the verifier registry. */
export const explainValidationCode = exitCodeExplainer([REGISTRY_EXIT_CODES, VALIDATION_EXIT_CODES]);
