import { poster } from '../quorum/http-signer';
import type { SigningRequest } from '../quorum/request';
import { formatRequest } from '../quorum/request-file';
import {
    COMMIT_PATH,
    formatSecondRound,
    type Offer,
    parseOffer,
    parseSignatureShare,
    type SecondRound,
    SHARE_PATH,
} from './wire';

/** A member as the collector sees it. `signal` aborts when the answer is no longer wanted. */
export interface GroupMember {
    commit(request: SigningRequest, signal: AbortSignal): Promise<Offer>;
    /** Gives its share of the signature. */
    sign(round: SecondRound, signal: AbortSignal): Promise<Uint8Array>;
}

/**
 * The member whose co-signer is at `url`.
 *
 * @example const members = { first: httpMember('https://signer-1.example.org', { token }) };
 */
export function httpMember(url: string, options: { token?: string } = {}): GroupMember {
    const [commit, sign] = [poster(url, COMMIT_PATH, options), poster(url, SHARE_PATH, options)];
    return {
        commit: async (request, signal) =>
            parseOffer('its answer', await commit(formatRequest({ ...request, signatures: [] }), signal)),
        sign: async (round, signal) =>
            parseSignatureShare('its answer', await sign(JSON.stringify(formatSecondRound(round)), signal)),
    };
}
