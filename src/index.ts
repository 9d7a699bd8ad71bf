import { exitCodeExplainer } from '../wrappers/common/exit-codes';
import { REGISTRY_EXIT_CODES } from '../wrappers/registry/exit-codes';
import { SOURCES_EXIT_CODES } from '../wrappers/sources/constants';
import { VALIDATION_EXIT_CODES } from '../wrappers/validation/exit-codes';

export { verifierRegistryCode } from '../wrappers/compiled/VerifierRegistry';
export { ExitCode, Limit, Op } from '../wrappers/registry/constants';
export { buildDescription, type MessageDescription, parseDescription } from '../wrappers/registry/description';
export {
    InvalidInputError,
    MalformedCellError,
    NotDeployedError,
    RefusalError,
    VerifierRegistryError,
} from '../wrappers/common/errors';
export { buildIncomingMessage, type IncomingMessage, parseIncomingMessage } from '../wrappers/registry/incoming';
export { buildOutgoingMessage, type OutgoingMessage, parseOutgoingMessage } from '../wrappers/registry/outgoing';
export type { ChainClient } from '../wrappers/common/prices';
export { emptyReplayGuard, ReceiverExitCode } from '../wrappers/registry/receiver';
export type { Verifier, VerifierList } from '../wrappers/registry/records';
export { type Backend, verifierId, type VerifierSettings } from '../wrappers/registry/settings';
export type { BackendSignature } from '../wrappers/registry/signatures';
export {
    type RegistryInfo,
    type SendOptions,
    VerifierRegistry,
    type VerifierRegistryConfig,
} from '../wrappers/VerifierRegistry';
export type { Network } from './input/network';
export { type RetryingClient, retryingClient } from './chain/node/clients';
export { NodeError } from './chain/node/errors';
export type { Outcome } from './chain/outcome/outcome';
export { httpReader, type Median, MedianError, type MedianOptions, requestMedian } from './registry/feed/collect';
export type { Feed } from './registry/feed/feed';
export {
    tonConnectOutcome,
    type TonConnectTransaction,
    tonConnectTransaction,
} from './registry/operations/ton-connect';
export { type CollectOptions, collectSignatures, QuorumError } from './registry/quorum/collect';
export { type BackendOptions, backendSigners, httpSigner } from './registry/quorum/http-signer';
export { inspectRequest, type RequestSummary } from './registry/quorum/inspect';
export {
    buildForwardBody,
    createRequest,
    mergeRequests,
    type NewRequest,
    requestHash,
    type SigningRequest,
} from './registry/quorum/request';
export { formatRequest, parseRequest, requestFromForwardBody } from './registry/quorum/request-file';
export { keySigner, type RequestSigner, type SignerReport, signRequest } from './registry/quorum/signer';
export type { ForwardCost } from './registry/quorum/forward-cost';
export { preflight, type PreflightOptions, type PreflightResult } from './registry/quorum/preflight';

/**
 * Puts an exit code of any of this package's contracts, or of the receiver library, into a sentence.
 *
 * @example explainExitCode(411) // 'The signed message has expired.'
 */
export const explainExitCode: (exitCode: number) => string = exitCodeExplainer([
    REGISTRY_EXIT_CODES,
    // A line for each system that is built on the registry.
    SOURCES_EXIT_CODES,
    VALIDATION_EXIT_CODES,
]);
