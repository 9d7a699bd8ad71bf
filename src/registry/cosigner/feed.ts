// A backend's side of a feed: it signs its own readings, and medians that the members' readings bear out.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { unixTime } from '../../../wrappers/common/time';
import { toHex } from '../../input/bytes';
import { HttpError } from '../../web/http';
import { checkValue, isSignedFor, type Observation, type Reading, readingBytes } from '../quorum/reading';
import { checkSignature, type SigningRequest } from '../quorum/request';
import type { RequestSigner } from '../quorum/signer';
import { type Feed, type FeedRules, isNear, keysOf, medianOf, type Members, rulesOf } from '../feed/feed';
import { type DecisionRules, within } from './decision';

/** However many ask, the operator's source is read this often for a topic. */
const KEEP_MS = 1000;
const MAX_TOPICS = 1000;

export class FeedService {
    /** The tickets of a group's first round that it has approved. A reload forgets them. */
    readonly tickets = new Set<string>();
    private readonly rules: FeedRules;
    private readonly sign: NonNullable<RequestSigner['signReading']>;
    private readonly latest = new Map<string, Promise<Observation>>();

    constructor(
        private readonly feed: Feed,
        private readonly place: Omit<DecisionRules, 'policy'>,
        signer?: RequestSigner,
    ) {
        this.rules = rulesOf(feed);
        if (typeof feed.read !== 'function') {
            throw new InvalidInputError('feed.read', "must be a function that gives a topic's value");
        }
        if (typeof signer?.signReading !== 'function') {
            throw new InvalidInputError('signer', "must have signReading for a feed, as keySigner's has");
        }
        this.sign = signer.signReading.bind(signer);
    }

    async read(topic: string): Promise<Reading> {
        const observation = await this.observe(topic);
        const bytes = readingBytes(this.place, observation);
        const signed = async (signal: AbortSignal) =>
            checkSignature('signature', await this.sign(bytes, signal), bytes);
        return { ...observation, ...(await within(this.place.policyTimeoutMs, 'signer', signed)) };
    }

    /** Throws an `HttpError` unless the request is the feed's message for the median of its readings. */
    async judge({ description, readings = [] }: SigningRequest, members: Members): Promise<void> {
        const median = this.medianOf(readings, members);
        // Before `message`, which then sees only topics that `read` knows.
        const own = await this.observe(median.topic);
        const { target, payload } = await within(this.place.policyTimeoutMs, 'feed', () => this.rules.message(median));
        const { validSeconds } = this.rules;
        if (!description.target.equals(target) || !description.payload.equals(payload)) {
            throw refusal(`The target and the payload are not this feed's for the median ${median.value}`);
        }
        if (description.validUntil > median.time + validSeconds) {
            throw refusal(`The request must expire within ${validSeconds} seconds of the median's time`);
        }
        if (!isNear(own.value, median.value, this.rules)) {
            throw refusal(`This backend reads ${own.value}, which is too far from the median ${median.value}`);
        }
        // Its own reading may have taken a while.
        this.requireFresh(readings);
    }

    private medianOf(readings: Reading[], members: Members): Observation {
        const [unused, topic = ''] = [keysOf(members), readings[0]?.topic];
        if (readings.length < members.threshold) {
            throw refusal(`A median needs the readings of ${members.threshold} members, and has ${readings.length}`);
        }
        this.requireFresh(readings);
        for (const reading of readings) {
            const key = toHex(reading.publicKey);
            if (!unused.delete(key)) {
                throw refusal(`A reading is by ${key}, which is no member's key or has given another`);
            }
            if (reading.topic !== topic || !isSignedFor(this.place, reading)) {
                throw refusal(`The reading by ${key} is not signed for this topic, verifier, registry and network`);
            }
        }
        return medianOf(topic, readings);
    }

    private requireFresh(readings: Reading[]): void {
        const { maxAgeSeconds } = this.rules;
        if (readings.some(({ time }) => Math.abs(unixTime() - time) > maxAgeSeconds)) {
            throw refusal(`A reading is dated more than ${maxAgeSeconds} seconds from this backend's clock`);
        }
    }

    private observe(topic: string): Promise<Observation> {
        let observation = this.latest.get(topic);
        if (!observation) {
            observation = this.observeAnew(topic);
            if (this.latest.size < MAX_TOPICS) {
                const forget = () => void setTimeout(() => this.latest.delete(topic), KEEP_MS).unref();
                this.latest.set(topic, observation);
                // Topics that a stranger makes up must not take the places of real ones.
                observation.then(forget, (error: HttpError) =>
                    error.status === 404 ? this.latest.delete(topic) : forget(),
                );
            }
        }
        return observation;
    }

    /** It is dated when the read began, so a slow source never looks fresher than it is. */
    private async observeAnew(topic: string): Promise<Observation> {
        const time = unixTime();
        const value = await within(this.place.policyTimeoutMs, 'feed', async (signal) => {
            const read = await this.feed.read(topic, signal);
            return read === undefined ? undefined : checkValue('what feed.read gave', read);
        });
        if (value === undefined) {
            throw new HttpError(404, 'unknown_topic', 'This co-signer does not read that topic');
        }
        return { topic, value, time };
    }
}

function refusal(reason: string): HttpError {
    return new HttpError(403, 'refused', reason);
}
