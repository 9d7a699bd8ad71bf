import { verifierRegistryCode } from '../../src';
import { sourceItemCode } from '../../wrappers/compiled/SourceItem';
import { sourcesRegistryCode } from '../../wrappers/compiled/SourcesRegistry';
import { validationBountyCode } from '../../wrappers/compiled/ValidationBounty';
import { validationEntryCode } from '../../wrappers/compiled/ValidationEntry';
import { validationRecordCode } from '../../wrappers/compiled/ValidationRecord';
import { contractCode } from '../support/code';

// The hashes decide every address, and are how the tools know a contract as ours.
// Change one only for a new release of the contract.
describe.each([
    ['VerifierRegistry', verifierRegistryCode, 'ae2a36d83d79d885964c28f9eac8c053b09ae559f0db89d69522055e4cfe862f'],
    ['ValidationRecord', validationRecordCode, 'e7508f60825ce2206521aed42a1cd54be2b5a7dce5e3cac44cf12c79b090fc27'],
    ['ValidationEntry', validationEntryCode, 'ed5407082d2809f4fb275afd58c4281a15cfd8f1e7830b30cfa7ac779064ce64'],
    ['ValidationBounty', validationBountyCode, 'f418859c492d057732ee10f2b2725aa9b71668eef07265e4adc908c25c433ae9'],
    ['SourcesRegistry', sourcesRegistryCode, '2ec60ee5822b31aaa41f18bbf71c28d7f7c5e6ebe86ef4797e1eb4ea7352c9a1'],
    ['SourceItem', sourceItemCode, '491ef2a7bad1d1bf7201987879db1cd2cdb093ba0a6b111d9490c653cc57c007'],
])('%s', (name, embeddedCode, releasedHash) => {
    test('compiles to the released code', () => {
        expect(contractCode(name).hash().toString('hex')).toBe(releasedHash);
    });

    test('is embedded in the package as released', () => {
        expect(embeddedCode().hash().toString('hex')).toBe(releasedHash);
    });
});
