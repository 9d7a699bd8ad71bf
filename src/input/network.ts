import { InvalidInputError } from '../../wrappers/common/errors';

export const NETWORKS = ['mainnet', 'testnet', 'local'] as const;
export type Network = (typeof NETWORKS)[number];

export function parseNetwork(field: string, value: unknown): Network {
    const name = typeof value === 'string' ? value.trim().toLowerCase() : '';
    const network = NETWORKS.find((known) => known === name);
    if (!network) {
        throw new InvalidInputError(
            field,
            `must be mainnet, testnet or local${value === undefined ? ', and is missing' : ''}`,
        );
    }
    return network;
}
