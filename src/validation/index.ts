export { buildChange, parseChange } from '../../wrappers/validation/change';
export { type RecordKind, ValidationExitCode, ValidationLimit } from '../../wrappers/validation/constants';
export { deploymentKey, projectKey, validatorKey } from '../../wrappers/validation/keys';
export { buildWrite, parseValidationNotice, type ValidationNotice } from '../../wrappers/validation/messages';
export type * from '../../wrappers/validation/types';
export type { BountyState, ValidationBounty } from '../../wrappers/validation/ValidationBounty';
export type { StoredEntry, ValidationEntry } from '../../wrappers/validation/ValidationEntry';
export {
    type RecordState,
    ValidationRecord,
    type ValidationRegistryConfig,
} from '../../wrappers/validation/ValidationRecord';
export { ValidationRegistry } from '../../wrappers/ValidationRegistry';
export type { Against, Grade } from './model/comments';
export { type Instructions, parseInstructions } from './model/instructions';
export {
    type CircomBuild,
    type FuncRecipe,
    type Groth16KeyRecipe,
    type Groth16SolidityRecipe,
    type PlonkSolidityRecipe,
    type Recipe,
    recipeArtifacts,
    type SolcSettings,
    type TactRecipe,
    type TolkRecipe,
    type TonKey,
} from './model/recipe';
export type { Bounty } from './reader/bounties';
export type { LogEntry, LogGap, LogItem } from './reader/log';
export type { Page, PageOptions } from './reader/page';
export { type History, type Listing, type TrustOptions, ValidationReader } from './reader/reader';
export type { Deployment, Project, Result, Validator } from './reader/records';
export { eigenTrust } from './reader/reputation';
export type { DeploymentSummary, ScoredResult } from './reader/summary';
export type { CountedFailure } from './verdict/judge';
export type { Verdict } from './verdict/verdict';
