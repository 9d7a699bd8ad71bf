export { verifierRegistryCode } from '../wrappers/compiled/VerifierRegistry';
export { ExitCode, Limit, Op } from '../wrappers/constants';
export { buildDescription, type MessageDescription, parseDescription } from '../wrappers/description';
export {
    InvalidInputError,
    MalformedCellError,
    NotDeployedError,
    RefusalError,
    VerifierRegistryError,
} from '../wrappers/errors';
export { explainExitCode } from '../wrappers/exit-codes';
export { buildIncomingMessage, type IncomingMessage, parseIncomingMessage } from '../wrappers/incoming';
export { buildOutgoingMessage, type OutgoingMessage, parseOutgoingMessage } from '../wrappers/outgoing';
export { emptyReplayGuard, ReceiverExitCode } from '../wrappers/receiver';
export type { Verifier, VerifierList } from '../wrappers/records';
export { type Backend, verifierId, type VerifierSettings } from '../wrappers/settings';
export type { BackendSignature } from '../wrappers/signatures';
export {
    type RegistryInfo,
    type SendOptions,
    VerifierRegistry,
    type VerifierRegistryConfig,
} from '../wrappers/VerifierRegistry';
