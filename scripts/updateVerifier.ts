// npx blueprint run updateVerifier [registry] [verifier file] [allow-unknown-code]
import { blueprintScript } from '../src/chain/write/blueprint';
import { parseAddress } from '../src/input/address';
import { readInputFile } from '../src/input/files/read';
import { saveVerifier } from '../src/registry/operations/membership';
import { parseVerifierFile } from '../src/registry/verifier-file';

export const run = blueprintScript(async ({ network, next, has, perform }) => {
    const registry = parseAddress('registry', await next("The registry's address"), network);
    const settings = readInputFile(await next('The verifier file'), parseVerifierFile);
    await perform(saveVerifier(registry, settings, { allowUnknownCode: has('allow-unknown-code') }));
});
