/** Contracts that are tested together. The coverage gate and the mutation test work from this table. */
export interface Family {
    /** Names from `wrappers/*.compile.ts` or `tests/fixtures`. Tests must run every instruction of each. */
    contracts: string[];
    /** The FunC files to mutate, or folders of them. */
    sources: string[];
    /** The folder of the tests that must kill the mutants. */
    tests: string;
}

export const FAMILIES: Family[] = [
    {
        contracts: ['VerifierRegistry'],
        sources: ['contracts/verifier-registry', 'contracts/lib/tvm.fc'],
        tests: 'tests/contracts/registry',
    },
    {
        contracts: ['Tally', 'ProbeReceiver'],
        sources: ['contracts/lib/receiver.fc', 'contracts/examples'],
        tests: 'tests/contracts/receiver',
    },
];
