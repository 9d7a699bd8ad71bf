export { type CosignerOptions, startCosigner } from './cosigner';
export type { Policy, PolicyDecision } from './decision';
export type { RunningServer } from './http';
export { checkDeployment, type CheckOptions, type CheckResult } from '../validation/recipes/check';
export type { CheckLimits } from '../validation/recipes/limits';
export { type ValidationPolicy, validationPolicy, type ValidationPolicyOptions } from '../validation/recipes/policy';
export type { CheckStep } from '../validation/recipes/steps';
export { startValidationServer, type ValidationServer, type ValidationServerOptions } from '../validation/web/server';
