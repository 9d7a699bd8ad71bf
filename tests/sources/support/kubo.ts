// Kubo's `add` on loopback. It follows core/commands/add.go and core/corehttp/commands.go in ipfs/kubo, and
// http/responseemitter.go in ipfs/go-ipfs-cmds.
import { contentId } from '../../../src/sources';
import { listen, readBody } from '../../../src/web/http';

/** `blocks` fails before the first event, and the others after the event that gives the id. */
export type KuboFault = 'blocks' | 'pin' | 'pin, on an old node' | 'crash' | 'silence';

/** The id that a node gives when its own configuration asks for CIDv1. */
const CID_V1 = 'bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku';
const ERROR = { Message: 'no space left on device', Code: 0, Type: 'error' };

export async function startKubo(token?: string) {
    const kubo = { pinned: new Map<string, Buffer>(), fault: undefined as KuboFault, ignoresOptions: false };
    const server = await listen({ port: 0 }, async (request, response) => {
        const { pathname, searchParams: options } = new URL(request.url, 'http://kubo');
        const refusal =
            (token && request.headers.authorization !== `Bearer ${token}` && [403, 'Kubo RPC Access Denied']) ||
            (request.method !== 'POST' && [405, '405 - Method Not Allowed']) ||
            (pathname !== '/api/v0/add' && [404, '404 page not found']);
        if (refusal) {
            return void response.writeHead(Number(refusal[0])).end(`${refusal[1]}\n`);
        }
        const body = await readBody(request, 2 << 20);
        const [file] = (await new Response(body, { headers: request.headers as never }).formData()).values();
        const bytes = Buffer.from(await (file as File).arrayBuffer());
        const headers = { 'content-type': 'application/json', trailer: 'X-Stream-Error' };
        const emit = (event: object) => new Promise((sent) => response.write(`${JSON.stringify(event)}\n`, sent));
        if (kubo.fault === 'blocks') {
            response.writeHead(500, headers);
            await emit(ERROR);
            return void response.end();
        }

        // This node's configuration has Import.CidVersion 1, which only the request can override.
        const id = options.get('cid-version') === '0' && !kubo.ignoresOptions ? contentId(bytes) : CID_V1;
        response.writeHead(200, { ...headers, 'x-chunked-output': '1' });
        await emit({ Name: (file as File).name, Hash: id, Size: `${bytes.length + 8}` });
        switch (kubo.fault) {
            case 'silence':
                return;
            case 'crash':
                return void response.destroy();
            case 'pin':
                response.addTrailers({ 'X-Stream-Error': ERROR.Message });
                break;
            case 'pin, on an old node':
                await emit(ERROR);
                break;
            default:
                if (options.get('pin') !== 'false') {
                    kubo.pinned.set(id, bytes);
                }
        }
        response.end();
    });
    return Object.assign(kubo, server);
}
