import { InvalidInputError } from '../../wrappers/common/errors';
import { Limit } from '../../wrappers/registry/constants';
import { type Backend, storeSettings, type VerifierSettings } from '../../wrappers/registry/settings';
import { parseBytes } from '../input/bytes';
import { requireKind } from '../input/file-kinds';
import { checkVersion, parseFields, parseJson, parseList, requireFields } from '../input/json';
import type { Quorum } from './quorum/request';
import { normaliseName } from './verifier-name';

const VERSION = 1;

/** Reads the JSON file that describes a verifier, and refuses whatever the registry would. A `quorum` replaces its own. */
export function parseVerifierFile(input: string | Uint8Array, quorum?: Quorum): VerifierSettings {
    const json = parseJson('verifier', input);
    requireKind('verifier', json);
    checkVersion({ version: VERSION, ...(json as object) }, VERSION);
    const file = parseFields('verifier', json, ['name', 'url', 'threshold', 'backends', 'version']);
    requireFields(file, quorum ? ['name', 'url'] : ['name', 'url', 'threshold', 'backends']);
    const settings = {
        name: normaliseName(parseText('name', file.name, '"acme"')),
        url: parseText('url', file.url, '"https://acme.example", or "" for none'),
        threshold: quorum?.threshold ?? parseCount(file.threshold),
        backends: quorum?.backends ?? parseList('backends', file.backends, Limit.keys).map(parseBackend),
    };
    storeSettings(settings);
    return settings;
}

function parseBackend(entry: unknown, index: number): Backend {
    const field = `backends[${index}]`;
    const { publicKey, ip } = parseFields(field, entry, ['publicKey', 'ip']);
    requireFields({ publicKey, ip }, ['publicKey', 'ip'], `${field}.`);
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

/** A number, also in quotes. Anything else is NaN, which the check of its range refuses. */
function parseCount(value: unknown): number {
    return typeof value === 'number' || (typeof value === 'string' && /^\s*\d+\s*$/.test(value)) ? Number(value) : NaN;
}
