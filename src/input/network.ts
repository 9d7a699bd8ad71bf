import { InvalidInputError } from '../../wrappers/common/errors';

export const NETWORKS = ['mainnet', 'testnet', 'local'] as const;
export type Network = (typeof NETWORKS)[number];

/** Parameter 19 of each public network's configuration. */
export const GLOBAL_IDS = { mainnet: -239, testnet: -3 } as const;
export const LOCAL_GLOBAL_ID = -91;
export type PublicNetwork = keyof typeof GLOBAL_IDS;

export function publicNetworkWith(globalId: number): PublicNetwork | null {
    return (['mainnet', 'testnet'] as const).find((network) => GLOBAL_IDS[network] === globalId) ?? null;
}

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
