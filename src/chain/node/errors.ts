import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { printable } from '../../input/printable';
import { parseRetryAfter } from '../../input/retry-after';

/** How a request failed. */
export interface Failure {
    /** The HTTP status, or the system's code if no whole answer came. */
    code: number | string;
    /** What the node said. */
    detail?: string;
    retryAfterMs?: number;
}

/** Thrown by an adapter whose client has no HTTP statuses of its own, or whose server does not say what went wrong. */
export class ApiFailure extends Error {
    constructor(readonly failure: Failure) {
        super(failure.detail);
    }
}

/**
 * The node did not answer, or answered with an error. It has no `cause`, which would hold the API key.
 *
 * @example catch (error) { if (error instanceof NodeError && error.isTemporary) tryAgainLater(); }
 */
export class NodeError extends VerifierRegistryError {
    override name = 'NodeError';

    constructor(
        message: string,
        /** The node was busy, down or failing, so the same request may work later. */
        readonly isTemporary = true,
    ) {
        super(message);
    }
}

/** The node has dropped a transaction, or does not have it yet. */
export class MissingHistoryError extends NodeError {}

export function unlessMissing(error: unknown): false {
    if (error instanceof MissingHistoryError) {
        return false;
    }
    throw error;
}

export const TOO_MANY_REQUESTS = 429;
/** What a liteserver says of a transaction that it does not have. */
const MISSING_HISTORY = /not in db|cannot (compute|load) block|cannot locate transaction/;
/** One that is merely behind says that it is "possibly out of sync". */
const DROPPED_HISTORY = /lt not in db(?! \(possibly)|cannot locate transaction/;
/** The standard wallets' exit codes, before version 5 and in it. */
const WALLET_FAULTS = [
    { codes: [33, 133], meaning: "its seqno is not the wallet's" },
    { codes: [36, 136], meaning: 'it has expired' },
];

interface ClientError {
    isAxiosError?: boolean;
    code?: string;
    message?: string;
    response?: { status: number; headers: Record<string, unknown>; data?: { error?: unknown; result?: unknown } };
}

/** Reads the errors of the clients. `null` for one that is not the node's, such as a getter's exit code. */
export function failureOf(error: unknown): Failure | null {
    if (error instanceof ApiFailure) {
        return error.failure;
    }
    const { isAxiosError, code = 'no code', message = '', response } = Object(error) as ClientError;
    if (isAxiosError) {
        if (!response || response.status < 300) {
            return { code };
        }
        const retryAfterMs = parseRetryAfter(response.headers['retry-after']);
        const detail = response.data?.error ?? response.data?.result;
        return { code: response.status, detail: typeof detail === 'string' ? detail : undefined, retryAfterMs };
    }
    // Blueprint's adapter says this after four answers of 429.
    if (message === 'Max attempts reached') {
        return { code: TOO_MANY_REQUESTS };
    }
    // Toncenter may also put its error, with the status, in the body of a 200.
    const [, body] = /^Received error: (.*)/s.exec(message) ?? [];
    return body === undefined ? null : { code: Number(/"code":(\d+)/.exec(body)?.[1] ?? 200), detail: body };
}

export function isTemporary({ code }: Failure): boolean {
    return typeof code === 'string' || code === TOO_MANY_REQUESTS || code >= 500;
}

export function isDropped({ detail = '' }: Failure): boolean {
    return DROPPED_HISTORY.test(detail);
}

/** `secrets` are struck from what the node said. */
export function nodeError(failure: Failure, secrets: string[]): NodeError {
    const { code, detail = '' } = failure;
    if (typeof code === 'string') {
        return new NodeError(`The node gave no answer (${code}); check the endpoint, and that the node runs`);
    }
    // The exit code comes late in a long text, and is followed by the VM's log.
    const [, exitCode] = /exitcode=(-?\d+)/.exec(detail) ?? [];
    if (exitCode !== undefined) {
        const fault = WALLET_FAULTS.find(({ codes }) => codes.includes(Number(exitCode)));
        const meaning = fault ? ` (${fault.meaning})` : '';
        return new NodeError(`The node says that the wallet rejects the message with exit code ${exitCode}${meaning}`);
    }
    const said = secrets.reduce((text, secret) => text.replaceAll(secret, '***'), detail);
    const hint = [401, 403, TOO_MANY_REQUESTS].includes(code) ? '; check the API key' : '';
    const message = `The node answered ${code}${said ? `: ${printable(said, 200)}` : ''}${hint}`;
    return new (MISSING_HISTORY.test(detail) ? MissingHistoryError : NodeError)(message, isTemporary(failure));
}
