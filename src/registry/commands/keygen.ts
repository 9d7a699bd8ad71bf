import { existsSync } from 'node:fs';
import { toHex } from '../../input/bytes';
import { fileError } from '../../input/files/read';
import { parseNetwork } from '../../input/network';
import { createKeyFile } from '../../signer/key-file/key-file';
import type { Output } from '../../terminal/output';
import { askNewPassphrase, passphraseFromEnvironment } from '../../terminal/passphrase';

export async function keygen(
    output: Output,
    file: string,
    options: { network: string; encrypt?: true },
): Promise<void> {
    const network = parseNetwork('--network', options.network);
    // Writing would refuse too, but only after the passphrase had been typed.
    if (existsSync(file)) {
        throw fileError(file, { code: 'EEXIST' });
    }
    const passphrase = passphraseFromEnvironment() ?? (options.encrypt && (await askNewPassphrase()));
    const publicKey = toHex(createKeyFile(file, network, passphrase));
    const encrypted = passphrase !== undefined;
    output.note(`Wrote ${file}: a key for ${network}, ${encrypted ? 'with a' : 'with no'} passphrase. Its public key:`);
    output.result({ file, network, publicKey, encrypted }, [publicKey]);
}
