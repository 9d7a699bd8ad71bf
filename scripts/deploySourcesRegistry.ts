// npx blueprint run deploySourcesRegistry [the verifier registry's address] [rent reserve in TON]
import { fromNano } from '@ton/core';
import { blueprintScript } from '../src/chain/write/blueprint';
import { formatAddress, parseAddress } from '../src/input/address';
import { parsePositiveTon } from '../src/input/amount';
import { DEFAULT_SOURCES_RESERVE, deploySourcesRegistry } from '../src/sources/operations/deploy';

export const run = blueprintScript(async ({ network, next, optional, perform, print }) => {
    const verifierRegistry = parseAddress('registry', await next("The verifier registry's address"), network);
    const reserve = parsePositiveTon('reserve', optional() ?? fromNano(DEFAULT_SOURCES_RESERVE));
    const deployment = deploySourcesRegistry({ verifierRegistry }, reserve);
    await perform(deployment);
    print(`Sources registry: ${formatAddress(deployment.address, network)}`);
});
