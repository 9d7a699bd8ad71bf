import { Address } from '@ton/core';
import { libraryCellHash } from '../../../wrappers/common/library-cell';
import { toHex } from '../../input/bytes';

const HEX = /^(?:0x([0-9a-f]+)|([0-9a-f]{40}|[0-9a-f]{64}))$/i;

/** One spelling for an address on any chain: hex has no case or leading zeros, and a TON address has many forms. */
export function comparableAddress(text: string): string {
    const address = visible(text);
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

const CHAIN_ALIASES = new Map([
    ['eip155:mainnet', 'eip155:1'],
    ['tvm:mainnet', 'tvm:-239'],
    ['tvm:testnet', 'tvm:-3'],
]);

/** One spelling for a chain, so that no listing escapes a failure by another. No two real chains differ only so. */
export function comparableChain(text: string): string {
    const chain = visible(text).toLowerCase().replace(/^ton:/, 'tvm:');
    const [, namespace, sign = '', number] = /^(eip155|tvm):(-?)(0x[0-9a-f]+|\d+)$/.exec(chain) ?? [];
    return number === undefined ? (CHAIN_ALIASES.get(chain) ?? chain) : `${namespace}:${sign}${BigInt(number)}`;
}

/** One text for an address on a chain. */
export function placeOf({ chain, address }: { chain: string; address: string }): string {
    return JSON.stringify([comparableChain(chain), comparableAddress(address)]);
}

export function isOnEvm(place: string): boolean {
    return place.startsWith('["eip155:');
}

/** The hashes that may stand for this code. On TON, a library cell's hash stands for that of the code that it holds. */
export function codeNamesOf({ chain, codeHash }: { chain: string; codeHash: Uint8Array }): string[] {
    const hash = Buffer.from(codeHash);
    return [hash, ...(comparableChain(chain).startsWith('tvm:') ? [libraryCellHash(hash)] : [])].map(toHex);
}

function visible(text: string): string {
    return text.replace(/\p{Default_Ignorable_Code_Point}/gu, '').trim();
}

/** A test for the contract at `address`, however it is spelled. Without a `chain`, on any chain. */
export function isAt(place: { chain?: string; address: string }): (other: Required<typeof place>) => boolean {
    const address = comparableAddress(place.address);
    const chain = place.chain === undefined ? undefined : comparableChain(place.chain);
    return (other) =>
        (chain === undefined || comparableChain(other.chain) === chain) && comparableAddress(other.address) === address;
}
