import { Address } from '@ton/core';
import { checkAddress } from '../../wrappers/common/checks';
import { InvalidInputError } from '../../wrappers/common/errors';
import type { Network } from './network';

/** Reads an address that is raw or friendly, bounceable or not, in base64 or URL-safe base64. */
export function parseAddress(field: string, value: unknown, network: Network): Address {
    const text = typeof value === 'string' ? value.trim() : '';
    if (/^-?\d{1,3}:[0-9a-f]{64}$/i.test(text)) {
        return checkAddress(field, Address.parseRaw(text));
    }
    if (!/^[\w+/-]{48}$/.test(text)) {
        throw new InvalidInputError(field, 'must be a TON address: 48 characters such as EQ…, or 0: and 64 hex digits');
    }
    let friendly;
    try {
        friendly = Address.parseFriendly(text);
    } catch {
        throw new InvalidInputError(field, 'fails its checksum; look for a typing mistake');
    }
    if (friendly.isTestOnly && network === 'mainnet') {
        throw new InvalidInputError(field, 'is a test-only address, and the network is mainnet');
    }
    return checkAddress(field, friendly.address);
}

/** Always bounceable, so that a wallet which is given it gets refused coins back. */
export function formatAddress(address: Address, network: Network): string {
    return address.toString({ testOnly: network !== 'mainnet' });
}

/** Not bounceable, so that coins sent to a wallet before its first message stay there. */
export function formatWalletAddress(address: Address, network: Network): string {
    return address.toString({ bounceable: false, testOnly: network !== 'mainnet' });
}
