import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import type { RunningServer } from '../../src/web/http';

/** Sends a request as it is written, which `fetch` would tidy up. HTTP/1.0 needs no Host header. */
export async function exchange({ url }: RunningServer, request: string, headers: string[] = []) {
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    socket.write([`${request} HTTP/1.0`, ...headers, '', ''].join('\r\n'));
    const [head, body] = (await text(socket)).split('\r\n\r\n');
    const [first, ...lines] = head.split('\r\n');
    return {
        status: first ? Number(first.split(' ')[1]) : 'dropped',
        headers: Object.fromEntries(lines.map((line) => line.split(': '))),
        body,
    };
}
