import type { Address, Cell } from '@ton/core';
import { forwardingFee, gasFee, getNetworkConfig, parsePrices, pricesAt, sizeOf } from '../../wrappers/prices';
import type { NodeClient } from './connection';

/** Nanotons, at the chain's prices of the moment, for `gas` at `account` and for its sending `messages` on or back. */
export async function allowance(client: NodeClient, account: Address, gas: number, messages: Cell[]): Promise<bigint> {
    const network = parsePrices(await getNetworkConfig(client), Math.floor(Date.now() / 1000));
    const prices = pricesAt(network, account);
    return messages.reduce((sum, body) => sum + forwardingFee(prices, sizeOf([body])), gasFee(prices, gas));
}
