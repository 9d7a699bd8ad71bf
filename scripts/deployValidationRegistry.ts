// npx blueprint run deployValidationRegistry [the verifier registry's address] [rent reserve in TON]
import { fromNano } from '@ton/core';
import { blueprintScript } from '../src/chain/write/blueprint';
import { formatAddress, parseAddress } from '../src/input/address';
import { parsePositiveTon } from '../src/input/amount';
import { DEFAULT_ROOT_RESERVE, deployRoot } from '../src/validation/operations/funding';

export const run = blueprintScript(async ({ network, next, optional, perform, print }) => {
    const verifierRegistry = parseAddress('registry', await next("The verifier registry's address"), network);
    const reserve = parsePositiveTon('reserve', optional() ?? fromNano(DEFAULT_ROOT_RESERVE));
    const deployment = deployRoot({ verifierRegistry }, reserve);
    await perform(deployment);
    print(`Root: ${formatAddress(deployment.address, network)}`);
});
