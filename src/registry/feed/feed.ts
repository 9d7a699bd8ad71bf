// What a feed's backends and its collectors must work out alike.
import type { Address, Cell } from '@ton/core';
import { checkAddress, checkCell, checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import { checkInRange } from '../../input/range';
import type { Observation, Reading } from '../quorum/reading';
import type { Quorum } from '../quorum/request';

/**
 * An operator's two functions.
 *
 * @example const feed = { read: (topic) => prices.get(topic), message: (median) => ({ target, payload: Price.payload(median) }) };
 */
export interface Feed {
    /** The topic's value now, as an integer, or `undefined` for a topic that is not served. Only backends call it. */
    read(topic: string, signal: AbortSignal): ReadValue | Promise<ReadValue>;
    /** What a median becomes, and for which contract. It must depend on nothing but its argument. */
    message(median: Observation): { target: Address; payload: Cell };
    /** How far a reading may be from the median, in hundredths of a percent of it. 100 if left out. */
    toleranceBps?: number;
    /** How far a reading's time may be from a backend's clock. 30 if left out. */
    maxAgeSeconds?: number;
    /** How long after the median's time the registry still forwards it. 300 if left out. */
    validSeconds?: number;
}

type ReadValue = bigint | number | undefined;
export type FeedRules = Required<Omit<Feed, 'read'>>;

/** Whose readings count: a verifier's listed keys, or a group's members. */
export type Members = Quorum | { threshold: number; members: Uint8Array[] };

const BPS = 10_000n;
/** With the oldest age, it stays within what the registry takes. */
const [MAX_AGE_SECONDS, MAX_VALID_SECONDS] = [300, 600];

export function rulesOf(feed: Omit<Feed, 'read'>): FeedRules {
    checkObject('feed', feed);
    if (typeof feed.message !== 'function') {
        throw new InvalidInputError('feed.message', 'must be a function that gives { target, payload } for a median');
    }
    return {
        message(median) {
            const { target, payload } = Object(feed.message({ ...median })) as Record<string, unknown>;
            return {
                target: checkAddress("feed.message's target", target),
                payload: checkCell("feed.message's payload", payload),
            };
        },
        toleranceBps: checkInRange('feed.toleranceBps', feed.toleranceBps ?? 100, 0, Number.MAX_SAFE_INTEGER),
        maxAgeSeconds: checkInRange('feed.maxAgeSeconds', feed.maxAgeSeconds ?? 30, 3, MAX_AGE_SECONDS),
        validSeconds: checkInRange('feed.validSeconds', feed.validSeconds ?? 300, 30, MAX_VALID_SECONDS),
    };
}

export function keysOf(members: Members): Set<string> {
    const keys = 'members' in members ? members.members : members.backends?.map(({ publicKey }) => publicKey);
    if (!Array.isArray(keys) || !(members.threshold >= 1)) {
        throw new InvalidInputError('members', 'must be a verifier as the registry has it, or a group');
    }
    return new Set(keys.map(toHex));
}

/**
 * The value lies between honest ones, if fewer than half of the readings are false. The time is the earliest, so that
 * no old reading can come back under a newer time.
 */
export function medianOf(topic: string, readings: Reading[]): Observation {
    return {
        topic,
        value: middle(readings.map(({ value }) => value)),
        time: Math.min(...readings.map(({ time }) => time)),
    };
}

export function isNear(value: bigint, median: bigint, { toleranceBps }: FeedRules): boolean {
    return size(value - median) * BPS <= size(median) * BigInt(toleranceBps);
}

/** Of an even number, the lower of the two. */
export function middle<T extends number | bigint>(items: T[]): T {
    return items.toSorted((a, b) => Number(a - b))[(items.length - 1) >> 1] as T;
}

function size(value: bigint): bigint {
    return value < 0n ? -value : value;
}
