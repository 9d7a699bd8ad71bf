import { listen, readBody, sendJson } from '../../src/web/http';

/** Pass the call on; answer with this status, or this error, in the node's place; or pass it on and drop the reply. */
export type Fault = undefined | number | { status: number; error: string } | 'drop';

interface Call {
    method: string;
    params: Record<string, unknown>;
    apiKey: unknown;
    fault: Fault;
}

/** A toncenter endpoint in front of `target`, which fails as `fault` says. */
export async function startFlakyProxy(target: string) {
    const server = await listen({ port: 0 }, async (request, response) => {
        const body = await readBody(request, 2 ** 20);
        const { method, params } = JSON.parse(body.toString());
        const call: Call = { method, params, apiKey: request.headers['x-api-key'], fault: undefined };
        proxy.calls.push(call);
        const fault = (call.fault = await proxy.fault(call));
        if (typeof fault === 'number') {
            return sendJson(response, fault, { ok: false, code: fault, error: `Failed for the key ${call.apiKey}` });
        }
        if (typeof fault === 'object') {
            return sendJson(response, fault.status, { ok: false, code: fault.status, error: fault.error });
        }
        const answer = await fetch(target, { method: 'POST', body, headers: { 'content-type': 'application/json' } });
        const reply = await answer.json();
        return fault === 'drop'
            ? void response.destroy()
            : sendJson(response, answer.status, reply, { date: answer.headers.get('date') });
    });
    const proxy = {
        url: `${server.url}/jsonRPC`,
        close: () => server.close(),
        calls: [] as Call[],
        fault: (() => undefined) as (call: Call) => Fault | Promise<Fault>,
        /** The signed messages that were handed to it, in base64. */
        sent: () => proxy.calls.filter(({ method }) => method === 'sendBoc').map(({ params }) => params.boc),
    };
    return proxy;
}
