import { toHex } from '../../input/bytes';
import { poster } from '../quorum/http-signer';
import type { SigningRequest } from '../quorum/request';
import { formatCall } from '../quorum/request-file';
import {
    COMMIT_PATH,
    formatSecondRound,
    GROUP_HEADER,
    type Offer,
    parseOffer,
    parseSignatureShare,
    type SecondRound,
    SHARE_PATH,
} from './wire';

/** A member as the collector sees it. `signal` aborts when the answer is no longer wanted, and `group` is the group's key. */
export interface GroupMember {
    commit(request: SigningRequest, signal: AbortSignal, group?: Uint8Array): Promise<Offer>;
    /** Gives its share of the signature. */
    sign(round: SecondRound, signal: AbortSignal, group?: Uint8Array): Promise<Uint8Array>;
}

/**
 * The member whose co-signer is at `url`.
 *
 * @example const members = { first: httpMember('https://signer-1.example.org', { token }) };
 */
export function httpMember(url: string, options: { token?: string } = {}): GroupMember {
    const [commit, sign] = [poster(url, COMMIT_PATH, options), poster(url, SHARE_PATH, options)];
    const naming = (group?: Uint8Array) => group && { [GROUP_HEADER]: toHex(group) };
    return {
        commit: async (request, signal, group) =>
            parseOffer('its answer', await commit(formatCall(request), signal, naming(group))),
        sign: async (round, signal, group) =>
            parseSignatureShare(
                'its answer',
                await sign(JSON.stringify(formatSecondRound(round)), signal, naming(group)),
            ),
    };
}
