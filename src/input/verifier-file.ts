import { Limit } from '../../wrappers/constants';
import { InvalidInputError } from '../../wrappers/errors';
import { type Backend, storeSettings, type VerifierSettings } from '../../wrappers/settings';
import { parseBytes } from './bytes';
import { checkVersion, parseFields, parseJson, parseList } from './json';

const VERSION = 1;

/** Reads the JSON file that describes a verifier, and refuses whatever the registry would. */
export function parseVerifierFile(input: string | Uint8Array): VerifierSettings {
    const json = parseJson('verifier', input);
    checkVersion({ version: VERSION, ...(json as object) }, VERSION);
    const file = parseFields('verifier', json, ['name', 'url', 'threshold', 'backends', 'version']);
    const settings = {
        name: parseText('name', file.name, '"acme"'),
        url: parseText('url', file.url, '"https://acme.example", or "" for none'),
        threshold: file.threshold as number,
        backends: parseList('backends', file.backends, Limit.keys).map(parseBackend),
    };
    storeSettings(settings);
    return settings;
}

function parseBackend(entry: unknown, index: number): Backend {
    const field = `backends[${index}]`;
    const { publicKey, ip } = parseFields(field, entry, ['publicKey', 'ip']);
    return {
        publicKey: parseBytes(`${field}.publicKey`, publicKey, 32),
        ip: parseText(`${field}.ip`, ip, '"203.0.113.7"'),
    };
}

function parseText(field: string, value: unknown, example: string): string {
    if (typeof value !== 'string') {
        throw new InvalidInputError(field, `must be text in quotes, such as ${example}`);
    }
    return value.trim();
}
