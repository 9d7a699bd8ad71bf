import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseBytes, toHex } from '../../input/bytes';
import { requireKind } from '../../input/file-kinds';
import { checkVersion, parseFields, parseJson, requireFields } from '../../input/json';
import { KEY_FILE_KIND } from '../../input/key-marker';
import { type Network, parseNetwork } from '../../input/network';
import { ed25519Key } from '../ed25519';
import { decryptKey, type EncryptedKey, encryptKey, formatEncryptedKey, parseEncryptedKey } from './encryption';

const VERSION = 1;

export interface KeyIdentity {
    network: Network;
    publicKey: Buffer;
}

export type StoredKey = KeyIdentity & ({ privateKey: Buffer } | { encryptedKey: EncryptedKey });

export function storedKey(seed: Buffer, network: Network, passphrase?: string): StoredKey {
    const identity = { network, publicKey: ed25519Key(seed).publicKey };
    return passphrase === undefined
        ? { ...identity, privateKey: seed }
        : { ...identity, encryptedKey: encryptKey(seed, passphrase, context(identity)) };
}

/** The seed, or `null` if the passphrase does not open it. */
export function unlockKey(key: KeyIdentity & { encryptedKey: EncryptedKey }, passphrase: string): Buffer | null {
    const seed = decryptKey(key.encryptedKey, passphrase, context(key));
    return seed && checkPair(seed, key);
}

export function formatKeyFile(key: StoredKey): string {
    const secret =
        'privateKey' in key
            ? { privateKey: toHex(key.privateKey) }
            : { encryptedKey: formatEncryptedKey(key.encryptedKey) };
    const file = { kind: KEY_FILE_KIND, version: VERSION, network: key.network, publicKey: toHex(key.publicKey) };
    return `${JSON.stringify({ ...file, ...secret }, null, 2)}\n`;
}

export function parseKeyFile(input: string | Uint8Array): StoredKey {
    const json = parseJson('key', input);
    requireKind('key', json);
    if ((Object(json) as { kind?: unknown }).kind !== KEY_FILE_KIND) {
        throw new InvalidInputError('kind', `must be "${KEY_FILE_KIND}", as in a file that keygen wrote`);
    }
    checkVersion(json, VERSION);
    const file = parseFields('key', json, ['kind', 'version', 'network', 'publicKey', 'privateKey', 'encryptedKey']);
    requireFields(file, ['network', 'publicKey']);
    const identity = {
        network: parseNetwork('network', file.network),
        publicKey: parseBytes('publicKey', file.publicKey, 32),
    };
    if ((file.privateKey === undefined) === (file.encryptedKey === undefined)) {
        throw new InvalidInputError('key', 'must have either privateKey or encryptedKey');
    }
    return file.privateKey === undefined
        ? { ...identity, encryptedKey: parseEncryptedKey('encryptedKey', file.encryptedKey) }
        : { ...identity, privateKey: checkPair(parseBytes('privateKey', file.privateKey, 32), identity) };
}

/** What an encrypted key is bound to. */
function context({ network, publicKey }: KeyIdentity): string {
    return `${KEY_FILE_KIND} ${VERSION} ${network} ${toHex(publicKey)}`;
}

function checkPair(seed: Buffer, { publicKey }: KeyIdentity): Buffer {
    if (!ed25519Key(seed).publicKey.equals(publicKey)) {
        throw new InvalidInputError('publicKey', 'does not belong to the private key; restore the file from a backup');
    }
    return seed;
}
