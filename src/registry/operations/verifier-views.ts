// Verifiers as plain values, for the commands and the pages.
import { Address } from '@ton/core';
import type { ChainClient } from '../../../wrappers/common/prices';
import type { Verifier } from '../../../wrappers/registry/records';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { formatAddress, formatWalletAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import type { Network } from '../../input/network';

export interface VerifierView {
    name: string;
    id: string;
    admin: string;
    url: string;
    threshold: number;
    backends: { publicKey: string; ip: string }[];
}

export function viewOf({ id, admin, name, url, threshold, backends }: Verifier, network: Network): VerifierView {
    const keys = backends.map(({ publicKey, ip }) => ({ publicKey: toHex(publicKey), ip }));
    return { name, id: formatKey(id), admin: formatAddress(admin, network), url, threshold, backends: keys };
}

/** By name. */
export async function readVerifierViews(
    client: ChainClient,
    registry: Address,
    network: Network,
): Promise<{ verifiers: VerifierView[]; malformed: { id: string; reason: string }[] }> {
    const found = await VerifierRegistry.createFromAddress(registry).getVerifiers(client.provider(registry));
    return {
        verifiers: found.verifiers.map((each) => viewOf(each, network)).sort((a, b) => a.name.localeCompare(b.name)),
        malformed: found.malformed.map(({ id, reason }) => ({ id: formatKey(id), reason })),
    };
}

/** JSON gives every address in its bounceable form, and text gives a wallet's in the form that wallet apps show. */
export function asWallet(address: string, network: Network): string {
    return formatWalletAddress(Address.parse(address), network);
}
