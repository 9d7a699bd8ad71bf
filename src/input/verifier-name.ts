import { InvalidInputError } from '../../wrappers/errors';
import { verifierId } from '../../wrappers/settings';

/** Reads a verifier's name, or its id in hex, which is too long to be a name here. */
export function parseVerifierId(field: string, text: string): bigint {
    const name = text.trim();
    if (name === '') {
        throw new InvalidInputError(field, "must be a verifier's name or id, and is empty");
    }
    const hex = /^(?:0x)?([0-9a-f]{64})$/i.exec(name)?.[1];
    return hex ? BigInt(`0x${hex}`) : verifierId(name);
}
