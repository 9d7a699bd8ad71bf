// What the files of a group have in common: JSON with a kind and a version.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { decodeBytes, parseBytes } from '../../input/bytes';
import { requireKind } from '../../input/file-kinds';
import { checkVersion, parseFields, parseJson, requireFields } from '../../input/json';
import type { Parser } from '../../input/shapes';

const VERSION = 1;

export type DocumentKind = 'ceremony' | 'message' | 'progress' | 'group' | 'share';

export function formatDocument(kind: DocumentKind, fields: object): string {
    return `${JSON.stringify({ kind: `verifier-registry ${kind}`, version: VERSION, ...fields }, null, 2)}\n`;
}

/** `input` is a file's text or bytes, or JSON that is already parsed. Every field is required. */
export function parseDocument<Name extends string>(
    kind: DocumentKind,
    input: unknown,
    names: Name[],
): Record<Name, unknown> {
    const json = typeof input === 'string' || ArrayBuffer.isView(input) ? parseJson(kind, input as Uint8Array) : input;
    requireKind(kind, json);
    if ((Object(json) as { kind?: unknown }).kind !== `verifier-registry ${kind}`) {
        throw new InvalidInputError('kind', `must be "verifier-registry ${kind}", as in a file that \`group\` wrote`);
    }
    checkVersion(json, VERSION);
    const fields = parseFields(kind, json, ['kind', 'version', ...names]);
    requireFields(fields, names);
    return fields;
}

export function bytesOf(length: number): Parser<Buffer> {
    return (field, value) => parseBytes(field, value, length);
}

export function parseHex(field: string, value: unknown): Buffer {
    const bytes = decodeBytes(value);
    if (!bytes) {
        throw new InvalidInputError(field, 'must be bytes in hex');
    }
    return bytes;
}
