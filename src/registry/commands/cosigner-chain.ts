import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import type { ChainNode } from '../../chain/node/chain-node';
import { glance } from '../../chain/node/glance';
import { compareNetworks, servedNetwork } from '../../chain/node/identity';
import type { DecisionRules } from '../cosigner/decision';
import type { Quorum } from '../quorum/request';

/** Refuses a node of the wrong network. One that is down does not stop a co-signer, and is asked again at each read. */
export async function verifierReader(
    endpoint: string,
    { network, registry, verifierId }: Pick<DecisionRules, 'network' | 'registry' | 'verifierId'>,
    warn: (warning: string) => void,
): Promise<() => Promise<Quorum | null>> {
    async function ask<T>(read: (client: ChainNode) => Promise<T>): Promise<T> {
        const found = await glance({ network, endpoint }, read);
        if ('failure' in found) {
            throw new Error(found.failure);
        }
        return found.answer;
    }

    const served = await glance({ network, endpoint }, servedNetwork);
    let isCompared = 'answer' in served;
    if ('answer' in served) {
        compareNetworks(network, served.answer, warn);
    } else {
        warn(`The network could not be checked. ${served.failure}.`);
    }
    return async () => {
        if (!isCompared) {
            compareNetworks(network, await ask(servedNetwork), warn);
            isCompared = true;
        }
        return ask((client) => client.open(VerifierRegistry.createFromAddress(registry)).getVerifier(verifierId));
    };
}
