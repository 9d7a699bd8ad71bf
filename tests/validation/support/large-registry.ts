import { formatKey } from '../../../src/input/bytes';
import { type Author, ValidationRegistry } from '../../../src/validation';
import { sha256, testAddress } from '../../support/keys';
import { LaidOutRegistry } from './laid-out-registry';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER, VALIDATOR } from './samples';

const COMMENT = 'Rebuilt it from the tagged commit, and compared the result with the deployed code.';

/**
 * Each validator logs 10 results: one on the first deployment, and nine spread over the rest. There are as many
 * deployments as validators, five to a project, and each validator endorses three others.
 */
export function layOut(validations: number) {
    const root = ValidationRegistry.createFromConfig({ verifierRegistry: testAddress('verifiers') });
    const chain = new LaidOutRegistry(root, 1_750_000_000);
    const wallet = (name: string): Author => ({ address: testAddress(name), verifierId: null });
    const count = validations / 10;
    const addressOf = (place: number) => `0x${sha256(`${place}`).toString('hex', 0, 20)}`;

    const deployments: bigint[] = [];
    while (deployments.length < count) {
        const owner = wallet(`owner ${deployments.length}`);
        const project = chain.write(owner, 'root', 0n, { kind: 'createProject', id: 1n, profile: PROJECT });
        chain.write(owner, 'project', project, { kind: 'describeProofVerifier', number: 0, profile: PROOF_VERIFIER });
        for (let added = 0; added < 5; added++) {
            const profile = { ...DEPLOYMENT, address: addressOf(deployments.length) };
            deployments.push(
                chain.write(owner, 'project', project, { kind: 'addDeployment', proofVerifier: 0, profile }),
            );
        }
    }
    const authors = deployments.map((_, place) => wallet(`validator ${place}`));
    const keys = authors.map((author) =>
        chain.write(author, 'root', 0n, { kind: 'registerValidator', profile: VALIDATOR }),
    );
    authors.forEach((author, place) => {
        const write = chain.write.bind(chain, author, 'validator', keys[place] as bigint);
        for (const step of [1, 7, 31]) {
            write({ kind: 'endorse', validator: keys[(place + step) % count] as bigint, endorsed: true });
        }
        for (let logged = 0; logged < 10; logged++) {
            const deployment = deployments[logged && 1 + ((place * 9 + logged) % (count - 1))] as bigint;
            write({ kind: 'validate', deployment, success: place % 20 > 0, comment: COMMENT, bounties: [] });
        }
    });
    return { chain, validators: keys, busiest: formatKey(deployments[0] as bigint), address: addressOf(0) };
}
