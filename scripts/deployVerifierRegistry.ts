// npx blueprint run deployVerifierRegistry [stake in TON] [rent reserve in TON]
import { fromNano } from '@ton/core';
import { blueprintScript } from '../src/chain/write/blueprint';
import { formatAddress } from '../src/input/address';
import { parsePositiveTon } from '../src/input/amount';
import { deployRegistry } from '../src/registry/operations/funding';
import { DEFAULT_RESERVE, DEFAULT_STAKE } from '../src/registry/operations/stake';

export const run = blueprintScript(async ({ network, next, optional, perform, print }) => {
    const stake = parsePositiveTon('stake', await next('Stake in TON', fromNano(DEFAULT_STAKE)));
    const deployment = deployRegistry({ stake }, parsePositiveTon('reserve', optional() ?? fromNano(DEFAULT_RESERVE)));
    await perform(deployment);
    print(`Registry: ${formatAddress(deployment.address, network)}`);
});
