import { type Address, Cell, type Contract, type ContractProvider, type Sender, SendMode, type Slice } from '@ton/core';
import { parseCell } from '../common/cells';
import { checkCoins } from '../common/checks';

/** What a record, an entry and a bounty have in common. */
export abstract class ValidationAccount implements Contract {
    constructor(readonly address: Address) {}

    /** Gives `value` to the account's rent. It comes back if the account is not active. */
    async sendTopUp(provider: ContractProvider, via: Sender, value: bigint): Promise<void> {
        // Rent is charged before a bounceable message is credited, so one would freeze an account that is deep in debt.
        const bounce = (await provider.getState()).state.type !== 'active';
        await provider.internal(via, {
            value: checkCoins('value', value),
            bounce,
            sendMode: SendMode.PAY_GAS_SEPARATELY,
        });
    }

    /**
     * Parses the storage, which takes one request and, unlike a getter, no gas on the node.
     * `null` if the account was never deployed or has been lost to rent.
     */
    protected async read<T>(
        provider: ContractProvider,
        what: string,
        load: (slice: Slice, balance: bigint) => T,
    ): Promise<T | null> {
        const { state, balance } = await provider.getState();
        if (state.type !== 'active' || !state.data) {
            return null;
        }
        return parseCell(what, Cell.fromBoc(state.data)[0] as Cell, (slice) => load(slice, balance));
    }
}

/** The storage of an entry or a bounty: its place, then `contents:(Maybe ^Cell)`. */
export function loadContents(slice: Slice): Cell | null {
    return slice.skip(267 + 32).loadMaybeRef();
}
