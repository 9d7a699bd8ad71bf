import { Address } from '@ton/core';

const HEX = /^(?:0x([0-9a-f]+)|([0-9a-f]{40}|[0-9a-f]{64}))$/i;

/** One spelling for an address on any chain: hex has no case or leading zeros, and a TON address has many forms. */
export function comparableAddress(text: string): string {
    const address = text.trim();
    const [, prefixed, bare] = HEX.exec(address) ?? [];
    const digits = prefixed ?? bare;
    if (digits !== undefined) {
        return `0x${digits.toLowerCase().replace(/^0+/, '')}`;
    }
    try {
        return Address.parse(address).toRawString();
    } catch {
        return address;
    }
}

/** No two real chains differ in case alone, and a listing must not escape a look-up by its case. */
function comparableChain(text: string): string {
    return text.trim().toLowerCase();
}

/** A test for the contract at `address`, however it is spelled. Without a `chain`, on any chain. */
export function isAt(place: { chain?: string; address: string }): (other: Required<typeof place>) => boolean {
    const address = comparableAddress(place.address);
    const chain = place.chain === undefined ? undefined : comparableChain(place.chain);
    return (other) =>
        (chain === undefined || comparableChain(other.chain) === chain) && comparableAddress(other.address) === address;
}
