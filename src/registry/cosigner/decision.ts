import type { Address } from '@ton/core';
import { Limit } from '../../../wrappers/registry/constants';
import type { BackendSignature } from '../../../wrappers/registry/signatures';
import type { Network } from '../../input/network';
import { HttpError } from '../../web/http';
import { secondsLeft } from '../quorum/lifetime';
import { checkSignature, requestHash, type SigningRequest, unsignedCopy } from '../quorum/request';
import type { RequestSigner } from '../quorum/signer';

/** Only `true` approves. The caller is told the reason for a refusal. */
export type PolicyDecision = boolean | { refuse: string };

/**
 * The operator's judgement of a request: is the payload true, and are the target and the sender right?
 * `signal` aborts when its time is up.
 */
export type Policy = (request: SigningRequest, signal: AbortSignal) => PolicyDecision | Promise<PolicyDecision>;

const MAX_APPROVALS = 10_000;

export interface DecisionRules {
    network: Network;
    registry: Address;
    verifierId: bigint;
    policy: Policy;
    policyTimeoutMs: number;
}

/** The signer may be a device or another's module, so what it gives is verified. */
export function signChecked(
    request: SigningRequest,
    timeoutMs: number,
    signer: RequestSigner,
    publicKey?: Buffer,
): Promise<BackendSignature> {
    return within(timeoutMs, 'signer', async (signal) => {
        const signature = checkSignature(
            'signature',
            await signer(unsignedCopy(request), signal),
            requestHash(request),
        );
        if (publicKey?.equals(signature.publicKey) === false) {
            throw new Error('it signed with another key');
        }
        return signature;
    });
}

/** Throws an `HttpError` unless the request may be signed. The policy sees only what could be forwarded. */
export async function approve(
    request: SigningRequest,
    rules: DecisionRules,
    judge = () => askPolicy(request, rules),
): Promise<void> {
    if (request.network !== rules.network) {
        throw new HttpError(403, 'wrong_network', `This co-signer is for ${rules.network}`);
    }
    if (!request.registry.equals(rules.registry)) {
        throw new HttpError(
            403,
            'wrong_registry',
            `This co-signer is for the registry ${rules.registry.toRawString()}`,
        );
    }
    if (request.description.verifierId !== rules.verifierId) {
        throw new HttpError(403, 'wrong_verifier', 'This co-signer is for another verifier');
    }
    requireLive(request);
    await judge();
    requireLive(request);
}

async function askPolicy(request: SigningRequest, rules: DecisionRules): Promise<void> {
    const copy = unsignedCopy(request);
    const decision = await within(rules.policyTimeoutMs, 'policy', (signal) => rules.policy(copy, signal));
    if (decision !== true) {
        const { refuse } = Object(decision) as { refuse?: unknown };
        throw new HttpError(403, 'refused', typeof refuse === 'string' ? refuse : 'The policy refused the request');
    }
}

/** A group's collector asks again whenever another member has failed, and a slow policy would use up its time. */
export function rememberingApprovals(policy: Policy): Policy {
    const approved = new Set<string>();
    return async (request, signal) => {
        const hash = requestHash(request).toString('hex');
        const decision = approved.has(hash) || (await policy(request, signal));
        if (decision === true && !signal.aborted) {
            remember(approved, hash);
        }
        return decision;
    };
}

export function remember(approved: Set<string>, approval: string): void {
    if (approved.add(approval).size > MAX_APPROVALS) {
        approved.delete(approved.values().next().value as string);
    }
}

function requireLive(request: SigningRequest): void {
    const seconds = secondsLeft(request);
    if (seconds < 0) {
        throw new HttpError(403, 'expired', `The request expired ${-seconds} seconds ago, ${byOurClock()}`);
    }
    if (seconds > Limit.validitySeconds) {
        const message = `The request is valid for ${seconds} seconds, and the limit is ${Limit.validitySeconds}, ${byOurClock()}`;
        throw new HttpError(403, 'valid_too_long', message);
    }
}

/** The caller can then see whose clock is off. */
function byOurClock(): string {
    return `by this co-signer's clock (${new Date().toISOString().replace(/\.\d+/, '')})`;
}

/** Runs the operator's code. What it throws goes to the log as the cause, and never to the caller. */
export async function within<T>(
    timeoutMs: number,
    part: 'policy' | 'signer' | 'feed',
    work: (signal: AbortSignal) => T | Promise<T>,
): Promise<T> {
    const controller = new AbortController();
    const deadline = performance.now() + timeoutMs;
    const timer = setTimeout(() => controller.abort(), timeoutMs);
    const timedOut = new Promise<void>((resolve) => controller.signal.addEventListener('abort', () => resolve()));
    try {
        const result = await Promise.race([work(controller.signal), timedOut]);
        // Code that never yields keeps the timer from firing, so the clock is read as well.
        if (!controller.signal.aborted && performance.now() <= deadline) {
            return result as T;
        }
    } catch (cause) {
        if (!controller.signal.aborted) {
            throw Object.assign(new HttpError(500, `${part}_failed`, `The ${part} failed`), { cause });
        }
    } finally {
        clearTimeout(timer);
    }
    throw new HttpError(504, `${part}_timeout`, `The ${part} took more than ${timeoutMs} ms`);
}
