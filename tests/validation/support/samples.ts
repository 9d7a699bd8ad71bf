import type {
    DeploymentProfile,
    ProjectProfile,
    ProofVerifierProfile,
    ValidatorProfile,
} from '../../../src/validation';
import { sha256 } from '../../support/keys';

export const PROJECT: ProjectProfile = {
    title: 'Mixer',
    description: 'Private transfers.',
    team: 'The Mixer team',
    repository: 'https://example.org/mixer.git',
    website: 'https://example.org',
};

export const PROOF_VERIFIER: ProofVerifierProfile = {
    name: 'withdraw',
    proofSystem: 'groth16',
    needsTrustedSetup: true,
};

export const DEPLOYMENT: DeploymentProfile = {
    chain: 'eip155:1',
    address: '0x00000000000000000000000000000000000000a1',
    codeHash: sha256('code'),
    deployedAt: 1_700_000_000,
    commit: '0123456789abcdef0123456789abcdef01234567',
    explorer: 'https://example.org/address/0xa1',
    artifacts: [{ name: 'withdraw.zkey', url: 'https://example.org/withdraw.zkey', sha256: sha256('zkey') }],
    instructions: '{"version":1,"steps":["Rebuild the verifier and compare it with the deployed code."]}',
};

export const VALIDATOR: ValidatorProfile = { name: 'Checker', about: '', links: ['https://example.org/checker'] };
