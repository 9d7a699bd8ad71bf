// An IPFS gateway on loopback. Its answers follow the gateway package of ipfs/boxo, which Kubo and ipfs.io run:
// errors.go, hostname.go, middleware_ratelimit.go and middleware_retrieval_timeout.go.
import { contentId } from '../../../src/sources';
import { listen } from '../../../src/web/http';

export type GatewayFault = { busyFor: string } | { redirectTo: string } | 'blocked' | 'cut short';

/** A test can add and corrupt its files. Each of `faults` spoils one answer. */
export async function startGateway() {
    const files = new Map<string, Buffer>();
    const asked: string[] = [];
    const faults: GatewayFault[] = [];
    const server = await listen({ port: 0 }, async ({ url }, response) => {
        asked.push(url);
        const bytes = files.get(/^\/ipfs\/(\w+)/.exec(url)?.[1]);
        const fault = faults.shift();
        response.setHeader('access-control-allow-origin', '*');
        if (typeof fault === 'object' && 'busyFor' in fault) {
            response.writeHead(429, { 'retry-after': fault.busyFor }).end('Too many requests');
        } else if (typeof fault === 'object') {
            response.writeHead(301, { location: fault.redirectTo + url }).end();
        } else if (fault === 'blocked') {
            response.writeHead(410).end('blocked');
        } else if (!bytes) {
            // It cannot know that nobody has a file, so it searches until its time is up.
            response.writeHead(504).end('Unable to retrieve content');
        } else if (fault === 'cut short') {
            response.writeHead(200, { 'content-length': bytes.length });
            response.write(bytes.subarray(0, 1), () => response.socket.resetAndDestroy());
        } else {
            response.writeHead(200).end(bytes);
        }
    });
    function add(content: string | Buffer) {
        const id = contentId(Buffer.from(content));
        files.set(id, Buffer.from(content));
        return `ipfs://${id}`;
    }
    return { ...server, files, asked, faults, add };
}
