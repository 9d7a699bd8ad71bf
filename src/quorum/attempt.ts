import type { BackendSignature } from '../../wrappers/signatures';
import { type CollectOptions, collectSignatures, QuorumError, type SignerReport } from './collect';
import type { SigningRequest } from './request';
import type { RequestSigner } from './signer';

export interface Attempt {
    /** With the good signatures that came, whether or not they are enough. */
    request: SigningRequest;
    /** One for each signer, unless the request already had its quorum and none was asked. */
    reports: SignerReport[];
}

/** Collects signatures, and says what each signer did in success as well as in failure. */
export async function attemptQuorum(request: SigningRequest, options: CollectOptions): Promise<Attempt> {
    const asked: string[] = [];
    const answered = new Map<string, RequestSigner>();
    const signers = Object.entries(options.signers).map(([name, signer]): [string, RequestSigner] => [
        name,
        (copy, signal) => {
            asked.push(name);
            const answer: Promise<BackendSignature> = signer(copy, signal).finally(() => {
                if (!signal.aborted) {
                    answered.set(name, () => answer);
                }
            });
            return answer;
        },
    ]);
    const attempt = await settle(request, { ...options, signers: Object.fromEntries(signers) });
    if (attempt.reports.length > 0) {
        return attempt;
    }

    // Only a failure carries reports, so the same answers are judged again, against a threshold that none can meet.
    const verifier = { ...options.verifier, threshold: Infinity };
    const { reports } = await settle(request, { verifier, signers: Object.fromEntries(answered) });
    const notNeeded = { outcome: 'silent', detail: 'had not answered when the quorum was reached' } as const;
    return {
        request: attempt.request,
        reports: asked.map((name) => reports.find((report) => report.name === name) ?? { name, ...notNeeded }),
    };
}

async function settle(request: SigningRequest, options: CollectOptions): Promise<Attempt> {
    try {
        return { request: await collectSignatures(request, options), reports: [] };
    } catch (error) {
        if (error instanceof QuorumError) {
            return { request: error.request, reports: error.reports };
        }
        throw error;
    }
}
