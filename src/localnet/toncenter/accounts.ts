import { getMethodId, type TupleItem } from '@ton/core';
import { GetMethodError, type SmartContract } from '@ton/sandbox';
import { bigIntToBytes, toBase64 } from '../../../wrappers/common/cells';
import { readWallet } from '../../chain/wallet/kinds';
import type { LocalNode } from '../node';
import { blockId, MASTERCHAIN } from './blocks';
import { addressParam, checkLatestBlock, integerParam, type Params } from './params';
import { formatStack, parseStack } from './stack';
import { formatCurrencies, transactionId } from './transaction-format';

const NO_CODE_EXIT_CODE = -13;
const NO_SUCH_METHOD_EXIT_CODE = 11;
/** tonlib's limit, a tenth of the sandbox's. */
const GETTER_GAS_LIMIT = 1_000_000n;

export async function getAddressInformation(node: LocalNode, params: Params): Promise<Record<string, unknown>> {
    const contract = await contractOf(node, params);
    const { account, accountState: state, balance } = contract;
    const { code, data } = state?.type === 'active' ? state.state : {};
    return {
        '@type': 'raw.fullAccountState',
        balance: exists(contract) ? String(balance) : 0,
        extra_currencies: formatCurrencies(account.account?.storage.balance),
        code: code ? toBase64(code) : '',
        data: data ? toBase64(data) : '',
        last_transaction_id: transactionId(account.lastTransactionLt, bigIntToBytes(account.lastTransactionHash)),
        block_id: blockId(MASTERCHAIN, node.history.seqno),
        frozen_hash: state?.type === 'frozen' ? bigIntToBytes(state.stateHash).toString('base64') : '',
        sync_utime: node.now,
        state: code ? 'active' : state?.type === 'frozen' ? 'frozen' : 'uninitialized',
    };
}

export async function getAddressBalance(node: LocalNode, params: Params): Promise<unknown> {
    return (await getAddressInformation(node, params)).balance;
}

export async function getAddressState(node: LocalNode, params: Params): Promise<unknown> {
    return (await getAddressInformation(node, params)).state;
}

/** The reply of toncenter's C++ implementation. The fields that an account does not have are left out. */
export async function getWalletInformation(node: LocalNode, params: Params): Promise<object> {
    const { balance, state, last_transaction_id } = await getAddressInformation(node, params);
    const { accountState } = await contractOf(node, params);
    const { code, data } = accountState?.type === 'active' ? accountState.state : {};
    const wallet = code && data ? readWallet(code, data) : null;
    return {
        '@type': 'ext.accounts.walletInformation',
        wallet: wallet !== null,
        balance: String(balance),
        account_state: state,
        last_transaction_id,
        wallet_type: wallet?.type,
        seqno: wallet?.seqno,
        wallet_id: wallet?.walletId,
        is_signature_allowed: wallet?.isSignatureAllowed,
    };
}

/** A getter that fails is no error of the API: the reply has its exit code. */
export async function runGetMethod(node: LocalNode, params: Params): Promise<object> {
    const contract = await contractOf(node, params);
    const id = typeof params.method === 'string' ? getMethodId(params.method) : Number(integerParam(params, 'method'));
    const { exitCode, gasUsed, stack } = await runGetter(contract, id, parseStack(params.stack));
    return {
        '@type': 'smc.runResult',
        gas_used: Number(gasUsed),
        stack: formatStack(stack),
        exit_code: exitCode,
        block_id: blockId(MASTERCHAIN, node.history.seqno),
        last_transaction_id: transactionId(contract.lastTransactionLt, bigIntToBytes(contract.lastTransactionHash)),
    };
}

async function runGetter(contract: SmartContract, id: number, args: TupleItem[]) {
    if (contract.accountState?.type !== 'active' || !contract.accountState.state.code) {
        // The stack comes back untouched, so a client that ignores the exit code takes the method's id for a result.
        const stack: TupleItem[] = [...args, { type: 'int', value: BigInt(id) }];
        return { exitCode: NO_CODE_EXIT_CODE, gasUsed: 0n, stack };
    }
    try {
        return await contract.get(id, args, { gasLimit: GETTER_GAS_LIMIT });
    } catch (error) {
        if (error instanceof GetMethodError) {
            return { exitCode: error.exitCode, gasUsed: error.gasUsed, stack: stackAfterFailure(error.exitCode, id) };
        }
        throw error;
    }
}

/** An exception leaves its argument, which the sandbox does not give. It is 0, or the id of a method that is missing. */
export function stackAfterFailure(exitCode: number, id: number): TupleItem[] {
    return [{ type: 'int', value: exitCode === NO_SUCH_METHOD_EXIT_CODE ? BigInt(id) : 0n }];
}

/** The sandbox shows an address that it has only been asked about as uninitialised and empty. */
export function exists({ balance, accountState }: SmartContract): boolean {
    return balance > 0n || (accountState !== undefined && accountState.type !== 'uninit');
}

function contractOf(node: LocalNode, params: Params): Promise<SmartContract> {
    checkLatestBlock(node, params);
    return node.blockchain.getContract(addressParam(params));
}
