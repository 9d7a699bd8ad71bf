import { existsSync } from 'node:fs';
import { toHex } from '../../input/bytes';
import { fileError, readInputFile, readStandardInput } from '../../input/files/read';
import { parseNetwork } from '../../input/network';
import { parseForeignKey } from '../../signer/key-file/foreign-key';
import { createKeyFile, refuseKeyAsName } from '../../signer/key-file/key-file';
import type { Output } from '../../terminal/output';
import { askNewPassphrase, passphraseFromEnvironment } from '../../terminal/passphrase';

export async function keygen(
    output: Output,
    file: string,
    options: { network: string; encrypt?: true; import?: string | true },
): Promise<void> {
    const network = parseNetwork('--network', options.network);
    // Writing would refuse too, but only after the passphrase had been typed.
    if (existsSync(file)) {
        throw fileError(file, { code: 'EEXIST' });
    }
    const seed = options.import === undefined ? undefined : await importKey(options.import);
    const passphrase = passphraseFromEnvironment() ?? (options.encrypt && (await askNewPassphrase()));
    const publicKey = toHex(createKeyFile(file, network, passphrase, seed));
    const encrypted = passphrase !== undefined;
    output.note(`Wrote ${file}: a key for ${network}, ${encrypted ? 'with a' : 'with no'} passphrase. Its public key:`);
    output.result({ file, network, publicKey, encrypted }, [publicKey]);
}

async function importKey(source: string | true): Promise<Buffer> {
    if (source === true || source === '-') {
        return parseForeignKey(await readStandardInput('--import'));
    }
    refuseKeyAsName(source);
    return readInputFile(source, parseForeignKey);
}
