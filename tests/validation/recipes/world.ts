// What a check meets outside: servers on loopback, and records that point to them.
import { Cell } from '@ton/core';
import { once } from 'node:events';
import { createServer, RequestListener } from 'node:http';
import { AddressInfo } from 'node:net';
import { sha256, testAddress } from '../../support/keys';
import { DEPLOYMENT } from '../support/samples';

/** Starts servers that are closed after the file's tests. */
export function loopbackServers() {
    const servers = [];
    afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));

    async function serve(listener: RequestListener, host = '127.0.0.1') {
        const server = createServer(listener);
        servers.push(server);
        await once(server.listen(0, host), 'listening');
        return `http://${host}:${(server.address() as AddressInfo).port}`;
    }

    /** Serves files, and gives them as a record's artifacts. */
    async function publish(files: Record<string, string | Buffer>) {
        const origin = await serve(({ url }, response) => response.end(files[url.slice(1)]));
        return Object.entries(files).map(([name, bytes]) => ({
            name,
            url: `${origin}/${name}`,
            sha256: sha256(bytes),
        }));
    }
    return { serve, publish };
}

export const instructionsWith = (recipe, version = 1) =>
    JSON.stringify({ version, steps: ['Run the recipe.'], recipe });

export const FUNC_RECIPE = { kind: 'func', func: '0.2.0', targets: ['src/main.fc'], includes: ['lib/answer.fc'] };
export const FUNC_SOURCES = {
    'src/main.fc': '#include "../lib/answer.fc";\n() recv_internal() { }\nint check() method_id { return answer(); }\n',
    'lib/answer.fc': 'int answer() inline { return 42; }\n',
};

export const funcProfile = (code: Cell, artifacts, recipe = {}) => ({
    ...DEPLOYMENT,
    chain: 'tvm:local',
    address: testAddress('proof verifier').toString(),
    codeHash: code.hash(),
    artifacts,
    instructions: instructionsWith({ ...FUNC_RECIPE, ...recipe }),
});

export const couldNotRun = (step: string, reason: string) => ({
    outcome: 'could-not-run',
    step,
    reason: expect.stringContaining(reason),
});

export const refuted = (step: string, comment: string, against = 'listing') => ({
    outcome: 'failure',
    step,
    against,
    comment: expect.stringMatching(
        new RegExp(`^(?=.{1,500}$)Step ${step} failed: .*${comment}.* This refutes the ${against}\\.$`),
    ),
});
