import type { Address, Transaction } from '@ton/core';
import { bigIntToBytes } from '../../../wrappers/common/cells';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseBytes } from '../../input/bytes';
import { HttpError } from '../../web/http';
import { accountOf } from '../history';
import type { LocalNode } from '../node';
import { addressParam, integerParam, isGiven, type Method, type Params } from './params';
import { Refusal } from './refusals';
import { formatTransaction } from './transaction-format';

/** toncenter documents 100 but does not hold JSON-RPC calls to it, and `TonClient` asks for one more than it is told. */
const MAX_LIMIT = 1000;

/** Newest first, from `lt` and `hash` inclusive down to `to_lt` exclusive. */
export async function getTransactions(node: LocalNode, params: Params): Promise<object[]> {
    const limit = integerParam(params, 'limit', 10n);
    if (limit < 1 || limit > MAX_LIMIT) {
        throw new InvalidInputError('limit', `must be from 1 to ${MAX_LIMIT}`);
    }
    const toLt = integerParam(params, 'to_lt', 0n);
    const page = [];
    let transaction = await startOfPage(node, addressParam(params), params);
    while (transaction && transaction.lt > toLt && page.length < limit) {
        page.push(formatTransaction(transaction));
        transaction = node.history.find(bigIntToBytes(transaction.prevTransactionHash));
    }
    return page;
}

export const tryLocateResultTx = locator('receivers');
export const tryLocateSourceTx = locator('senders');

async function startOfPage(node: LocalNode, address: Address, params: Params): Promise<Transaction | undefined> {
    // Either of the two is ignored without the other.
    if (!isGiven(params.lt) || !isGiven(params.hash)) {
        return node.history.find(bigIntToBytes((await node.blockchain.getContract(address)).lastTransactionHash));
    }
    const lt = integerParam(params, 'lt');
    const transaction = node.history.find(parseBytes('hash', params.hash, 32));
    if (lt === 0n) {
        return undefined;
    }
    if (transaction?.lt === lt && accountOf(transaction).equals(address)) {
        return transaction;
    }
    if (node.history.has(address, lt)) {
        throw Refusal.wrongHash();
    }
    throw lt > node.history.lastLt ? Refusal.futureBlock(address, lt, node.history.seqno) : Refusal.notInBlock();
}

function locator(side: 'senders' | 'receivers'): Method {
    return ({ history }, params) => {
        const [source, destination] = [addressParam(params, 'source'), addressParam(params, 'destination')];
        const transaction = history.locate(side, source, destination, integerParam(params, 'created_lt'));
        if (!transaction) {
            throw new HttpError(503, 'not_found', 'Tx not found');
        }
        return formatTransaction(transaction);
    };
}
