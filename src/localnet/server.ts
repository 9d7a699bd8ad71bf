import { RPC_PATH } from '../chain/node/local-endpoint';
import { MAX_INPUT_BYTES } from '../input/json';
import { exactApp, json, serveApp } from '../web/app';
import { HttpError, type ListenOptions, readBody, type RunningServer } from '../web/http';
import { originGate } from '../web/origins';
import type { LocalNode } from './node';
import { answerCall, failureReply } from './toncenter/rpc';

export function serve(node: LocalNode, options: ListenOptions & { origins?: string[] }): Promise<RunningServer> {
    const app = exactApp();
    const isNamedOrigin = originGate(options.origins);
    app.options(RPC_PATH, async (c, next) =>
        isNamedOrigin(c.env.incoming, c.env.outgoing) ? json(c, 200, {}) : next(),
    );
    app.post(RPC_PATH, async (c) => {
        // A browser adds it to every POST, even from a page whose own name has been pointed at this machine.
        if (c.req.header('origin') !== undefined && !isNamedOrigin(c.env.incoming, c.env.outgoing)) {
            throw new HttpError(403, 'web_page', 'Requests from web pages are refused');
        }
        const { status, body } = await answerCall(node, await readBody(c.env.incoming, MAX_INPUT_BYTES));
        // Clients take this header for the node's clock, which for a given sandbox need not be this machine's.
        return json(c, status, body, { date: new Date(node.now * 1000).toUTCString(), 'x-api-version': '2.0.0' });
    });
    app.all(RPC_PATH, () => {
        throw new HttpError(405, 'wrong_method', 'Method Not Allowed', { allow: 'POST' });
    });
    app.notFound(() => {
        throw new HttpError(404, 'not_found', `Not Found: the endpoint is ${RPC_PATH}`);
    });
    app.onError((error, c) => {
        const { status, body } = failureReply(error);
        return json(c, status, body, error instanceof HttpError ? error.headers : {});
    });
    return serveApp(app, options);
}
