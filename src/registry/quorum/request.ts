import type { Address, Cell } from '@ton/core';
import { checkAddress, checkBytes, checkCell, checkObject } from '../../../wrappers/common/checks';
import { checkPublicKey, verifySignature } from '../../../wrappers/common/ed25519';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { unixTime } from '../../../wrappers/common/time';
import { Limit } from '../../../wrappers/registry/constants';
import { buildDescription, type MessageDescription } from '../../../wrappers/registry/description';
import { buildIncomingMessage } from '../../../wrappers/registry/incoming';
import { verifierId, type VerifierSettings } from '../../../wrappers/registry/settings';
import type { BackendSignature } from '../../../wrappers/registry/signatures';
import { toHex } from '../../input/bytes';
import { type Network, parseNetwork } from '../../input/network';
import type { Reading } from './reading';

/** A message on its way to a quorum. The functions here never change one, and admit only good signatures. */
export interface SigningRequest {
    /** The network and the registry are not signed. They let a signer refuse what is not meant for it. */
    network: Network;
    registry: Address;
    description: MessageDescription;
    signatures: BackendSignature[];
    /** For a median: what it is the median of. They go to co-signers, and into no file. */
    readings?: Reading[];
}

export interface NewRequest {
    network: Network;
    registry: Address;
    /** A name or an id. */
    verifier: string | bigint;
    sender: Address;
    target: Address;
    payload: Cell;
    /** Unix time. 10 minutes from now if left out, which leaves room for clocks that differ. */
    validUntil?: number;
}

/** The part of a verifier's settings that decides whose signatures count. */
export type Quorum = Pick<VerifierSettings, 'threshold' | 'backends'>;

const DEFAULT_VALIDITY_SECONDS = 600;

/**
 * Starts a request, with no signatures.
 *
 * @example createRequest({ network: 'testnet', registry, verifier: 'acme', sender, target, payload })
 */
export function createRequest(options: NewRequest): SigningRequest {
    checkObject('request', options);
    const { sender, target, payload, validUntil = unixTime() + DEFAULT_VALIDITY_SECONDS } = options;
    const description = {
        verifierId: verifierId(options.verifier),
        validUntil,
        sender: checkAddress('sender', sender),
        target: checkAddress('target', target),
        payload: checkCell('payload', payload),
    };
    buildDescription(description);
    const network = parseNetwork('network', options.network);
    return { network, registry: checkAddress('registry', options.registry), description, signatures: [] };
}

/**
 * The 32 bytes that a backend signs.
 *
 * @example const signature = await hardwareKey.sign(requestHash(request));
 */
export function requestHash(request: SigningRequest): Buffer {
    return buildDescription(request.description).hash();
}

/** For a signer or a policy, so that it cannot change what anyone else signs. */
export function unsignedCopy(request: SigningRequest): SigningRequest {
    return { ...request, description: { ...request.description }, signatures: [] };
}

/** A copy of `candidate`, if it is a signature of `hash` by a sound key. */
export function checkSignature(field: string, candidate: unknown, hash: Uint8Array): BackendSignature {
    const fields = Object(candidate) as Partial<BackendSignature>;
    const publicKey = checkPublicKey(`${field}.publicKey`, fields.publicKey);
    const signature = checkBytes(`${field}.signature`, fields.signature, 64);
    if (!verifySignature(hash, signature, publicKey)) {
        throw new InvalidInputError(
            field,
            'does not match the description, which may have changed since it was signed',
        );
    }
    return { publicKey, signature };
}

/** The request with these signatures too. Each is checked, and a key that has already signed is passed over. */
export function withSignatures(request: SigningRequest, added: unknown[]): SigningRequest {
    const hash = requestHash(request);
    const byKey = new Map(request.signatures.map((signature) => [toHex(signature.publicKey), signature]));
    added.forEach((candidate, index) => {
        const signature = checkSignature(`signatures[${index}]`, candidate, hash);
        byKey.set(toHex(signature.publicKey), byKey.get(toHex(signature.publicKey)) ?? signature);
    });
    if (byKey.size > Limit.keys) {
        throw new InvalidInputError('signatures', `are from more than ${Limit.keys} keys`);
    }
    return { ...request, signatures: [...byKey.values()] };
}

/**
 * Joins the signatures of copies of one request.
 *
 * @example mergeRequests([fromAlice, fromBob])
 */
export function mergeRequests([first, ...others]: SigningRequest[]): SigningRequest {
    if (!first) {
        throw new InvalidInputError('requests', 'must be a list of at least one');
    }
    return others.reduce((merged, other, index) => {
        const difference =
            (other.network !== first.network && 'network') ||
            (!other.registry.equals(first.registry) && 'registry') ||
            (!requestHash(other).equals(requestHash(first)) && 'description');
        if (difference) {
            throw new InvalidInputError(`request ${index + 2}`, `has another ${difference} than the first`);
        }
        return withSignatures(merged, other.signatures);
    }, first);
}

/** The request with only the signatures that count: those of listed keys, and no more than the threshold. */
export function countedSignatures(request: SigningRequest, quorum: Quorum): SigningRequest {
    const listed = new Set(quorum.backends.map(({ publicKey }) => toHex(publicKey)));
    const { signatures } = withSignatures({ ...request, signatures: [] }, request.signatures);
    const counted = signatures.filter(({ publicKey }) => listed.has(toHex(publicKey)));
    return { ...request, signatures: counted.slice(0, quorum.threshold) };
}

/**
 * The body of the `forward_message` for a request, with exactly the threshold of the verifier's signatures.
 *
 * @example buildForwardBody(request, await registry.getVerifier('acme'))
 */
export function buildForwardBody(request: SigningRequest, verifier: Quorum): Cell {
    checkObject('verifier', verifier);
    const { description, signatures } = countedSignatures(request, verifier);
    if (signatures.length < verifier.threshold) {
        const problem = `only ${signatures.length} of the ${verifier.threshold} needed are from the verifier's keys`;
        throw new InvalidInputError('signatures', problem);
    }
    return buildIncomingMessage({ kind: 'forwardMessage', description, signatures });
}
