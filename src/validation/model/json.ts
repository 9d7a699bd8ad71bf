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
    if (Array.isArray(value)) {
        return value.map((item) => convert(item, network));
    }
    // A copy that is changed in place makes far less garbage than entries do, and every page of the API comes here.
    const copy: Record<string, unknown> = { ...value };
    for (const name in copy) {
        copy[name] = convert(copy[name], network, name);
    }
    return copy;
}
