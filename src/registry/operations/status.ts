import { type Address, Cell } from '@ton/core';
import {
    accountSize,
    type ChainClient,
    getNetworkConfig,
    parsePrices,
    pricesAt,
    rentFee,
} from '../../../wrappers/common/prices';
import { codeAndData } from '../../../wrappers/common/provider';
import { verifierRegistryCode } from '../../../wrappers/compiled/VerifierRegistry';
import { type RegistryInfo, VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { ChainNode } from '../../chain/node/chain-node';
import { lastTransaction } from '../../chain/node/history';

/** Whether a registry is safe to stake in: it takes both. */
export interface Provenance {
    codeHash: string;
    releasedCode: boolean;
    /** Whether its address is that of this release's empty registry, so that it began with no records. */
    releasedAddress: boolean;
}

/** In nanotons. */
export interface Funds {
    stake: bigint;
    /** All the verifiers' stakes. */
    staked: bigint;
    /** The rent since the last transaction. `null`, and counted as 0, if the node cannot give that transaction. */
    rentDue: bigint | null;
    /** The balance above the stakes and that rent. */
    reserve: bigint;
    /** What the balance lacks of the stakes and that rent. */
    shortfall: bigint;
    rentPerYear: bigint;
    /** At today's size and prices. `null` where storage is free. */
    yearsLeft: number | null;
}

export interface RegistryStatus extends Provenance {
    balance: bigint;
    verifiers: number;
    /** `null` from the live TEP-91 contract, which does not tell its stake. */
    funds: Funds | null;
}

const YEAR_SECONDS = 365 * 24 * 3600;

export async function readProvenance(client: ChainClient, address: Address): Promise<Provenance> {
    return (await readRegistry(client, address)).provenance;
}

export async function readStatus(client: ChainClient, address: Address): Promise<RegistryStatus> {
    const { provenance, verifiers, info, account, code, data } = await readRegistry(client, address);
    const status = { ...provenance, balance: account.balance, verifiers };
    if (!info) {
        return { ...status, funds: null };
    }
    const prices = pricesAt(parsePrices(await getNetworkConfig(client), info.now), address);
    const size = accountSize(code, data);
    // Rent is collected by the next transaction, so a quiet registry owes more than its getter shows.
    const last = client instanceof ChainNode ? await lastTransaction(client, address, account) : null;
    const rentDue = last && rentFee(prices, size, Math.max(0, info.now - last.now));
    return { ...status, funds: fundsOf(info, rentDue, rentFee(prices, size, YEAR_SECONDS)) };
}

async function readRegistry(client: ChainClient, address: Address) {
    const registry = VerifierRegistry.createFromAddress(address);
    const provider = client.provider(address);
    const info = await registry.getInfo(provider);
    // This also refuses a contract that is no registry at all.
    const verifiers = info?.count ?? (await registry.getVerifiersNum(provider));
    const account = await provider.getState();
    const { code, data } = codeAndData(account) ?? { code: Cell.EMPTY, data: Cell.EMPTY };
    const provenance = {
        codeHash: code.hash().toString('hex'),
        releasedCode: code.equals(verifierRegistryCode()),
        releasedAddress: info !== null && hasReleasedAddress(address, info),
    };
    return { provenance, verifiers, info, account, code, data };
}

/** Why a stake is not safe in a registry, or `null` if it is this release's. */
export function doubtAbout({ releasedCode, releasedAddress, codeHash }: Provenance): string | null {
    if (!releasedCode) {
        return `The registry runs code that is not this release's (hash ${codeHash})`;
    }
    return releasedAddress
        ? null
        : "The registry has this release's code, but its address shows that it did not start empty. It may hold records whose admins can withdraw your stake";
}

function hasReleasedAddress(address: Address, { stake, salt }: RegistryInfo): boolean {
    try {
        return VerifierRegistry.createFromConfig({ stake, salt }).address.equals(address);
    } catch {
        // Other code can report a stake or a salt that no registry could have.
        return false;
    }
}

function fundsOf(info: RegistryInfo, rentDue: bigint | null, rentPerYear: bigint): Funds {
    const { stake, count } = info;
    const surplus = info.reserve - (rentDue ?? 0n);
    const reserve = surplus > 0n ? surplus : 0n;
    const yearsLeft = rentPerYear > 0n ? Number((reserve * 10n) / rentPerYear) / 10 : null;
    return {
        stake,
        staked: stake * BigInt(count),
        reserve,
        shortfall: reserve - surplus,
        rentDue,
        rentPerYear,
        yearsLeft,
    };
}
