// npx blueprint run removeVerifier [registry] [name]
import { blueprintScript } from '../src/chain/write/blueprint';
import { parseAddress } from '../src/input/address';
import { removeVerifier } from '../src/registry/operations/membership';

export const run = blueprintScript(async ({ network, next, perform }) => {
    const registry = parseAddress('registry', await next("The registry's address"), network);
    await perform(removeVerifier(registry, await next("The verifier's name")));
});
