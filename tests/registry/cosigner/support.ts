import { formatRequest } from '../../../src';
import { startCosigner } from '../../../src/server';
import { newRequest, REGISTRY, signers } from '../quorum/fixtures';

const servers = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

export async function start(options = {}) {
    const lines = [];
    const policy = jest.fn(() => true);
    const base = { port: 0, network: 'testnet', registry: REGISTRY, verifier: 'acme', signer: signers[0], policy };
    const server = await startCosigner({ ...base, log: (line) => lines.push(line), ...options } as never);
    servers.push(server);
    async function post(body = formatRequest(newRequest()), headers = {}, extra = {}) {
        const init = { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers }, ...extra };
        const response = await fetch(`${server.url}/sign`, init);
        return { status: response.status, ...((await response.json()) as object) };
    }
    async function get(path: string) {
        const response = await fetch(server.url + path);
        const text = await response.text();
        return { ...(path !== '/metrics' && JSON.parse(text)), text, code: response.status };
    }
    return { server, policy, lines, post, get };
}

export async function until(holds: () => unknown) {
    while (!(await holds())) {
        await new Promise((resolve) => setTimeout(resolve, 5));
    }
}
