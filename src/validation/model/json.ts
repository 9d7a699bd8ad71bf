import { Address } from '@ton/core';
import { formatAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import type { Network } from '../../input/network';

/** What the reader gives, as JSON: addresses as people write them, keys and hashes in hex, amounts in nanotons. */
export function plainJson(value: object, network: Network): object {
    return convert(value, network) as object;
}

function convert(value: unknown, network: Network, field?: string): unknown {
    if (typeof value === 'bigint') {
        return field === 'reward' || field === 'shortfall' ? String(value) : formatKey(value);
    }
    if (typeof value !== 'object' || value === null) {
        return value;
    }
    if (Address.isAddress(value)) {
        return formatAddress(value, network);
    }
    if (ArrayBuffer.isView(value)) {
        return toHex(value as Uint8Array);
    }
    return Array.isArray(value)
        ? value.map((item) => convert(item, network))
        : Object.fromEntries(Object.entries(value).map(([name, item]) => [name, convert(item, network, name)]));
}
