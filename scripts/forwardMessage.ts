// npx blueprint run forwardMessage [request file] [TON for the target]
import { explainExitCode } from '../src';
import { blueprintScript } from '../src/chain/write/blueprint';
import { parseTon } from '../src/input/amount';
import { readInputFile } from '../src/input/files/read';
import { forwardRequest } from '../src/registry/operations/forward';
import { parseRequest } from '../src/registry/quorum/request-file';

export const run = blueprintScript(async ({ next, perform }) => {
    const request = readInputFile(await next('The request file'), parseRequest);
    const value = await next('TON for the target (empty for the price of its gas)', '');
    const forTarget = value === '' ? undefined : parseTon('value', value);
    await perform(forwardRequest(request, { forTarget, explain: explainExitCode }));
});
