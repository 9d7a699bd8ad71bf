// The collector's side of a feed. It needs no trust, since every backend checks its choice.
import { checkAddress, checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { verifierId } from '../../../wrappers/registry/settings';
import { toHex } from '../../input/bytes';
import { checkMilliseconds } from '../../input/duration';
import { parseNetwork } from '../../input/network';
import { failure, withReports } from '../quorum/collect';
import { poster } from '../quorum/http-signer';
import { isSignedFor, type Observation, parseReading, parseTopic, READ_PATH, type Reading } from '../quorum/reading';
import { createRequest, type NewRequest, type SigningRequest } from '../quorum/request';
import { allowManyListeners, whenAllowed } from '../quorum/retry';
import type { SignerReport } from '../quorum/signer';
import { type Answer, choose, tell } from './choice';
import { type Feed, type FeedRules, keysOf, medianOf, type Members, rulesOf } from './feed';

export type Reader = (topic: string, signal: AbortSignal) => Promise<Reading>;

export interface MedianOptions extends Pick<NewRequest, 'network' | 'registry' | 'verifier' | 'sender'> {
    topic: string;
    /** As the backends have it. */
    feed: Omit<Feed, 'read'>;
    /** The verifier as the registry has it, or its group. */
    members: Members;
    /** Whom to ask, each under the name that a report will call it by. */
    readers: Record<string, Reader>;
    /** 10 seconds if left out. */
    timeoutMs?: number;
    signal?: AbortSignal;
}

export interface Median extends Observation {
    /** It carries the readings, and has no signatures yet. */
    request: SigningRequest;
    /** `signed` for each reading that is used, and else why it is not. */
    reports: SignerReport[];
}

/** Too few backends gave readings that agree. */
export class MedianError extends VerifierRegistryError {
    override name = 'MedianError';

    constructor(
        summary: string,
        readonly reports: SignerReport[],
    ) {
        super(withReports(summary, reports));
    }
}

/** How long the rest may take, once there are enough readings. */
const GRACE_MS = 1000;

/**
 * Asks the co-signer at `url` for its readings.
 *
 * @example const readers = { first: httpReader('https://signer-1.example.org') };
 */
export function httpReader(url: string, options: { token?: string } = {}): Reader {
    const post = poster(url, READ_PATH, options);
    return async (topic, signal) => parseReading('its answer', await post(JSON.stringify({ topic }), signal));
}

/**
 * Gathers readings of a topic, and makes the request for their median. Collect its signatures at once, while they are fresh.
 *
 * @example const { request, value } = await requestMedian({ ...place, sender, topic, feed, members: verifier, readers });
 */
export async function requestMedian(options: MedianOptions): Promise<Median> {
    checkObject('options', options);
    checkObject('members', options.members);
    const [topic, rules] = [parseTopic('topic', options.topic), rulesOf(options.feed)];
    const { used, reports } = await gather(topic, rules, options);
    const { threshold } = options.members;
    if (used.length < threshold) {
        throw new MedianError(`Only ${used.length} of the ${threshold} readings needed came and agree.`, reports);
    }
    const median = medianOf(topic, used);
    const request = createRequest({
        ...options,
        ...rules.message(median),
        validUntil: median.time + rules.validSeconds,
    });
    return { ...median, request: { ...request, readings: used }, reports };
}

async function gather(topic: string, rules: FeedRules, options: MedianOptions) {
    const { members, readers, timeoutMs = 10_000, signal } = options;
    checkObject('readers', readers);
    if (Object.values(readers).some((reader) => typeof reader !== 'function')) {
        throw new InvalidInputError('readers', 'must be an object whose values are functions');
    }
    const place = {
        network: parseNetwork('network', options.network),
        registry: checkAddress('registry', options.registry),
        verifierId: verifierId(options.verifier),
    };
    const keys = keysOf(members);
    const deadline = performance.now() + checkMilliseconds('timeoutMs', timeoutMs);
    signal?.throwIfAborted();

    const finished = new AbortController();
    allowManyListeners(finished.signal);
    const finish = () => finished.abort();
    const timers = [setTimeout(finish, timeoutMs)];
    const answers: Answer[] = [];
    let used: Reading[] = [];

    function take(reading: Reading, report: SignerReport): void {
        if (!keys.has(toHex(reading.publicKey))) {
            return tell(report, 'unlisted', `read with ${toHex(reading.publicKey)}, which is not a member's key`);
        }
        if (reading.topic !== topic || !isSignedFor(place, reading)) {
            return tell(report, 'invalid', 'did not sign its reading for this topic, verifier, registry and network');
        }
        answers.push({ reading, report });
        used = choose(answers, members.threshold, rules);
        if (used.length >= members.threshold) {
            // A liar among the first may yet be outvoted, so those who remain are counted again.
            timers.push(setTimeout(() => used.length >= members.threshold && finish(), GRACE_MS));
        }
    }

    async function ask(reader: Reader, report: SignerReport): Promise<void> {
        const fail = (error: unknown) => void (finished.signal.aborted || Object.assign(report, failure(error)));
        await whenAllowed(() => reader(topic, finished.signal), { signal: finished.signal, deadline }, fail)
            .then((reading) => void (finished.signal.aborted || take(reading, report)))
            .catch(fail);
    }

    const asked = Object.entries(readers).map(([name, reader]) => {
        const report: SignerReport = { name, outcome: 'silent', detail: 'gave no reading in time' };
        return { report, done: ask(reader, report) };
    });
    signal?.addEventListener('abort', finish);
    const stopped = new Promise((resolve) => finished.signal.addEventListener('abort', resolve));
    await Promise.race([stopped, Promise.all(asked.map(({ done }) => done))]);
    finish();
    timers.forEach((timer) => clearTimeout(timer));
    signal?.removeEventListener('abort', finish);
    signal?.throwIfAborted();
    return { used, reports: asked.map(({ report }) => report) };
}
