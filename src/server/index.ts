export { type CosignerOptions, startCosigner } from './cosigner';
export type { Policy, PolicyDecision } from './decision';
export type { RunningServer } from './http';
