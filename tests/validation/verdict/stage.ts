// People who act on a laid-out registry, a minute apart.
import { type DeploymentProfile, ValidationReader, ValidationRegistry } from '../../../src/validation';
import { testAddress } from '../../support/keys';
import { LaidOutRegistry } from '../support/laid-out-registry';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER, VALIDATOR } from '../support/samples';

const root = ValidationRegistry.createFromConfig({ verifierRegistry: testAddress('verifiers') });

export const WRONG_FILES = 'Step compile failed: the source is not the code. This refutes the listing.';
export const BACKDOOR = 'It has a backdoor.';

export function createStage() {
    const chain = new LaidOutRegistry(root, 1_750_000_000);
    let listings = 0;

    function person(name: string) {
        const author = { address: testAddress(name), verifierId: null };
        const write = (kind, key, change) => ((chain.now += 60), chain.write(author, kind, key, change));
        const key = write('root', 0n, { kind: 'registerValidator', profile: VALIDATOR });
        const log = (deployment, success, comment) =>
            write('validator', key, { kind: 'validate', deployment, success, comment, bounties: [] });
        const self = {
            key,
            author,
            write,
            project: undefined as bigint,
            passes: (deployment: bigint, comment = '') => log(deployment, true, comment),
            fails: (deployment: bigint, comment = BACKDOOR) => log(deployment, false, comment),
            endorses: (other, endorsed = true) =>
                write('validator', key, { kind: 'endorse', validator: other.key, endorsed }),
            lists(fields: Partial<DeploymentProfile> = {}) {
                if (self.project === undefined) {
                    self.project = write('root', 0n, { kind: 'createProject', id: 1n, profile: PROJECT });
                    write('project', self.project, {
                        kind: 'describeProofVerifier',
                        number: 0,
                        profile: PROOF_VERIFIER,
                    });
                }
                const profile = { ...DEPLOYMENT, commit: String(listings++), ...fields };
                return write('project', self.project, { kind: 'addDeployment', proofVerifier: 0, profile });
            },
            handsOverTo(heir) {
                write('project', self.project, { kind: 'offerOwnership', heir: heir.author.address });
                heir.write('project', self.project, { kind: 'acceptOwnership' });
            },
        };
        return self;
    }

    return { chain, person, open: () => ValidationReader.open(chain, root.address) };
}
