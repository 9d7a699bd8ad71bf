import { sha256 } from '@noble/hashes/sha2';
import { type Builder, Dictionary, type Slice } from '@ton/core';
import { bigIntToBytes, bytesToBigInt, loadText, parseCell, textCell } from '../common/cells';
import { checkObject, checkObjectList, checkText, checkUint } from '../common/checks';
import { loadEntries } from '../common/dictionary';
import { checkPublicKey } from '../common/ed25519';
import { InvalidInputError } from '../common/errors';
import { Limit } from './constants';
import { ipToNumber, numberToIp } from './ipv4';

/** One of a verifier's signing machines. */
export interface Backend {
    /** Its ed25519 public key, 32 bytes. */
    publicKey: Uint8Array;
    /** Its IPv4 address, dotted. */
    ip: string;
}

export interface VerifierSettings {
    name: string;
    url: string;
    /** How many backends must sign a message. */
    threshold: number;
    /** Read back in the order of their keys. */
    backends: Backend[];
}

/** The live TEP-91 contract bounds a dictionary's depth, not its size, and so can hold more than ours. */
const MAX_KEYS_READ = 1024;

/**
 * The id of a verifier: the SHA-256 of its name. An id is given back as it is.
 *
 * @example verifierId('orbs.com')
 */
export function verifierId(nameOrId: string | bigint): bigint {
    if (typeof nameOrId !== 'string') {
        return checkUint('verifier', nameOrId, 256);
    }
    // The live contract allows a name as long as a cell.
    return bytesToBigInt(sha256(checkText('name', nameOrId, 0, 127)));
}

// verifier_settings#_ threshold:uint8 backends:(HashmapE 256 uint32) name:^Text url:^Text = VerifierSettings;
export function storeSettings(settings: VerifierSettings): (builder: Builder) => void {
    checkObject('settings', settings);
    const name = checkText('name', settings.name, 1, Limit.nameBytes);
    const url = checkText('url', settings.url, 0, Limit.urlBytes);
    const backends = backendDictionary(settings.backends);
    const { threshold } = settings;
    if (!Number.isInteger(threshold) || threshold < 1 || threshold > backends.size) {
        throw new InvalidInputError('threshold', `must be a whole number from 1 to the ${backends.size} keys listed`);
    }
    return (builder) => {
        builder.storeUint(threshold, 8).storeDict(backends).storeRef(textCell(name)).storeRef(textCell(url));
    };
}

/** Checks the shape alone, not the limits: it also reads what the live contract has let in. */
export function loadSettings(slice: Slice): VerifierSettings {
    const threshold = slice.loadUint(8);
    const backends = loadEntries(slice, 256, MAX_KEYS_READ).map(({ key, value }) => ({
        publicKey: bigIntToBytes(key),
        ip: parseCell('backend', value.asCell(), (ip) => numberToIp(ip.loadUint(32))),
    }));
    const name = parseCell('name', slice.loadRef(), loadText);
    const url = parseCell('URL', slice.loadRef(), loadText);
    return { name, url, threshold, backends };
}

function backendDictionary(backends: Backend[]): Dictionary<bigint, number> {
    checkObjectList('backends', backends, Limit.keys);
    const dictionary = Dictionary.empty(Dictionary.Keys.BigUint(256), Dictionary.Values.Uint(32));
    backends.forEach((backend, index) => {
        const field = `backends[${index}]`;
        const key = bytesToBigInt(checkPublicKey(`${field}.publicKey`, backend.publicKey));
        if (dictionary.has(key)) {
            throw new InvalidInputError(`${field}.publicKey`, 'is listed twice; each backend needs a key of its own');
        }
        dictionary.set(key, ipToNumber(`${field}.ip`, backend.ip));
    });
    return dictionary;
}
