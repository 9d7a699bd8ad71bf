import type { Address } from '@ton/core';
import { TonClient } from '@ton/ton';
import axios from 'axios';
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { unixTime } from '../../../wrappers/common/time';
import { checkToken, parseHttpUrl } from '../../input/host';
import { type Network, parseNetwork } from '../../input/network';
import { ChainNode } from './chain-node';
import { nodeBehind } from './clients';
import { DEFAULT_PORT, RPC_PATH } from './local-endpoint';

/** A chain to read: a node's, or the emulator's copy of it. */
export interface ChainView {
    network: Network;
    client: ChainClient;
}

export interface Connection extends ChainView {
    client: ChainNode;
}

const ENDPOINTS: Record<Network, string> = {
    mainnet: 'https://toncenter.com/api/v2/jsonRPC',
    testnet: 'https://testnet.toncenter.com/api/v2/jsonRPC',
    local: `http://127.0.0.1:${DEFAULT_PORT}${RPC_PATH}`,
};

/** A command's connection to a toncenter v2 endpoint. It makes no request until it is used. */
export function connect(
    options: { network?: string; endpoint?: string },
    environment: NodeJS.ProcessEnv = process.env,
    { waitsForPresent = true } = {},
): Connection & { endpoint: string } {
    if (options.network === undefined) {
        throw new InvalidInputError('--network', 'is needed: mainnet, testnet or local. Or set VERIFIER_NETWORK');
    }
    const network = parseNetwork('--network', options.network);
    const endpoint = parseHttpUrl('--endpoint', options.endpoint?.trim() || ENDPOINTS[network]).href;
    const apiKey = apiKeyFor(network, environment);
    return { network, endpoint, client: commandNode(new TonClient({ endpoint, apiKey }), waitsForPresent) };
}

export function apiKeyFor(network: Network, environment: NodeJS.ProcessEnv = process.env): string | undefined {
    const key = environment.TONCENTER_API_KEY?.trim();
    return key && network !== 'local' ? checkToken('TONCENTER_API_KEY', key) : undefined;
}

/** Toncenter's own hosts have an indexer beside the node. */
export function indexerBeside(endpoint: string): string | undefined {
    const { origin, search } = new URL(endpoint);
    const isToncenter = [ENDPOINTS.mainnet, ENDPOINTS.testnet].some((own) => new URL(own).origin === origin);
    return isToncenter ? `${origin}/api/v3${search}` : undefined;
}

/** For a command that reads before it writes, so that its write does not ask for the same again. */
export function remembering<T extends Connection>(connection: T): T {
    return { ...connection, client: connection.client.remembering() };
}

/** For a write that has waited on others, and must see what has changed meanwhile. */
export function forgetReads(client: ChainClient): void {
    if (client instanceof ChainNode) {
        client.forget();
    }
}

/** The node behind a client, as a command or a script needs it: it sees all that was done before the command began. */
export function commandNode(client: ChainClient, waitsForPresent = true): ChainNode {
    return nodeBehind(client, { waitsForPresent, defaultAdapter: axios.getAdapter(axios.defaults.adapter) });
}

export async function isActive(client: ChainClient, address: Address): Promise<boolean> {
    return (await client.provider(address).getState()).state.type === 'active';
}

/** The Unix time of the last block that has `account`. */
export async function chainTime(client: ChainClient, account: Address): Promise<number> {
    if (client instanceof ChainNode) {
        return (await client.account(account)).blockTime;
    }
    return (client as { now?: number }).now ?? unixTime();
}
