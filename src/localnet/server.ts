import type { IncomingMessage } from 'node:http';
import { RPC_PATH } from '../chain/local-endpoint';
import { MAX_INPUT_BYTES } from '../input/json';
import { HttpError, listen, type ListenOptions, readBody, type RunningServer, sendJson } from '../web/http';
import type { LocalNode } from './node';
import { answerCall, failureReply } from './toncenter/rpc';

export function serve(node: LocalNode, options: ListenOptions): Promise<RunningServer> {
    return listen(options, async (request, response) => {
        try {
            checkRequest(request);
            const { status, body } = await answerCall(node, await readBody(request, MAX_INPUT_BYTES));
            // Clients take this header for the node's clock, which for a given sandbox need not be this machine's.
            sendJson(response, status, body, { date: new Date(node.now * 1000).toUTCString() });
        } catch (error) {
            const { status, body } = failureReply(error);
            sendJson(response, status, body, error instanceof HttpError ? error.headers : {});
        }
    });
}

function checkRequest({ url, method, headers }: IncomingMessage): void {
    if (url?.split('?')[0] !== RPC_PATH) {
        throw new HttpError(404, 'not_found', `Not Found: the endpoint is ${RPC_PATH}`);
    }
    if (method !== 'POST') {
        throw new HttpError(405, 'wrong_method', 'Method Not Allowed', { allow: 'POST' });
    }
    // A browser adds it to every POST, even from a page whose own name has been pointed at this machine.
    if (headers.origin !== undefined) {
        throw new HttpError(403, 'web_page', 'Requests from web pages are refused');
    }
}
