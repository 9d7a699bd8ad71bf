/** The first 32 bits of each message body. */
export const ValidationOp = {
    write: 0x3099ba81,
    relay: 0x62fd94b5,
    storeEntry: 0x4cb52280,
    openBounty: 0x788fc5ae,
    claimBounty: 0x08337106,
    closeBounty: 0x53e6e5e6,
    refund: 0x60d44408,
    bountyReward: 0x384a283f,
    bountyReturned: 0x21b59e1e,
    excesses: 0xd53276db,
} as const;

/** The first 8 bits of each change. */
export const ChangeTag = {
    createProject: 1,
    describeProject: 2,
    describeProofVerifier: 3,
    addDeployment: 4,
    offerOwnership: 5,
    acceptOwnership: 6,
    registerValidator: 7,
    describeValidator: 8,
    endorse: 9,
    validate: 10,
    fundBounty: 11,
    pointer: 12,
} as const;

/** In the order of their numbers on chain. */
export const RECORD_KINDS = ['root', 'project', 'deployment', 'validator'] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

/** The codes with which the validation registry refuses a message. `explainExitCode` puts them into words. */
export const ValidationExitCode = {
    insufficientValue: 500,
    wrongSender: 501,
    notAllowed: 502,
    wrongRecord: 503,
    noSuchRecord: 504,
    alreadyExists: 505,
    malformedChange: 506,
    textLength: 507,
    listLength: 508,
    noSuchProofVerifier: 509,
    badBountyTerms: 510,
    notEligible: 511,
    alreadyPaid: 512,
    noPlacesLeft: 513,
    pastDeadline: 514,
    beforeDeadline: 515,
    unknownOp: 0xffff,
} as const;

/** The longest of each text in bytes and of each list in items, and how far ahead a bounty's deadline may be. */
export const ValidationLimit = {
    name: 64,
    description: 1000,
    team: 200,
    url: 300,
    proofSystem: 32,
    chain: 41,
    address: 128,
    commit: 64,
    instructions: 8000,
    about: 500,
    comment: 500,
    artifacts: 16,
    links: 4,
    claims: 4,
    eligible: 32,
    bountySeconds: 157680000,
    guard: 32,
} as const;
