import { checkBytes, checkObject } from '../../wrappers/common/checks';
import { InvalidInputError } from '../../wrappers/common/errors';

// No check quotes the value that it refuses: an argument in the wrong place may be a secret.

export function checkAnyBytes(field: string, value: unknown): Buffer {
    if (!ArrayBuffer.isView(value)) {
        throw new InvalidInputError(field, 'must be bytes, in a Uint8Array or a Buffer');
    }
    return checkBytes(field, value, value.byteLength);
}

export function checkChoice(field: string, value: unknown, choices: readonly unknown[]): void {
    if (!choices.includes(value)) {
        throw new InvalidInputError(field, `must be ${choices.map((choice) => JSON.stringify(choice)).join(' or ')}`);
    }
}

/** A misspelt option that was passed over would give the address of another wallet. */
export function checkOptions(options: object, names: string[]): void {
    checkObject('options', options);
    if (Object.keys(options).some((name) => !names.includes(name))) {
        const problem = names.length > 0 ? `may hold only ${names.join(' and ')}` : 'must be empty on this chain';
        throw new InvalidInputError('options', problem);
    }
}
