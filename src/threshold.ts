export { type Ceremony, createCeremony, formatCeremony, parseCeremony } from './registry/threshold/ceremony';
export { groupSigner } from './registry/threshold/collector';
export { type Group, groupQuorum, parseGroup } from './registry/threshold/group';
export { type GroupMember, httpMember } from './registry/threshold/member';
export { CeremonyError } from './registry/threshold/messages';
export { openShare } from './registry/threshold/shareholder';
export { ceremonyStep, type Step, type StepOptions } from './registry/threshold/step';
