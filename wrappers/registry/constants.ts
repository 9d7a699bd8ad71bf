/** The first 32 bits of each message body. */
export const Op = {
    updateVerifier: 0x6002d61a,
    removeVerifier: 0x19fa5637,
    forwardMessage: 0x75217758,
    forwardFailed: 0x6b2b387f,
} as const;

/** The codes with which the registry refuses a message. `explainExitCode` puts them into words. */
export const ExitCode = {
    notAdmin: 401,
    malformedSettings: 402,
    unknownVerifier: 404,
    insufficientValue: 410,
    expired: 411,
    validTooLong: 412,
    quorumNotMet: 413,
    wrongSender: 414,
    registryFull: 419,
    idMismatch: 420,
    badThreshold: 421,
    unknownOp: 0xffff,
} as const;

/** The largest of each that the registry takes. */
export const Limit = {
    verifiers: 100,
    keys: 100,
    nameBytes: 32,
    urlBytes: 127,
    validitySeconds: 900,
} as const;

/** The comments with which the registry answers an admin. */
export const ReplyText = {
    registered: 'You were successfully registered as a verifier',
    updated: 'You successfully updated verifier data',
    removed: 'Withdrawal and exit from the verifier registry',
} as const;
