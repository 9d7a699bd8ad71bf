import { existsSync } from 'node:fs';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { withFileLock } from '../../input/files/lock';
import { readInputFile } from '../../input/files/read';
import { checkReplaceable, writeFileAtomically } from '../../input/files/write';
import { looksLikeKeyFile } from '../../input/key-marker';
import { secondsLeft } from '../quorum/lifetime';
import { mergeRequests, requestHash, type SigningRequest } from '../quorum/request';
import { formatRequest, parseRequest } from '../quorum/request-file';

export function readRequestFile(file: string): SigningRequest {
    return readInputFile(file, (bytes) => {
        if (looksLikeKeyFile(bytes)) {
            throw new InvalidInputError('request', 'is wanted here, and this is a key file');
        }
        return parseRequest(bytes);
    });
}

/**
 * Saves a request and loses nothing by it. A copy of the same request that is in the file keeps its signatures.
 * Anything else of worth that is there gives way only to `force`, and a key not even to that.
 */
export function saveRequestFile(file: string, request: SigningRequest, force = false): Promise<SigningRequest> {
    return withFileLock(file, () => {
        const saved = existsSync(file) ? joinedWithExisting(file, request, force) : request;
        writeFileAtomically(file, formatRequest(saved), { replace: true });
        return saved;
    });
}

/** Adds signatures to the file as it is now, which may have gained others since `signed` was read from it. */
export function addToRequestFile(file: string, signed: SigningRequest): Promise<SigningRequest> {
    return withFileLock(file, () => {
        checkReplaceable(file);
        const current = readRequestFile(file);
        if (!isSameRequest(current, signed)) {
            throw new InvalidInputError(file, 'became another request while this command ran; inspect it again');
        }
        const saved = mergeRequests([current, signed]);
        writeFileAtomically(file, formatRequest(saved), { replace: true });
        return saved;
    });
}

/** Reads copies of one request, and joins their signatures. */
export function mergeRequestFiles([first, ...others]: [string, ...string[]]): SigningRequest {
    return others.reduce((merged, file) => {
        const copy = readRequestFile(file);
        if (!isSameRequest(merged, copy)) {
            throw new InvalidInputError(file, `is another request than ${first}; all must sign copies of one file`);
        }
        return mergeRequests([merged, copy]);
    }, readRequestFile(first));
}

function isSameRequest(a: SigningRequest, b: SigningRequest): boolean {
    return a.network === b.network && a.registry.equals(b.registry) && requestHash(a).equals(requestHash(b));
}

function joinedWithExisting(file: string, request: SigningRequest, force: boolean): SigningRequest {
    checkReplaceable(file);
    const existing = readIfRequest(file);
    if (existing && isSameRequest(existing, request)) {
        return mergeRequests([existing, request]);
    }
    if (force || (existing && (existing.signatures.length === 0 || secondsLeft(existing) < 0))) {
        return request;
    }
    const content = existing ? 'holds another request, which is signed and still valid' : 'is not a request file';
    throw new InvalidInputError(file, `${content}; choose another name, or replace it with --force`);
}

function readIfRequest(file: string): SigningRequest | null {
    try {
        return readRequestFile(file);
    } catch {
        return null;
    }
}
