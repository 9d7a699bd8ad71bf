import { verifierRegistryCode } from '../../src';
import { contractCode } from '../support/code';

// The hash decides every registry's address, and is how the tools know a contract as ours.
// Change it only for a new release of the contract.
const RELEASED_HASH = '339cfb64edda06ced39b0de22050b4603981086eb3c4876379a3bba449e48dea';

test('the sources compile to the released code', () => {
    expect(contractCode('VerifierRegistry').hash().toString('hex')).toBe(RELEASED_HASH);
});

test('the package embeds the released code', () => {
    expect(verifierRegistryCode().hash().toString('hex')).toBe(RELEASED_HASH);
});
