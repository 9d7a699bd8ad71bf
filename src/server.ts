export { type CosignerOptions, startCosigner } from './registry/cosigner/cosigner';
export type { Policy, PolicyDecision } from './registry/cosigner/decision';
export type { RunningServer } from './web/http';
export { sourcesPolicy, type SourcesPolicyOptions } from './sources/backend/policy';
export { checkDeployment, type CheckOptions, type CheckResult } from './validation/recipes/check';
export type { CheckLimits } from './compilers/limits';
export { type ValidationPolicy, validationPolicy, type ValidationPolicyOptions } from './validation/recipes/policy';
export type { CheckStep } from './validation/recipes/steps';
export { startValidationServer, type ValidationServer, type ValidationServerOptions } from './validation/site/server';
