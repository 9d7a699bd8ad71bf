import { InvalidInputError } from '../../../wrappers/common/errors';
import type { BackendSignature } from '../../../wrappers/registry/signatures';
import { type Network, parseNetwork } from '../../input/network';
import { ed25519Key } from '../../signer/ed25519';
import { requestHash, type SigningRequest, withSignatures } from './request';

/**
 * Anything that can sign `requestHash(request)`: a key in memory, a hardware key or a backend over HTTP.
 * `signal` aborts when the answer is no longer wanted.
 */
export interface RequestSigner {
    (request: SigningRequest, signal: AbortSignal, collecting?: Collecting): Promise<BackendSignature>;
    /** For a backend with a feed: signs these bytes as they are. They are never 32, as a request's hash is. */
    signReading?(bytes: Buffer, signal: AbortSignal): Promise<BackendSignature>;
}

/** What one signer did. `silent` means that it had not answered when collecting ended. */
export interface SignerReport {
    name: string;
    outcome: 'signed' | 'failed' | 'invalid' | 'unlisted' | 'repeated' | 'silent';
    detail: string;
}

/** For a signer that asks others in turn, as a group does. */
export interface Collecting {
    timeoutMs: number;
    /** It adds one for each of those others, and keeps them up to date. */
    reports: SignerReport[];
}

/**
 * Signs with a key in memory: a 32-byte seed or a 64-byte secret key. A signature names no network,
 * so one made for testnet would also pass on mainnet. The key is therefore bound to one.
 *
 * @example const signer = keySigner(privateKey, 'testnet');
 */
export function keySigner(privateKey: Uint8Array, network: Network): RequestSigner {
    const key = ed25519Key(privateKey);
    const bound = parseNetwork('network', network);
    const sign = (bytes: Buffer) => Promise.resolve({ publicKey: key.publicKey, signature: key.sign(bytes) });
    const signer: RequestSigner = (request) =>
        request.network === bound
            ? sign(requestHash(request))
            : Promise.reject(new InvalidInputError('network', `is ${request.network}, and this key is for ${bound}`));
    return Object.assign(signer, { signReading: sign });
}

/**
 * The request with one more signature.
 *
 * @example const signed = await signRequest(request, keySigner(privateKey, 'testnet'));
 */
export async function signRequest(request: SigningRequest, signer: RequestSigner): Promise<SigningRequest> {
    return withSignatures(request, [await signer(request, new AbortController().signal)]);
}
