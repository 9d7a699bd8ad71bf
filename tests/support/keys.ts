import { Address } from '@ton/core';
import { createHash, createPrivateKey, createPublicKey, sign } from 'node:crypto';
import type { BackendSignature, VerifierSettings } from '../../src';

export interface TestKey {
    seed: Buffer;
    publicKey: Buffer;
    sign(hash: Uint8Array): BackendSignature;
}

const PKCS8_ED25519_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');
const keysByLabel = new Map<string, TestKey>();

export function sha256(data: string | Uint8Array): Buffer {
    return createHash('sha256').update(data).digest();
}

/** The key whose seed is the label's SHA-256. */
export function testKey(label: string): TestKey {
    let key = keysByLabel.get(label);
    if (!key) {
        const seed = sha256(label);
        const der = Buffer.concat([PKCS8_ED25519_PREFIX, seed]);
        const privateKey = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
        const publicKey = createPublicKey(privateKey).export({ format: 'der', type: 'spki' }).subarray(-32);
        key = { seed, publicKey, sign: (hash) => ({ publicKey, signature: sign(null, hash, privateKey) }) };
        keysByLabel.set(label, key);
    }
    return key;
}

export function testKeys(name: string, count: number): TestKey[] {
    return Array.from({ length: count }, (_, index) => testKey(`${name}/${index}`));
}

export function testAddress(label: string, workchain = 0): Address {
    return new Address(workchain, sha256(`address/${label}`));
}

export function testSettings(name: string, threshold: number, keys: TestKey[]): VerifierSettings {
    const backends = keys.map(({ publicKey }, index) => ({ publicKey, ip: `203.0.113.${index + 1}` }));
    return { name, url: 'https://example.org', threshold, backends };
}
