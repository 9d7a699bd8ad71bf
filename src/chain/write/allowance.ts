import type { Address, Cell } from '@ton/core';
import {
    forwardingFee,
    gasFee,
    getNetworkConfig,
    parsePrices,
    pricesAt,
    sizeOf,
} from '../../../wrappers/common/prices';
import { unixTime } from '../../../wrappers/common/time';
import type { WriteContext } from './write';

/** It takes no more of a payer than its address. */
export type PricingContext = Omit<WriteContext, 'payer'> & { payer: { address: Address } };

export interface Work {
    /** The contract that does it. */
    at: Address;
    gas?: number;
    /** The bodies of the messages that it sends. */
    sends?: Cell[];
    /** Who else than the payer gets one of them. */
    to?: Address;
}

/** Nanotons for some work, at the chain's prices of the moment. A message to the masterchain has that chain's price. */
export async function allowance({ client, payer, note }: PricingContext, work: Work): Promise<bigint> {
    const { at, gas, sends = [], to = at } = work;
    const prices = parsePrices(await getNetworkConfig(client), unixTime());
    prices.warnings.forEach((warning) => note(`Warning: ${warning}`));
    const forwarding = pricesAt(prices, at, to, payer.address);
    const forGas = gas === undefined ? 0n : gasFee(pricesAt(prices, at), gas);
    return sends.reduce((sum, body) => sum + forwardingFee(forwarding, sizeOf([body])), forGas);
}
