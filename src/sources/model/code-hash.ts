import type { Address, Cell } from '@ton/core';
import { libraryCellHash, runningCodeHash } from '../../../wrappers/common/library-cell';
import type { ChainClient } from '../../../wrappers/common/prices';
import { codeAndData, notDeployed } from '../../../wrappers/common/provider';

export async function codeAt(client: ChainClient, address: Address): Promise<Cell> {
    const account = await client.provider(address).getState();
    const code = codeAndData(account)?.code;
    if (!code) {
        throw notDeployed(address, account.state.type);
    }
    return code;
}

/** The hash of an account's code. A library cell is verified by the code that it names. */
export async function codeHashAt(client: ChainClient, address: Address): Promise<Buffer> {
    return runningCodeHash(await codeAt(client, address));
}

/** Whether `claimed` is the hash of this code, or of the library cell that names it. */
export function standsFor(claimed: Buffer, codeHash: Buffer): boolean {
    return claimed.equals(codeHash) || claimed.equals(libraryCellHash(codeHash));
}
