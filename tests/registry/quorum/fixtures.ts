import { beginCell } from '@ton/core';
import { createRequest, keySigner, type NewRequest } from '../../../src';
import { testAddress, testKeys, testSettings } from '../../support/keys';

export const REGISTRY = testAddress('registry');
export const keys = testKeys('acme', 5);
export const verifier = testSettings('acme', 3, keys);
export const signers = keys.map(({ seed }) => keySigner(seed, 'testnet'));

export function newRequest(fields: Partial<NewRequest> = {}) {
    return createRequest({
        network: 'testnet',
        registry: REGISTRY,
        verifier: 'acme',
        sender: testAddress('sender'),
        target: testAddress('target'),
        payload: beginCell().storeUint(42, 32).endCell(),
        ...fields,
    });
}
