import { type Address, beginCell, CellType } from '@ton/core';
import type { ChainClient } from '../../../wrappers/common/prices';
import { codeAndData, notDeployed } from '../../../wrappers/common/provider';

/** The hash of an account's code. A library cell is verified by the code that it names. */
export async function codeHashAt(client: ChainClient, address: Address): Promise<Buffer> {
    const account = await client.provider(address).getState();
    const code = codeAndData(account)?.code;
    if (!code) {
        throw notDeployed(address, account.state.type);
    }
    return code.type === CellType.Library ? code.beginParse(true).skip(8).loadBuffer(32) : code.hash();
}

/** Whether `claimed` is the hash of this code, or of the library cell that names it. */
export function standsFor(claimed: Buffer, codeHash: Buffer): boolean {
    const library = beginCell().storeUint(CellType.Library, 8).storeBuffer(codeHash).endCell({ exotic: true });
    return claimed.equals(codeHash) || claimed.equals(library.hash());
}
