export { Tally, type TallyConfig } from '../../wrappers/Tally';
export { deployTestQuorum, type SignedMessage, type TestQuorum, type TestQuorumOptions } from './quorum';
