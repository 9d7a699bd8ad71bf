// The two registries that are measured: the worst that a short search found, and one far beyond any search.
import { toNano } from '@ton/core';
import { type BackendSignature, Limit, verifierId } from '../../../src';
import { bigIntToBytes, bytesToBigInt } from '../../../wrappers/common/cells';
import { testAddress } from '../../support/keys';
import { longName, signingKey } from './candidates';
import { NAME_INDEXES, SIGNER_INDEXES } from './ground';
import { largestSettings, type Member } from './storage';

export const STAKE = toNano(1000);

export interface WorstCase {
    /** The verifier at the end of the longest path, whose ops are measured. */
    deepest: Member;
    others: Member[];
    /** The keys with which it forwards. All of them sign. */
    quorum: Quorum;
}

export interface Quorum {
    keys: bigint[];
    sign(hash: Buffer): BackendSignature[];
    /** Nobody has these keys' secrets, so the emulator must pass any signature. It charges the same gas. */
    trustSignatures: boolean;
}

const range = (length: number) => Array.from({ length }, (_, index) => index);

/**
 * A comb, the deepest dictionary there is: each fork splits off one key. A set bit of `turns` sends the long branch
 * to the right. The deepest keys come first, and all have one last byte.
 */
export function combKeys(turns = 0n): bigint[] {
    return [turns, ...range(Limit.keys - 1).map((index) => turns ^ (1n << BigInt(257 - Limit.keys + index)))];
}

/** 64 forks deep: a comb of 58, and the other 42 keys in the six bits below. Each of those would take 2^66 tries. */
export const CRAFTED_SIGNERS = [...range(42).map((index) => BigInt(index) << 192n), ...combKeys().slice(-58)];

/** The dictionary with the most bits: keys that part at once leave the most to the labels of the leaves. */
const SPREAD_KEYS = range(Limit.keys).map((index) => (BigInt(index) << 256n) / BigInt(Limit.keys));

export function member(serial: number, keys: bigint[], threshold = keys.length): Member {
    const name = longName(NAME_INDEXES[serial] as number);
    return { name, admin: testAddress(name), settings: largestSettings(name, serial, threshold, keys) };
}

export function trustedQuorum(keys: bigint[]): Quorum {
    const signatures = keys.map((key) => ({ publicKey: bigIntToBytes(key), signature: Buffer.alloc(64, 0xff) }));
    return { keys, sign: () => signatures, trustSignatures: true };
}

function groundQuorum(): Quorum {
    const signers = SIGNER_INDEXES.map(signingKey);
    return {
        keys: signers.map(({ publicKey }) => bytesToBigInt(publicKey)),
        sign: (hash) => signers.map((key) => key.sign(hash)),
        trustSignatures: false,
    };
}

export function reachableCase(verifiers: number = Limit.verifiers): WorstCase {
    return {
        deepest: member(0, combKeys()),
        others: range(verifiers - 1).map((index) => member(index + 1, SPREAD_KEYS)),
        quorum: groundQuorum(),
    };
}

/** Ids that form a comb, and the crafted signers. Gas does not depend on the others' keys, so each has one. */
export function craftedCase(): WorstCase {
    const deepest = member(0, combKeys());
    const others = range(Limit.verifiers - 1).map((index) => ({
        ...member(index + 1, [0n]),
        id: verifierId(deepest.name) ^ (1n << BigInt(253 - index)),
    }));
    return { deepest, others, quorum: trustedQuorum(CRAFTED_SIGNERS) };
}
