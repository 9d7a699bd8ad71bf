import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { checkPrivate } from '../../input/files/private';
import { readInputFile } from '../../input/files/read';
import { writeFileAtomically } from '../../input/files/write';
import type { Network } from '../../input/network';
import { looksLikeForeignKey } from './foreign-key';
import { formatKeyFile, type KeyIdentity, parseKeyFile, storedKey, unlockKey } from './format';

export interface KeyFile extends KeyIdentity {
    encrypted: boolean;
    /** Gives the seed. It asks for the passphrase only if the key has one. */
    open(askPassphrase: () => Promise<string>): Promise<Buffer>;
}

/** Writes a key, a new random one unless `seed` is given, and gives its public key. It replaces no file. */
export function createKeyFile(
    file: string,
    network: Network,
    passphrase?: string,
    seed: Buffer = randomBytes(32),
): Buffer {
    const key = storedKey(seed, network, passphrase);
    writeFileAtomically(file, formatKeyFile(key), { replace: false, secret: true });
    return key.publicKey;
}

export function readKeyFile(file: string): KeyFile {
    refuseKeyAsName(file);
    const key = readInputFile(file, (bytes) => {
        if (looksLikeForeignKey(bytes)) {
            const command = '`verifier-registry keygen NEW_FILE --network NETWORK --import THIS_FILE`';
            throw new InvalidInputError('key', `is in another tool's format; import it with ${command}`);
        }
        return parseKeyFile(bytes);
    });
    checkPrivate(file);
    return {
        network: key.network,
        publicKey: key.publicKey,
        encrypted: 'encryptedKey' in key,
        async open(askPassphrase) {
            const seed = 'privateKey' in key ? key.privateKey : unlockKey(key, await askPassphrase());
            if (!seed) {
                throw new InvalidInputError(file, 'the passphrase is wrong, or the file has been changed');
            }
            return seed;
        },
    };
}

/** An error about a missing file repeats its name. */
export function refuseKeyAsName(file: string): void {
    if (!existsSync(file) && looksLikeForeignKey(Buffer.from(file))) {
        throw new InvalidInputError(
            'key',
            'must be the name of a file, never the key itself, which other users and the shell history can see. ' +
                '`keygen --import` reads a key from a file or from standard input',
        );
    }
}
