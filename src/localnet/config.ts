import { type Account, type AccountState, beginCell, Cell } from '@ton/core';
import { type Blockchain, createEmptyShardAccount, loadConfig, updateConfig } from '@ton/sandbox';
import { slimConfig } from '@ton/sandbox/dist/config/slimConfig';
import { InvalidInputError, MalformedCellError } from '../../wrappers/common/errors';
import { CONFIG_CONTRACT } from '../../wrappers/common/prices';
import { emulatorConfig } from '../chain/emulator/config';

/** Basechain prices: `scale` turns the emulator's for gas and forwarding into them; `bit` and `cell` are rent. */
export interface PriceRule {
    scale: (price: bigint) => bigint;
    bit: bigint;
    cell: bigint;
}

/** As of June 2026. */
export const MAINNET_PRICES: PriceRule = { scale: (price) => (price + 5n) / 6n, bit: 0n, cell: 135n };

/** The emulator's network configuration, with the given prices. The slim one lacks only what makes it slow. */
export function configWithPrices({ scale, bit, cell }: PriceRule): Cell {
    const { 18: storage, 21: gas, 25: forwarding } = loadConfig(slimConfig);
    const flat = gas.anon0 as { flat_gas_price: bigint; other: { gas_price: bigint } };
    Object.assign(flat, { flat_gas_price: scale(flat.flat_gas_price) });
    Object.assign(flat.other, { gas_price: scale(flat.other.gas_price) });
    const { lump_price, bit_price, _cell_price } = forwarding.anon0;
    Object.assign(forwarding.anon0, {
        lump_price: scale(lump_price),
        bit_price: scale(bit_price),
        _cell_price: scale(_cell_price),
    });
    for (const period of storage.anon0.values()) {
        Object.assign(period, { bit_price_ps: bit, _cell_price_ps: cell });
    }
    return updateConfig(Cell.fromBase64(slimConfig), storage, gas, forwarding);
}

/** Refuses a cell that the emulator could not take its prices from. */
export function checkConfig(config: Cell): Cell {
    try {
        emulatorConfig(config);
        return config;
    } catch (error) {
        throw error instanceof MalformedCellError
            ? new InvalidInputError('config', `is not a network's configuration (${error.message})`)
            : error;
    }
}

/** Clients read prices from the config contract, which the sandbox lacks. This one has the data and no code. */
export async function publishConfig(blockchain: Blockchain, config: Cell = blockchain.config): Promise<void> {
    // config:^Cell seqno:uint32 public_key:uint256 votes:(HashmapE 256 ConfigProposalStatus)
    const data = beginCell().storeRef(config).storeUint(0, 32).storeUint(0, 256).storeDict(null).endCell();
    const contract = await blockchain.getContract(CONFIG_CONTRACT);
    const { account, ...lastTransaction } = contract.account;
    const { storage, ...rest } = (account ?? createEmptyShardAccount(CONFIG_CONTRACT).account) as Account;
    const state: AccountState = { type: 'active', state: { code: Cell.EMPTY, data } };
    contract.account = { ...lastTransaction, account: { ...rest, storage: { ...storage, state } } };
}
