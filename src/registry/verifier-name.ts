import { InvalidInputError } from '../../wrappers/common/errors';
import { verifierId } from '../../wrappers/registry/settings';

/** An id is the hash of a name's bytes, so é must be the same bytes however a keyboard or an editor composed it. */
export function normaliseName(text: string): string {
    return text.trim().normalize('NFC');
}

/** Reads a verifier's name, or its id in hex, which is too long to be a name here. */
export function parseVerifierId(field: string, text: string): bigint {
    const name = normaliseName(text);
    if (name === '') {
        throw new InvalidInputError(field, "must be a verifier's name or id, and is empty");
    }
    const hex = /^(?:0x)?([0-9a-f]{64})$/i.exec(name)?.[1];
    return hex ? BigInt(`0x${hex}`) : verifierId(name);
}
