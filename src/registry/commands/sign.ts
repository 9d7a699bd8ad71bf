import { InvalidInputError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import { readKeyFile } from '../../signer/key-file/key-file';
import type { Output } from '../../terminal/output';
import { askPassphrase, unusedPassphrase } from '../../terminal/passphrase';
import { checkNotExpired } from '../quorum/lifetime';
import { keySigner, signRequest } from '../quorum/signer';
import { addToRequestFile, readRequestFile } from './request-files';
import { showRequest } from './request-view';
import type { Payloads } from './system';

export async function sign(
    payloads: Payloads[],
    output: Output,
    file: string,
    options: { key: string },
): Promise<void> {
    const request = readRequestFile(file);
    const key = readKeyFile(options.key);
    if (key.network !== request.network) {
        throw new InvalidInputError(options.key, `is a key for ${key.network}, and ${file} is for ${request.network}`);
    }
    checkNotExpired(file, request);
    output.note(...unusedPassphrase(key));

    const saved = await addToRequestFile(
        file,
        await signRequest(request, keySigner(await key.open(askPassphrase), key.network)),
    );
    const signedBy = toHex(key.publicKey);
    const isRepeat = request.signatures.some(({ publicKey }) => key.publicKey.equals(publicKey));
    output.note(isRepeat ? `${file} was already signed with ${signedBy}.` : `Signed ${file} with ${signedBy}.`);
    showRequest(payloads, output, saved, { file, signedBy });
}
