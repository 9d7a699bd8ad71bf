import type { Address, ContractProvider, Sender } from '@ton/core';
import { loadStdAddress, parseCell } from '../common/cells';
import { sendBounceable } from '../common/provider';
import type { SendOptions } from '../VerifierRegistry';
import { loadContents, ValidationAccount } from './account';
import { buildCloseBounty } from './messages';
import { loadTerms } from './profiles';
import type { BountyTerms } from './types';

export interface BountyState extends BountyTerms {
    funder: Address;
    /** 0 once every place is paid, or the bounty is closed. */
    placesLeft: number;
    /** The keys of the validators that it has paid. */
    paid: bigint[];
}

/**
 * The escrow of one bounty.
 *
 * @example await client.open(registry.bounty(deployment.address, index)).getBounty()
 */
export class ValidationBounty extends ValidationAccount {
    /** After the deadline, sends the rest to the funder. Anyone may; what fees leave of `value` comes back. */
    async sendClose(provider: ContractProvider, via: Sender, { value, queryId }: SendOptions): Promise<void> {
        await sendBounceable(provider, via, value, buildCloseBounty(queryId));
    }

    /** `null` if it is not open yet, or has been lost to rent. */
    async getBounty(provider: ContractProvider): Promise<BountyState | null> {
        const state = await this.read(provider, 'bounty', loadContents);
        // bounty_state#_ funder:MsgAddressInt places_left:uint8 paid:uint32 terms:^Change = BountyState;
        return (
            state &&
            parseCell('bounty', state, (slice) => {
                const funder = loadStdAddress(slice);
                const placesLeft = slice.loadUint(8);
                const paidBits = slice.loadUint(32);
                const terms = parseCell('bounty terms', slice.loadRef(), (fields) => loadTerms(fields.skip(8)));
                const paid = terms.eligible.filter((_, place) => (paidBits >>> place) & 1);
                return { ...terms, funder, placesLeft, paid };
            })
        );
    }
}
