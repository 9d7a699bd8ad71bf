import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { parseHttpUrl } from '../../input/host';
import { sleep } from '../../input/sleep';
import { parseRetryAfter } from '../../input/retry-after';
import { bodyOf, readUpTo } from '../../input/streams';
import { hasContentId, MAX_FILE_BYTES } from '../model/content-id';

/** Gives the bytes that have this content id, or throws. */
export type ContentSource = (id: string, signal?: AbortSignal) => Promise<Buffer>;

/** The first is where the live service pins. */
export const PUBLIC_GATEWAYS = ['https://gateway.pinata.cloud', 'https://ipfs.io'];

const TIMEOUT_MS = 20_000;
/** Public gateways limit each client's rate, and a bundle has many files. */
const PAUSES_MS = [1000, 3000, 9000];
const MAX_PAUSE_MS = 10_000;

interface Failure {
    problem: string;
    /** Set if the gateway is only busy: the pause that it asks for, or 0. */
    pauseMs?: number;
}

/**
 * Asks each gateway in turn, from the one that last answered, and then again those that were busy.
 * A URL may end in /ipfs or not, and have a key as its query.
 */
export function fromGateways(field: string, urls: readonly string[]): ContentSource {
    let gateways = urls.map((url) => parseHttpUrl(field, url));
    return async (id, signal) => {
        const failures = new Map<URL, Failure>();
        for (let round = 0, asked = gateways; asked.length > 0; round++) {
            for (const gateway of asked) {
                const answer = await fetchFile(gateway, id, signal).catch(failureOf);
                signal?.throwIfAborted();
                if (!('problem' in answer)) {
                    gateways = [gateway, ...gateways.filter((other) => other !== gateway)];
                    return answer;
                }
                failures.set(gateway, answer);
            }
            const pauseFor = (gateway: URL) =>
                Math.max(failures.get(gateway)?.pauseMs ?? Infinity, PAUSES_MS[round] ?? Infinity);
            asked = asked.filter((gateway) => pauseFor(gateway) <= MAX_PAUSE_MS);
            await sleep(Math.max(0, ...asked.map(pauseFor)));
        }
        const problems = [...failures].map(([{ origin }, { problem }]) => `${origin} ${problem}`);
        throw new VerifierRegistryError(
            `The file ${id} cannot be had: ${problems.join('; ') || 'no gateway was named'}`,
        );
    };
}

async function fetchFile(gateway: URL, id: string, outer?: AbortSignal): Promise<Buffer | Failure> {
    const url = new URL(gateway);
    url.pathname = url.pathname.replace(/(\/ipfs)?\/?$/, `/ipfs/${id}`);
    const timeout = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(url, { signal: outer ? AbortSignal.any([outer, timeout]) : timeout });
    if (!response.ok) {
        await response.body?.cancel();
        return refusalIn(response);
    }
    const bytes = await readUpTo(bodyOf(response), MAX_FILE_BYTES);
    if (!bytes) {
        return { problem: 'sent more than 1 MiB' };
    }
    return hasContentId(bytes, id) ? bytes : { problem: 'sent bytes that do not have this id' };
}

function refusalIn({ status, headers }: Response): Failure {
    if (status !== 429) {
        return { problem: `answered HTTP ${status}${status === 504 ? ', as it could not find the file in time' : ''}` };
    }
    const seconds = Math.max(0, Math.ceil((parseRetryAfter(headers.get('retry-after')) ?? 0) / 1000));
    const advice = seconds > 0 ? `, and asks for a pause of ${seconds} s` : '';
    return { problem: `is busy (HTTP 429)${advice}`, pauseMs: seconds * 1000 };
}

/** An error of `fetch` may repeat the URL, and with it a key. */
function failureOf({ name, cause }: Error): Failure {
    const { code = 'no answer' } = Object(cause) as { code?: string };
    const problem =
        name === 'TimeoutError' ? `took more than ${TIMEOUT_MS / 1000} s` : `could not be reached (${code})`;
    return { problem };
}
