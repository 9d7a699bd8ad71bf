import type { Address } from '@ton/core';
import type { ChainClient } from '../../../wrappers/common/prices';
import { ChainNode } from './chain-node';
import { describeClocks } from './clocks';

/** Which clock is off and by how much, if one is. */
export async function clockFault(client: ChainClient, account: Address): Promise<string | null> {
    return client instanceof ChainNode ? describeClocks(await client.account(account)) : null;
}
