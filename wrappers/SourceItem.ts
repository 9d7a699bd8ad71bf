import type { Address, Contract, ContractProvider } from '@ton/core';
import { loadStdAddress, parseCell } from './common/cells';
import { codeAndData } from './common/provider';
import { parseContent } from './sources/payload';

/** What an item holds. */
export interface SourceRecord {
    verifierId: bigint;
    codeHash: Buffer;
    registry: Address;
    /** Of the manifest. */
    url: string;
    /** The admin that the verifier had when it vouched. `null` in a live item, which does not remember. */
    admin: Address | null;
    /** The expiry of the message that filled it, as Unix time. Only a later one replaces it. `null` in a live item. */
    validUntil: number | null;
}

/**
 * What one verifier vouches for as the sources of one code hash, in our sources registry or in a live one.
 *
 * @example await client.open(new SourceItem(await registry.getItemAddress('acme', code.hash()))).getRecord()
 */
export class SourceItem implements Contract {
    constructor(readonly address: Address) {}

    /** `null` if nothing was published. It parses the storage, which takes one request whether or not the item exists. */
    async getRecord(provider: ContractProvider): Promise<SourceRecord | null> {
        const data = codeAndData(await provider.getState())?.data;
        if (!data?.refs.length) {
            return null;
        }
        // filled_item#_ place:EmptyItem content:^Content voucher:^Voucher = FilledItem;
        return parseCell('source item', data, (slice) => ({
            verifierId: slice.loadUintBig(256),
            codeHash: slice.loadBuffer(32),
            registry: loadStdAddress(slice),
            url: parseContent(slice.loadRef()),
            ...(slice.remainingRefs === 0
                ? { admin: null, validUntil: null }
                : parseCell('voucher', slice.loadRef(), (voucher) => ({
                      admin: loadStdAddress(voucher),
                      validUntil: voucher.loadUint(32),
                  }))),
        }));
    }
}
