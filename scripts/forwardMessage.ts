// npx blueprint run forwardMessage [request file] [TON for the target]
import { blueprintScript } from '../src/chain/write/blueprint';
import { systems } from '../src/cli/main';
import { parseTon } from '../src/input/amount';
import { readInputFile } from '../src/input/files/read';
import { forwardRequest } from '../src/registry/operations/forward';
import { parseRequest } from '../src/registry/quorum/request-file';

export const run = blueprintScript(async ({ next, perform }) => {
    const request = readInputFile(await next('The request file'), parseRequest);
    const value = await next('TON for the target (empty for the price of its gas)', '');
    const forTarget = value === '' ? undefined : parseTon('value', value);
    const payloads = await Promise.all(systems.map((system) => system.loadPayloads()));
    await perform(forwardRequest(request, { forTarget, systems: payloads }));
});
