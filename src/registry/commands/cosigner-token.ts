import { InvalidInputError } from '../../../wrappers/common/errors';
import { checkPrivate } from '../../input/files/private';
import { readInputFile } from '../../input/files/read';
import { checkToken } from '../../input/host';
import { parseJson } from '../../input/json';

/** An empty value is refused: a secret that failed to load must not leave a co-signer open to all. */
export function tokenFromEnvironment(): string | undefined {
    const token = process.env.COSIGNER_TOKEN;
    return token === undefined ? undefined : checkToken('COSIGNER_TOKEN', token.trim());
}

/** The file of a `--tokens` option. An error counts the entries, since a token may stand where its name should. */
export function readTokensFile(file: string): Record<string, string> {
    const tokens = readInputFile(file, (bytes) => {
        const json = parseJson('tokens', bytes);
        const entries = typeof json === 'object' && !Array.isArray(json) ? Object.entries(json ?? {}) : [];
        if (entries.length === 0) {
            throw new InvalidInputError(
                'tokens',
                'must be a JSON object with at least one token, each under its name or URL',
            );
        }
        const checked = entries.map(([name, token], index) => [name, checkToken(`token ${index + 1}`, token)] as const);
        if (new Set(checked.map(([, token]) => token)).size < checked.length) {
            throw new InvalidInputError('tokens', 'must all differ, or one holder could pass for another');
        }
        return Object.fromEntries(checked);
    });
    checkPrivate(file);
    return tokens;
}
