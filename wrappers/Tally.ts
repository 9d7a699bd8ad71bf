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
import { checkAddress, checkCell, checkUint } from './common/checks';
import { runGetter, sendBounceable } from './common/provider';
import { tallyCode } from './compiled/Tally';
import { emptyReplayGuard } from './registry/receiver';
import { verifierId } from './registry/settings';

export interface TallyConfig {
    registry: Address;
    /** The name or id of the one verifier that it listens to. */
    verifier: string | bigint;
    /** That verifier's admin. */
    admin: Address;
    /** How many messages its replay guard holds. 1,000 if left out. */
    capacity?: number;
}

/**
 * The example receiver: it adds up the amounts that one verifier vouches for, each of them once.
 *
 * @example const tally = chain.openContract(Tally.createFromConfig({ registry, verifier: 'acme', admin }));
 */
export class Tally implements Contract {
    private constructor(
        readonly address: Address,
        readonly init?: StateInit,
    ) {}

    /** One that is already deployed. */
    static createFromAddress(address: Address): Tally {
        return new Tally(checkAddress('address', address));
    }

    /** A new one in the basechain, with a total of 0. Give `code` to use another build of it. */
    static createFromConfig(config: TallyConfig, code: Cell = tallyCode()): Tally {
        // tally_storage#_ total:uint64 guard:^ReplayGuard
        //     registry:MsgAddressInt verifier_id:uint256 admin:MsgAddressInt capacity:uint16 = TallyStorage;
        const data = beginCell()
            .storeUint(0, 64)
            .storeRef(emptyReplayGuard())
            .storeAddress(checkAddress('registry', config.registry))
            .storeUint(verifierId(config.verifier), 256)
            .storeAddress(checkAddress('admin', config.admin))
            .storeUint(checkUint('capacity', config.capacity ?? 1000, 16), 16)
            .endCell();
        const init = { code: checkCell('code', code), data };
        return new Tally(contractAddress(0, init), init);
    }

    /** The payload that adds `amount`. */
    static payload(amount: number): Cell {
        return beginCell()
            .storeUint(checkUint('amount', amount, 32), 32)
            .endCell();
    }

    /** Deploys it. What gas leaves of `value` pays its rent. */
    async sendDeploy(provider: ContractProvider, via: Sender, value: bigint): Promise<void> {
        await sendBounceable(provider, via, value, Cell.EMPTY);
    }

    /** The sum of all the amounts that it has accepted. */
    async getTotal(provider: ContractProvider): Promise<bigint> {
        return (await runGetter(provider, this.address, 'get_total')).readBigNumber();
    }
}
