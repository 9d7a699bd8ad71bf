/** Contracts that are tested together. The coverage gate and the mutation test work from this table. */
export interface Family {
    name: string;
    /** Names from `wrappers/*.compile.ts` or `tests/fixtures`. Tests must run every instruction of each. */
    contracts: string[];
    /** The FunC files to mutate, or folders of them. */
    sources: string[];
    /** The folder of the tests that must kill the mutants. */
    tests: string;
    /** Families, by name, whose library it includes. They run the branches that it has no use for. */
    libraries?: string[];
}

export const FAMILIES: Family[] = [
    {
        name: 'registry',
        contracts: ['VerifierRegistry'],
        sources: ['contracts/verifier-registry', 'contracts/lib/tvm.fc'],
        tests: 'tests/registry/contracts/registry',
    },
    {
        name: 'receiver',
        contracts: ['Tally', 'ProbeReceiver', 'SignedPinReceiver'],
        sources: ['contracts/lib/receiver.fc', 'contracts/examples'],
        tests: 'tests/registry/contracts/receiver',
    },
    {
        name: 'validation',
        contracts: ['ValidationRecord', 'ValidationEntry', 'ValidationBounty'],
        sources: ['contracts/validation'],
        tests: 'tests/validation/contracts',
        libraries: ['receiver'],
    },
    {
        name: 'sources',
        contracts: ['SourcesRegistry', 'SourceItem'],
        sources: ['contracts/sources'],
        tests: 'tests/sources/contracts',
        libraries: ['receiver'],
    },
];
