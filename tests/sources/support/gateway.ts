import { contentId } from '../../../src/sources';
import { listen } from '../../../src/web/http';

/** A gateway on loopback, whose files a test can add and corrupt. */
export async function startGateway() {
    const files = new Map<string, Buffer>();
    const asked: string[] = [];
    const server = await listen({ port: 0 }, async ({ url }, response) => {
        asked.push(url);
        const bytes = files.get(/^\/ipfs\/(\w+)/.exec(url)?.[1]);
        response.writeHead(bytes ? 200 : 404).end(bytes);
    });
    function add(content: string | Buffer) {
        const id = contentId(Buffer.from(content));
        files.set(id, Buffer.from(content));
        return `ipfs://${id}`;
    }
    return { ...server, files, asked, add };
}
