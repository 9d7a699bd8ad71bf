// RFC 7512's way to name a key in a token. No error repeats the text, which may hold a PIN.
import { fileURLToPath } from 'node:url';
import { InvalidInputError } from '../../../wrappers/common/errors';

export const TOKEN_FIELDS = {
    token: 'label',
    manufacturer: 'manufacturerID',
    model: 'model',
    serial: 'serialNumber',
} as const;
const PATH_NAMES = [...Object.keys(TOKEN_FIELDS), 'object', 'id', 'type'];
const QUERY_NAMES = ['module-path', 'pin-source'];

export interface Pkcs11Uri {
    path: Map<string, Buffer>;
    modulePath: string;
    pinFile?: string;
}

export function parsePkcs11Uri(field: string, uri: string): Pkcs11Uri {
    if (/pin-value/i.test(uri)) {
        throw new InvalidInputError(
            field,
            'must not hold the PIN, which others can read there; use pin-source or VERIFIER_PIN',
        );
    }
    const [, pathText = '', queryText = ''] = /^pkcs11:([^?]*)\??(.*)$/is.exec(uri.trim()) ?? [];
    const path = attributesOf(field, pathText.split(';'), PATH_NAMES);
    const query = attributesOf(field, queryText.split('&'), QUERY_NAMES);
    const [modulePath, pinSource] = QUERY_NAMES.map((name) => query.get(name)?.toString());
    if (!modulePath) {
        throw new InvalidInputError(
            field,
            "needs the token's library, as in pkcs11:token=ton;object=backend?module-path=FILE",
        );
    }
    return {
        path,
        modulePath,
        pinFile: pinSource?.startsWith('file:/') ? fileURLToPath(pinSource) : pinSource?.replace(/^file:/, ''),
    };
}

/** An attribute that was passed over could leave another key chosen than the one meant. */
function attributesOf(field: string, parts: string[], known: string[]): Map<string, Buffer> {
    const attributes = new Map<string, Buffer>();
    for (const part of parts.filter(Boolean)) {
        const [, name = '', value = ''] = /^([^=]*)=(.*)$/s.exec(part) ?? [];
        if (!known.includes(name) || attributes.has(name)) {
            const names = `${PATH_NAMES.join(', ')} before the ?, and ${QUERY_NAMES.join(', ')} after it`;
            throw new InvalidInputError(field, `may have only ${names}, each once`);
        }
        const pieces = value.split(/%([0-9a-f]{2})/i).map((piece, at) => Buffer.from(piece, at % 2 ? 'hex' : 'utf8'));
        attributes.set(name, Buffer.concat(pieces));
    }
    return attributes;
}
