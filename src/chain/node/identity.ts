// Which network a node serves. Addresses and signatures do not tell, so a wrong endpoint would otherwise go unseen.
import type { Cell } from '@ton/core';
import { NotDeployedError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { loadParams } from '../../../wrappers/common/network-config';
import { type ChainClient, getNetworkConfig } from '../../../wrappers/common/prices';
import { GLOBAL_IDS, type Network, type PublicNetwork, publicNetworkWith } from '../../input/network';
import { ChainNode } from './chain-node';
import { paced } from './clients';
import type { ChainView } from './connection';

export const GLOBAL_ID_PARAM = 19;

/** `null` for the configuration of a private network. */
// _ global_id:int32 = ConfigParam 19;
export function publicNetworkOf(config: Cell): PublicNetwork | null {
    const param = loadParams(config).get(GLOBAL_ID_PARAM);
    return param && param.bits.length >= 32 ? publicNetworkWith(param.beginParse().loadInt(32)) : null;
}

/** `null` for a private network, which need not even have a config contract. */
export async function servedNetwork(client: ChainClient): Promise<PublicNetwork | null> {
    try {
        return publicNetworkOf(await getNetworkConfig(client));
    } catch (error) {
        if (error instanceof NotDeployedError) {
            return null;
        }
        throw error;
    }
}

/** Refuses a public network under any name but its own. A sandbox is no network, whatever id it was built with. */
export async function requireNetwork({ client, network }: ChainView, note: (line: string) => void): Promise<void> {
    const node = paced(client);
    if (node instanceof ChainNode) {
        compareNetworks(network, await servedNetwork(node), note);
    }
}

export function compareNetworks(named: Network, served: PublicNetwork | null, note: (line: string) => void): void {
    if (served && served !== named) {
        const older =
            named === 'local' ? '. If it is a local network of an earlier release, start it with this one' : '';
        throw new VerifierRegistryError(
            `The network was given as ${named}, and the node serves ${served} (its parameter 19 is ${GLOBAL_IDS[served]}). ` +
                `Nothing was sent. Correct the network, or the endpoint: --endpoint, VERIFIER_ENDPOINT or Blueprint's --custom${older}`,
        );
    }
    if (!served && named === 'mainnet') {
        note('Warning: this node serves a private network, not mainnet. Nothing that is done here is on mainnet.');
    }
}
