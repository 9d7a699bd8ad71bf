import { sha256_sync } from '@ton/crypto';
import { parseProjectFile, type ProjectFile } from '../model/project-file';

/** A made-up project, whose one proof verifier is deployed on two chains. */
export function sampleProject(): ProjectFile {
    const hashOf = (label: string) => sha256_sync(label).toString('hex');
    const deployments = ['eip155:1', 'eip155:10'].map((chain) => ({
        chain,
        address: `0x${hashOf(`address on ${chain}`).slice(0, 40)}`,
        codeHash: hashOf(`code on ${chain}`),
        deployedAt: '2026-03-05',
        artifacts: [{ name: 'withdraw.zkey', url: 'https://mixer.example/withdraw.zkey', sha256: hashOf('key') }],
        instructions: {
            version: 1,
            steps: ['Check the proving key against the circuit.', 'Rebuild the verifier and compare it with the code.'],
        },
    }));
    return parseProjectFile(
        JSON.stringify({
            id: 'mixer',
            title: 'Mixer',
            description: 'A made-up project for the demo.',
            website: 'https://mixer.example',
            proofVerifiers: [{ name: 'withdraw', proofSystem: 'groth16', needsTrustedSetup: true, deployments }],
        }),
    );
}
