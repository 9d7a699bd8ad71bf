// Without a key, toncenter allows an address one request a second, whichever client or API it comes through.
import { sleep } from '../../input/sleep';

/** A second, and a little for timers that fire early. */
const GAP_MS = 1020;
/** A request that has had no answer for this long has arrived, or never will. */
const ARRIVED_AFTER_MS = 5000;

/**
 * Sends each request a second after the answer to the last. Counting from when the last was sent is not enough: a
 * handshake or a busy process can hold one back, so that it arrives just before the next.
 */
export class KeylessLine {
    /** When the last request is known to have arrived. At first, the start of this process: the last command's end. */
    private arrived = Promise.resolve(0);

    inTurn<T>(request: () => Promise<T>): Promise<T> {
        const turn = this.arrived.then((at) => sleep(Math.max(0, Math.min(at + GAP_MS - performance.now(), GAP_MS))));
        const answer = turn.then(request);
        this.arrived = turn.then(() => settledOrLate(answer)).then(() => performance.now());
        return answer;
    }
}

function settledOrLate(answer: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
        const timer = setTimeout(resolve, ARRIVED_AFTER_MS);
        const settled = () => (clearTimeout(timer), resolve());
        answer.then(settled, settled);
    });
}

const lines = new Map<string, KeylessLine>();

/** The line for a URL, if it is one of toncenter's own and no key goes with it. */
export function keylessLineFor({ hostname, searchParams }: URL, apiKey?: string): KeylessLine | undefined {
    if (!/(^|\.)toncenter\.com\.?$/.test(hostname) || apiKey || searchParams.has('api_key')) {
        return undefined;
    }
    const line = lines.get(hostname) ?? new KeylessLine();
    lines.set(hostname, line);
    return line;
}
