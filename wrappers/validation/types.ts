import type { Address } from '@ton/core';
import type { RecordKind } from './constants';

/** A wallet, or a staked verifier with its admin as the address. */
export interface Author {
    address: Address;
    verifierId: bigint | null;
}

export interface ProjectProfile {
    title: string;
    description: string;
    team: string;
    repository: string;
    website: string;
}

export interface ProofVerifierProfile {
    name: string;
    proofSystem: string;
    needsTrustedSetup: boolean;
}

export interface Artifact {
    name: string;
    url: string;
    /** 32 bytes. */
    sha256: Uint8Array;
}

export interface DeploymentProfile {
    /** CAIP-2, such as `eip155:1`. */
    chain: string;
    /** On that chain. */
    address: string;
    /** 32 bytes. */
    codeHash: Uint8Array;
    /** Unix time. */
    deployedAt: number;
    commit: string;
    explorer: string;
    artifacts: Artifact[];
    /** The text of the instructions' JSON. */
    instructions: string;
}

export interface ValidatorProfile {
    name: string;
    about: string;
    links: string[];
}

export interface BountyTerms {
    /** Nanotons for each place. */
    reward: bigint;
    places: number;
    /** The last second in which it pays, as Unix time. */
    deadline: number;
    /** The keys of the validators that it pays. */
    eligible: bigint[];
}

/** What an author writes. A record is named by its key, and a bounty by its index in its deployment's log. */
export type Change =
    | { kind: 'createProject'; id: bigint; profile: ProjectProfile }
    | { kind: 'describeProject'; profile: ProjectProfile }
    /** A number that is one past the last adds a proof verifier. */
    | { kind: 'describeProofVerifier'; number: number; profile: ProofVerifierProfile }
    | { kind: 'addDeployment'; proofVerifier: number; profile: DeploymentProfile }
    /** An offer to the owner itself withdraws the last one. */
    | { kind: 'offerOwnership'; heir: Address }
    | { kind: 'acceptOwnership' }
    | { kind: 'registerValidator' | 'describeValidator'; profile: ValidatorProfile }
    | { kind: 'endorse'; validator: bigint; endorsed: boolean }
    | { kind: 'validate'; deployment: bigint; success: boolean; comment: string; bounties: number[] }
    | { kind: 'fundBounty'; terms: BountyTerms };

/** Written by records alone: the author's change is at `index` in the log of another record. */
export interface Pointer {
    kind: 'pointer';
    recordKind: RecordKind;
    recordKey: bigint;
    index: number;
}
