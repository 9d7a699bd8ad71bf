import {
    type Address,
    beginCell,
    Cell,
    type Contract,
    contractAddress,
    type ContractProvider,
    type Sender,
    type StateInit,
} from '@ton/core';
import { checkAddress, checkUint } from './common/checks';
import { runGetter, sendBounceable } from './common/provider';
import { priceCode } from './compiled/Price';
import { verifierId } from './registry/settings';
import type { TallyConfig } from './Tally';

const NEW_PRICE = 0x70726963;

/**
 * The example receiver for a feed: it keeps the newest price that one verifier vouches for.
 *
 * @example const price = chain.openContract(Price.createFromConfig({ registry, verifier: 'acme', admin }));
 */
export class Price implements Contract {
    private constructor(
        readonly address: Address,
        readonly init?: StateInit,
    ) {}

    /** One that is already deployed. */
    static createFromAddress(address: Address): Price {
        return new Price(checkAddress('address', address));
    }

    /** A new one in the basechain, with no price. */
    static createFromConfig(config: Omit<TallyConfig, 'capacity'>): Price {
        const data = beginCell()
            .storeUint(0, 128)
            .storeUint(0, 32)
            .storeAddress(checkAddress('registry', config.registry))
            .storeUint(verifierId(config.verifier), 256)
            .storeAddress(checkAddress('admin', config.admin))
            .endCell();
        const init = { code: priceCode(), data };
        return new Price(contractAddress(0, init), init);
    }

    /** The payload that sets the price, as it was at a Unix time. */
    static payload({ value, time }: { value: bigint; time: number }): Cell {
        return beginCell()
            .storeUint(NEW_PRICE, 32)
            .storeUint(checkUint('value', value, 128), 128)
            .storeUint(checkUint('time', time, 32), 32)
            .endCell();
    }

    /** Deploys it. What gas leaves of `value` pays its rent. */
    async sendDeploy(provider: ContractProvider, via: Sender, value: bigint): Promise<void> {
        await sendBounceable(provider, via, value, Cell.EMPTY);
    }

    /** `null` until it has been sent one. */
    async getPrice(provider: ContractProvider): Promise<{ value: bigint; time: number } | null> {
        const stack = await runGetter(provider, this.address, 'get_price');
        const [value, time] = [stack.readBigNumber(), stack.readNumber()];
        return time === 0 ? null : { value, time };
    }
}
