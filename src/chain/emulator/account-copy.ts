// A node's account as the emulator takes it. Toncenter does not tell what an account owes, so that is worked out.
import {
    type AccountState,
    type Address,
    Cell,
    type ContractState,
    type ShardAccount,
    type StorageInfo,
} from '@ton/core';
import { bytesToBigInt } from '../../../wrappers/common/cells';
import { accountSize, getNetworkConfig, parsePrices, pricesAt, rentFee } from '../../../wrappers/common/prices';
import { codeAndData } from '../../../wrappers/common/provider';
import type { ChainNode } from '../node/chain-node';
import { unlessMissing } from '../node/errors';
import { History } from '../node/history';
import { PATIENT_UNLESS_DROPPED } from '../node/retry';
import { debtAfter } from '../outcome/debts';

/** November 2019. No account has gone without paying rent for longer. */
const FIRST_BLOCK_TIME = 1_573_822_385;
/** The emulator charges nothing for an account that has never paid. */
const NO_RENT: StorageInfo = { used: { cells: 0n, bits: 0n }, lastPaid: 0, duePayment: null, storageExtra: null };

export interface Copying {
    node: ChainNode;
    now: number;
    /** Told of an account that may owe rent, when the node cannot show how much. */
    onUnknownDebt: (address: Address) => void;
}

export async function copyOf(address: Address, account: ContractState, copying: Copying): Promise<ShardAccount> {
    const { balance, last } = account;
    const storage = { lastTransLt: last ? last.lt + 1n : 0n, balance: { coins: balance }, state: stateOf(account) };
    return {
        lastTransactionLt: last?.lt ?? 0n,
        lastTransactionHash: last ? bytesToBigInt(last.hash) : 0n,
        account: { addr: address, storage, storageStats: await rentOf(address, account, copying) },
    };
}

/** It takes a request, so it is left out for an account that could pay for all the time that there has been. */
async function rentOf(
    address: Address,
    account: ContractState,
    { node, now, onUnknownDebt }: Copying,
): Promise<StorageInfo> {
    // An account that has lost its code for its debt still owes it.
    const { code, data } = codeAndData(account) ?? { code: Cell.EMPTY, data: Cell.EMPTY };
    const size = accountSize(code, data);
    const prices = pricesAt(parsePrices(await getNetworkConfig(node), now), address);
    if (!account.last || account.balance >= rentFee(prices, size, now - FIRST_BLOCK_TIME)) {
        return NO_RENT;
    }
    const last = await new History(node).one(address, account.last, PATIENT_UNLESS_DROPPED).catch(unlessMissing);
    if (!last) {
        onUnknownDebt(address);
        return NO_RENT;
    }
    const used = { cells: BigInt(size.cells), bits: BigInt(size.bits) };
    return { used, lastPaid: Math.min(last.now, now), duePayment: debtAfter(last) || null, storageExtra: null };
}

function stateOf(account: ContractState): AccountState {
    const { state } = account;
    switch (state.type) {
        case 'active':
            return { type: 'active', state: codeAndData(account) ?? {} };
        case 'frozen':
            return { type: 'frozen', stateHash: BigInt(`0x0${state.stateHash.toString('hex')}`) };
        case 'uninit':
            return state;
    }
}
