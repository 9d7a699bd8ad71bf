import type { Cell } from '@ton/core';
import { opOf, toBase64 } from '../../../wrappers/common/cells';
import { buildDescription, parseDescription } from '../../../wrappers/registry/description';
import { formatAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import type { Network } from '../../input/network';
import { commentOf } from './comment';
import type { SigningRequest } from './request';

/** A request as plain values for a person to read. Bytes are in hex. */
export interface RequestSummary {
    network: Network;
    registry: string;
    /** What gets signed. */
    hash: string;
    verifierId: string;
    /** In ISO 8601. */
    validUntil: string;
    sender: string;
    target: string;
    payload: {
        hash: string;
        /** Its first 32 bits, if it has them. A comment's are 0. */
        op: number | null;
        /** Its text, if it is a comment and holds nothing else. */
        comment: string | null;
        /** The root cell's bits, as Fift writes them. */
        bits: string;
        refs: number;
        /** The whole payload, in base64. */
        boc: string;
    };
    /** The public keys that have signed. */
    signers: string[];
}

/**
 * Says what a signature of this request would vouch for, decoded from the very cell that gets signed.
 *
 * @example console.log(inspectRequest(request).target);
 */
export function inspectRequest({ network, registry, description, signatures }: SigningRequest): RequestSummary {
    const signed = buildDescription(description);
    const { verifierId, validUntil, sender, target, payload } = parseDescription(signed);
    return {
        network,
        registry: formatAddress(registry, network),
        hash: toHex(signed.hash()),
        verifierId: formatKey(verifierId),
        validUntil: new Date(validUntil * 1000).toISOString(),
        sender: formatAddress(sender, network),
        target: formatAddress(target, network),
        payload: summarisePayload(payload),
        signers: signatures.map(({ publicKey }) => toHex(publicKey)),
    };
}

function summarisePayload(payload: Cell): RequestSummary['payload'] {
    const boc = toBase64(payload);
    return {
        hash: toHex(payload.hash()),
        op: opOf(payload),
        comment: commentOf(payload),
        bits: payload.bits.toString(),
        refs: payload.refs.length,
        boc,
    };
}
