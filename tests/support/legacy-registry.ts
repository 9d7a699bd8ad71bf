import { Address, beginCell, Builder, Cell, contractAddress, Dictionary } from '@ton/core';
import { Blockchain } from '@ton/sandbox';
import { verifierId } from '../../src';
import { send } from './chain';
import { contractCode } from './code';
import { testAddress } from './keys';

export interface LegacyRecord {
    name: string;
    admin: Address;
    /** A VerifierSettings cell, well formed or not. */
    settings: Cell;
}

/** Deploys the stand-in for the live TEP-91 contract, with these records in its storage. */
export async function deployLegacyRegistry(chain: Blockchain, records: LegacyRecord[], { nulls = false } = {}) {
    const verifiers = Dictionary.empty(Dictionary.Keys.BigUint(256), {
        serialize: ({ admin, settings }: LegacyRecord, builder: Builder) =>
            builder.storeAddress(admin).storeSlice(settings.beginParse()),
        parse: undefined,
    });
    records.forEach((record) => verifiers.set(verifierId(record.name), record));
    const data = beginCell().storeDict(verifiers).storeUint(records.length, 8);
    const init = { code: contractCode('LegacyRegistry'), data: (nulls ? data.storeBit(true) : data).endCell() };
    const address = contractAddress(0, init);
    await send(chain, { from: testAddress('deployer'), to: address, init });
    return address;
}
