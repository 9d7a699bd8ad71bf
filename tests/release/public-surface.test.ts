// Whatever a release has offered stays. To add to the list, run this test with UPDATE_SURFACE=1; it never takes away.
import { toNano } from '@ton/core';
import { readFileSync, writeFileSync } from 'node:fs';
import { keySigner } from '../../src';
import { program } from '../../src/cli/main';
import { startCosigner, startValidationServer } from '../../src/server';
import { startLocalnet } from '../../src/testing';
import { ValidationRegistry } from '../../src/validation';
import { shareOf } from '../registry/threshold/fixtures';
import { createChain } from '../support/chain';
import { testAddress } from '../support/keys';
import { commandLines, exportLines, fileLines } from './surface';

const FILE = 'tests/release/public-surface.txt';
const pinned = readFileSync(FILE, 'utf8').trimEnd().split('\n');
const pinnedAs = (kind: string) =>
    pinned.filter((line) => line.startsWith(`${kind} `)).map((line) => line.slice(kind.length + 1));

test('every export, member, command, flag, variable and shipped file is still there, and none is new by accident', () => {
    const offered = [...exportLines(), ...commandLines(program), ...fileLines()];
    if (process.env.UPDATE_SURFACE) {
        pinned.push(...offered.filter((line) => !pinned.includes(line)));
        writeFileSync(FILE, `${pinned.sort().join('\n')}\n`);
    }
    expect(pinned.filter((line) => /^(value|type|command|file) /.test(line) && !offered.includes(line))).toEqual([]);
    expect(offered.filter((line) => !pinned.includes(line))).toEqual([]);
});

/** Those of the routes, such as `GET /health`, that the server does not know. */
async function unknownRoutes(server, routes: string[], isUnknown: RegExp) {
    const unknown = [];
    for (const route of [...routes, 'GET /nothing']) {
        const [method, path] = route.split(' ');
        const response = await fetch(server.url + path.replace(/\{\w+\}/g, '0'), { method });
        unknown.push(...(isUnknown.test(await response.text()) ? [route] : []));
    }
    await server.close();
    return unknown;
}

test("the co-signer's routes are still there", async () => {
    const signer = keySigner(Buffer.alloc(32, 1), 'local');
    const options = { registry: testAddress('registry'), verifier: 'acme', signer, policy: () => false, log() {} };
    const server = await startCosigner({ ...options, port: 0, network: 'local', share: await shareOf(1) });
    expect(await unknownRoutes(server, pinnedAs('cosigner'), /not_found/)).toEqual(['GET /nothing']);
});

test("the validation site's routes are still there", async () => {
    const client = await createChain();
    const root = ValidationRegistry.createFromConfig({ verifierRegistry: testAddress('registry') });
    await client.openContract(root).sendDeploy((await client.treasury('anyone')).getSender(), toNano(1));
    const server = await startValidationServer({ client, root: root.address, network: 'local', port: 0, log() {} });
    expect(await unknownRoutes(server, pinnedAs('site'), /nothing at this path/)).toEqual(['GET /nothing']);
});

test("the local network's methods are still there", async () => {
    const localnet = await startLocalnet({ port: 0, blockchain: await createChain() });
    const unknown = [];
    for (const method of [...pinnedAs('localnet'), 'nothing']) {
        const response = await fetch(localnet.url, { method: 'POST', body: JSON.stringify({ method, params: {} }) });
        unknown.push(...((await response.text()).includes('Unknown method') ? [method] : []));
    }
    await localnet.close();
    expect(unknown).toEqual(['nothing']);
});
