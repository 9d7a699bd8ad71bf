import type { Address } from '@ton/core';
import { checkAddress } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { verifierId } from '../../../wrappers/registry/settings';
import { checkMilliseconds } from '../../input/duration';
import { type Network, parseNetwork } from '../../input/network';
import type { TransportOptions } from '../../web/http';
import type { Feed } from '../feed/feed';
import type { Quorum } from '../quorum/request';
import type { RequestSigner } from '../quorum/signer';
import type { Shareholder } from '../threshold/shareholder';
import type { DecisionRules, Policy } from './decision';

export interface CosignerOptions extends TransportOptions {
    network: Network;
    registry: Address;
    /** A name or an id. */
    verifier: string | bigint;
    /** This backend's one key, such as `keySigner(privateKey, network)`. It may be left out if `share` is given. */
    signer?: RequestSigner;
    /** The signer's key. If given, no other key's signature leaves, and each check has it sign an expired request. */
    publicKey?: Uint8Array;
    /** From `openShare`, if this backend is a member of a group. */
    share?: Shareholder;
    /** Its shares of further groups. */
    shares?: Shareholder[];
    /** It decides every request. Give either this or `feed`. */
    policy?: Policy;
    /** Signs readings and their medians, and nothing else. It needs `signer`, and for listed keys `readVerifier`. */
    feed?: Feed;
    /** The pages that may call it from a browser, such as `https://app.example.org`. */
    origins?: string[];
    /** If this or `tokens` is given, every route that signs wants one of them as a bearer token. */
    token?: string;
    /** By the names that the log gives their holders. */
    tokens?: Record<string, string>;
    /** Addresses or ranges whose `X-Forwarded-For` is believed. */
    trustedProxies?: string[];
    /** 65,536 if left out. */
    maxBodyBytes?: number;
    /** For each client. 20 if left out. */
    requestsPerSecond?: number;
    /** For the policy, and again for the signer. 10,000 if left out. */
    policyTimeoutMs?: number;
    /**
     * Takes one line of JSON for each decision. If it gives a promise, a signature waits for that, and does not leave
     * if it is rejected. Standard output if left out.
     */
    log?: (line: string) => unknown;
    /** How long a signature waits for its line. 3,000 if left out. */
    logTimeoutMs?: number;
    /** Rejects if the log could not take a line now, for `/ready`. */
    checkLog?: () => Promise<void>;
    /** Reads the verifier's record from the chain, or `null` if it has none, for `/ready`. */
    readVerifier?: () => Promise<Quorum | null>;
    /** Between checks of the signer, the log and the record. 30,000 if left out. */
    checkEveryMs?: number;
}

export const DEFAULT_POLICY_MS = 10_000;
const ONLY_MEDIANS: Policy = () => ({ refuse: 'This co-signer signs only medians, with their readings' });

export function checkAboveZero(field: string, value: unknown): number {
    if (typeof value !== 'number' || !(value > 0 && value < Infinity)) {
        throw new InvalidInputError(field, 'must be a number above 0');
    }
    return value;
}

export function checkPolicy(policy: unknown): Policy {
    if (typeof policy !== 'function') {
        throw new InvalidInputError('policy', 'must be a function that decides each request; there is no default');
    }
    return policy as Policy;
}

/** What a policy signs, a contract cannot tell from a median. */
export function checkOneJudge(policy: unknown, feed: unknown): void {
    if (policy !== undefined && feed !== undefined) {
        throw new InvalidInputError(
            'feed',
            'cannot be beside a policy, which could sign any value. Give it a verifier of its own',
        );
    }
}

export function checkRules(options: CosignerOptions): DecisionRules {
    checkOneJudge(options.policy, options.feed);
    return {
        policy: checkPolicy(options.policy ?? (options.feed && ONLY_MEDIANS)),
        network: parseNetwork('network', options.network),
        registry: checkAddress('registry', options.registry),
        verifierId: verifierId(options.verifier),
        policyTimeoutMs: checkMilliseconds('policyTimeoutMs', options.policyTimeoutMs ?? DEFAULT_POLICY_MS),
    };
}
