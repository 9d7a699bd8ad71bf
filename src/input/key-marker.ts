/** The `kind` field of every key file, in every version. */
export const KEY_FILE_KIND = 'verifier-registry key';

/** A group's share counts as a key. Also true of a key file that is damaged, from a newer release or saved in UTF-16: its key may yet be rescued. */
export function looksLikeKeyFile(bytes: Buffer): boolean {
    const text = bytes.toString('latin1').replaceAll('\0', '');
    return (
        text.includes(`"${KEY_FILE_KIND}"`) ||
        /"(privateKey|encrypted(Key|Share|Progress))"\s*:|-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(text)
    );
}
