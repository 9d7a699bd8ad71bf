import { Price } from '../../../src/testing';
import { readingBytes } from '../../../src/registry/quorum/reading';
import { ed25519Key } from '../../../src/signer/ed25519';
import { unixTime } from '../../../wrappers/common/time';
import { verifierId } from '../../../src';
import { testAddress } from '../../support/keys';
import { KEYS, PLACE } from '../threshold/fixtures';

export const TOPIC = 'TON/USD';
export const RULES = { ...PLACE, verifierId: verifierId(PLACE.verifier), policyTimeoutMs: 10_000 };
export const VERIFIER = { threshold: 3, backends: KEYS.map(({ publicKey }) => ({ publicKey, ip: '127.0.0.1' })) };
export const message = (median) => ({ target: testAddress('price'), payload: Price.payload(median) });
export const ASKING = { ...PLACE, sender: testAddress('sender'), topic: TOPIC, feed: { message }, members: VERIFIER };

export function readingBy({ seed }, value: number | bigint, { place = {}, ...changes } = {}) {
    const key = ed25519Key(seed);
    const observation = { topic: TOPIC, value: BigInt(value), time: unixTime(), ...changes };
    return {
        ...observation,
        publicKey: key.publicKey,
        signature: key.sign(readingBytes({ ...RULES, ...place }, observation)),
    };
}
