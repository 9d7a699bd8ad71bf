import { verifierRegistryCode } from '../../src';
import { contractCode } from '../support/code';

// The hash decides every registry's address, and is how the tools know a contract as ours.
// Change it only for a new release of the contract.
const RELEASED_HASH = 'ae2a36d83d79d885964c28f9eac8c053b09ae559f0db89d69522055e4cfe862f';

test('the sources compile to the released code', () => {
    expect(contractCode('VerifierRegistry').hash().toString('hex')).toBe(RELEASED_HASH);
});

test('the package embeds the released code', () => {
    expect(verifierRegistryCode().hash().toString('hex')).toBe(RELEASED_HASH);
});
