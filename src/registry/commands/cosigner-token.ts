import { checkToken } from '../../input/host';

/** An empty value is refused: a secret that failed to load must not leave a co-signer open to all. */
export function tokenFromEnvironment(): string | undefined {
    const token = process.env.COSIGNER_TOKEN;
    return token === undefined ? undefined : checkToken('COSIGNER_TOKEN', token.trim());
}
