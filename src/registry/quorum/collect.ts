import { checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import { checkMilliseconds } from '../../input/duration';
import { printable } from '../../input/printable';
import {
    checkSignature,
    countedSignatures,
    type Quorum,
    requestHash,
    type SigningRequest,
    unsignedCopy,
} from './request';
import { whenAllowed } from './retry';
import type { RequestSigner, SignerReport } from './signer';

export interface CollectOptions {
    /** The verifier as the registry has it. */
    verifier: Quorum;
    /** Whom to ask, each under the name that a failure will call it by. */
    signers: Record<string, RequestSigner>;
    /** 30 seconds if left out. */
    timeoutMs?: number;
    signal?: AbortSignal;
}

/** Gives the request with its quorum, or throws. */
export type Collector = (request: SigningRequest, verifier: Quorum) => Promise<SigningRequest>;

/** Too few signers gave a good signature. */
export class QuorumError extends VerifierRegistryError {
    override name = 'QuorumError';

    constructor(
        summary: string,
        /** The request with the good signatures that did come, from which another attempt can go on. */
        readonly request: SigningRequest,
        readonly reports: SignerReport[],
    ) {
        super(withReports(summary, reports));
    }
}

export function withReports(summary: string, reports: SignerReport[]): string {
    return [summary, ...reports.map(({ name, detail }) => `  ${printable(name)}: ${detail}`)].join('\n');
}

export const DEFAULT_TIMEOUT_MS = 30_000;
const MAX_DETAIL_LENGTH = 400;

/**
 * Asks every signer at once, and resolves to the request with exactly the threshold of good signatures as soon
 * as it has them. Signatures that the request already has count. Rejects with a `QuorumError` when every signer
 * has answered or the time is up, and with the signal's reason when it aborts.
 *
 * @example await collectSignatures(request, { verifier, signers: backendSigners(verifier, { port: 8091 }) })
 */
export async function collectSignatures(request: SigningRequest, options: CollectOptions): Promise<SigningRequest> {
    const { request: collected, reports } = await attemptQuorum(request, options);
    const { length } = collected.signatures;
    const { threshold } = options.verifier;
    if (length < threshold) {
        options.signal?.throwIfAborted();
        throw new QuorumError(
            `Only ${length} of the ${threshold} signatures needed were collected.`,
            collected,
            reports,
        );
    }
    return collected;
}

/**
 * Gives the request with the good signatures that came, whether or not they are enough, and what each signer did.
 * Nobody is asked if the request already has its quorum.
 */
export async function attemptQuorum(
    request: SigningRequest,
    options: CollectOptions,
): Promise<{ request: SigningRequest; reports: SignerReport[] }> {
    const { verifier, signers, timeoutMs = DEFAULT_TIMEOUT_MS, signal } = options;
    checkObject('verifier', verifier);
    if (Object.values(signers).some((signer) => typeof signer !== 'function')) {
        throw new InvalidInputError('signers', 'must be an object whose values are functions');
    }
    checkMilliseconds('timeoutMs', timeoutMs);
    signal?.throwIfAborted();

    const hash = requestHash(request);
    const listed = new Set(verifier.backends.map(({ publicKey }) => toHex(publicKey)));
    const collected = countedSignatures(request, verifier);
    const isComplete = () => collected.signatures.length >= verifier.threshold;
    const finished = new AbortController();
    const deadline = performance.now() + timeoutMs;

    function take(answer: unknown): Omit<SignerReport, 'name'> {
        let signature;
        try {
            signature = checkSignature('its signature', answer, hash);
        } catch (error) {
            return { outcome: 'invalid', detail: (error as Error).message };
        }
        const key = toHex(signature.publicKey);
        if (!listed.has(key)) {
            return { outcome: 'unlisted', detail: `signed with ${key}, which the verifier does not list` };
        }
        if (collected.signatures.some(({ publicKey }) => toHex(publicKey) === key)) {
            return { outcome: 'repeated', detail: `signed with ${key}, which had already signed` };
        }
        collected.signatures.push(signature);
        return { outcome: 'signed', detail: `signed with ${key}` };
    }

    async function ask(signer: RequestSigner, report: SignerReport): Promise<void> {
        const call = () => signer(unsignedCopy(request), finished.signal, { timeoutMs, reports: others });
        try {
            const answer = await whenAllowed(call, { signal: finished.signal, deadline }, (error) =>
                Object.assign(report, failure(error)),
            );
            if (!finished.signal.aborted) {
                Object.assign(report, take(answer));
            }
        } catch (error) {
            if (!finished.signal.aborted) {
                Object.assign(report, failure(error));
            }
        }
        if (isComplete()) {
            finished.abort();
        }
    }

    const [reports, others]: [SignerReport[], SignerReport[]] = [[], []];
    if (!isComplete()) {
        const finish = () => finished.abort();
        const timer = setTimeout(finish, timeoutMs);
        signal?.addEventListener('abort', finish);
        const stopped = new Promise((resolve) => finished.signal.addEventListener('abort', resolve));
        const answers = Object.entries(signers).map(([name, signer]) => {
            const report: SignerReport = { name, outcome: 'silent', detail: `gave no answer in ${timeoutMs} ms` };
            reports.push(report);
            return ask(signer, report);
        });
        await Promise.race([stopped, Promise.all(answers)]);
        clearTimeout(timer);
        signal?.removeEventListener('abort', finish);
    }
    for (const report of reports.filter(({ outcome }) => outcome === 'silent' && isComplete())) {
        report.detail = 'had not answered when the quorum was reached';
    }
    return { request: collected, reports: [...others, ...reports] };
}

export function failure(error: unknown): Omit<SignerReport, 'name'> {
    const { message } = Object(error) as { message?: unknown };
    return {
        outcome: 'failed',
        detail: printable(typeof message === 'string' ? message : 'failed', MAX_DETAIL_LENGTH),
    };
}
