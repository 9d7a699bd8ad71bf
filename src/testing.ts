export { Price } from '../wrappers/Price';
export { Tally, type TallyConfig } from '../wrappers/Tally';
export { deployTestQuorum, type SignedMessage, type TestQuorum, type TestQuorumOptions } from './registry/test-quorum';
export { type Localnet, type LocalnetOptions, startLocalnet } from './localnet';
