import { InvalidInputError } from '../../wrappers/common/errors';
import { describeRepeatedField, describeSyntaxFault } from './json-faults';
import { printable } from './printable';

export const MAX_INPUT_BYTES = 1024 * 1024;

/** Decodes UTF-8 or, as PowerShell writes it, UTF-16, with or without a byte-order mark. */
export function decodeText(field: string, input: string | Uint8Array): string {
    if (input.length > MAX_INPUT_BYTES) {
        throw new InvalidInputError(field, 'is over 1 MiB');
    }
    if (typeof input === 'string') {
        return input.replace(/^\uFEFF/, '');
    }
    // Without a mark, UTF-16 shows by the zero half of its first character, which in our formats is ASCII.
    const [first, second] = input;
    const isLittleEndian = (first === 0xff && second === 0xfe) || second === 0;
    const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
    const encoding = isBigEndian ? 'utf-16be' : isLittleEndian ? 'utf-16le' : 'utf-8';
    try {
        return new TextDecoder(encoding, { fatal: true }).decode(input);
    } catch {
        throw new InvalidInputError(field, 'is not text in UTF-8 or UTF-16; save it as UTF-8');
    }
}

/** The error gives a position and never an excerpt, because the text may hold a secret. */
export function parseJson(field: string, input: string | Uint8Array): unknown {
    const text = decodeText(field, input);
    let json: unknown;
    try {
        json = JSON.parse(text);
    } catch (error) {
        const position = / at position (\d+)/.exec((error as Error).message)?.[1];
        const problem = text.trim() === '' ? 'is empty' : describeSyntaxFault(text, Number(position ?? Infinity));
        throw new InvalidInputError(field, problem);
    }
    const repeated = describeRepeatedField(text);
    if (repeated) {
        throw new InvalidInputError(field, repeated);
    }
    return json;
}

/** An object's fields. One that is not known is refused, since it is a typing mistake or would mislead a reader. */
export function parseFields<Name extends string>(
    field: string,
    value: unknown,
    names: readonly Name[],
): Record<Name, unknown> {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
        throw new InvalidInputError(field, `must be a JSON object with the fields ${names.join(', ')}`);
    }
    const unknown = Object.keys(value).find((key) => !names.includes(key as Name));
    if (unknown !== undefined) {
        const problem = `has the unknown field "${printable(unknown, 40)}"; its fields are ${names.join(', ')}`;
        throw new InvalidInputError(field, problem);
    }
    return value as Record<Name, unknown>;
}

/** `prefix` is the path to the object, such as `backends[0].`. */
export function requireFields<Name extends string>(fields: Record<Name, unknown>, names: Name[], prefix = ''): void {
    const missing = names.find((name) => fields[name] === undefined);
    if (missing !== undefined) {
        throw new InvalidInputError(prefix + missing, 'is missing');
    }
}

export function parseList(field: string, value: unknown, maxLength: number): unknown[] {
    if (!Array.isArray(value) || value.length > maxLength) {
        throw new InvalidInputError(field, `must be a list of at most ${maxLength}`);
    }
    return value;
}

/** Call it before `parseFields`, so that a newer file is named as such, not by the fields that it has gained. */
export function checkVersion(file: unknown, supported: number, field = 'version'): void {
    const { version } = Object(file) as { version?: unknown };
    if (typeof version === 'number' && version > supported) {
        throw new InvalidInputError(field, `is ${version}, from a newer release; upgrade ton-verifier-registry`);
    }
    if (version === undefined) {
        throw new InvalidInputError(field, 'is missing, so this is not a file that this tool wrote');
    }
    if (version !== supported) {
        throw new InvalidInputError(field, `must be the number ${supported}, without quotes`);
    }
}
