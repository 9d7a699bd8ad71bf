import { Address } from '@ton/core';

/** One spelling for an address on any chain: hex has no case, and a TON address has many forms. */
export function comparableAddress(text: string): string {
    const address = text.trim();
    if (/^0x[0-9a-f]+$/i.test(address)) {
        return address.toLowerCase();
    }
    try {
        return Address.parse(address).toRawString();
    } catch {
        return address;
    }
}
