// A backend's signed word on one value.
import type { Address } from '@ton/core';
import { verifySignature } from '../../../wrappers/common/ed25519';
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { BackendSignature } from '../../../wrappers/registry/signatures';
import { formatKey, parseBytes, toHex } from '../../input/bytes';
import type { Network } from '../../input/network';
import { checkInRange } from '../../input/range';
import { objectOf, textLike } from '../../input/shapes';

/** What a topic's value was at a Unix time. */
export interface Observation {
    topic: string;
    value: bigint;
    time: number;
}

export interface Reading extends Observation, BackendSignature {}

/** Whom a reading is for. It counts nowhere else. */
export interface Place {
    network: Network;
    registry: Address;
    verifierId: bigint;
}

export const READ_PATH = '/read';
const TVM_INTEGER_BITS = 257;

export const parseTopic = textLike(/^[!-~]+$/, 'must be 1 to 64 characters of ASCII, with no spaces');

/**
 * A line for each field, none of which can hold a line end. It is longer than the 32 bytes that are signed for a request,
 * and starts otherwise than a ceremony's message, so no signature passes for another kind.
 */
export function readingBytes({ network, registry, verifierId }: Place, { topic, value, time }: Observation): Buffer {
    const fields = [network, registry.toRawString(), formatKey(verifierId), parseTopic('topic', topic), value, time];
    return Buffer.from(['verifier-registry reading 1', ...fields].join('\n'));
}

export function isSignedFor(place: Place, reading: Reading): boolean {
    return verifySignature(readingBytes(place, reading), reading.signature, reading.publicKey);
}

export function checkValue(field: string, value: unknown): bigint {
    const whole = Number.isSafeInteger(value) ? BigInt(value as number) : value;
    if (typeof whole !== 'bigint' || BigInt.asIntN(TVM_INTEGER_BITS, whole) !== whole) {
        throw new InvalidInputError(field, 'must be an integer that fits TVM; give a price in its smallest unit');
    }
    return whole;
}

export function formatReading({ topic, value, time, publicKey, signature }: Reading): object {
    return { topic, value: String(value), time, publicKey: toHex(publicKey), signature: toHex(signature) };
}

const parseDigits = textLike(/^-?\d+$/, 'must be an integer, as text', 80);

export const parseReading = objectOf<Reading>(
    {
        topic: parseTopic,
        value: (field, text) => checkValue(field, BigInt(parseDigits(field, text))),
        time: (field, value) => checkInRange(field, value, 0, 2 ** 32 - 1),
        publicKey: (field, value) => parseBytes(field, value, 32),
        signature: (field, value) => parseBytes(field, value, 64),
    },
    ['topic', 'value', 'time', 'publicKey', 'signature'],
);
