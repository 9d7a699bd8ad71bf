import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseJson } from '../../input/json';
import { HttpError } from '../../web/http';
import { FAUCET_METHOD, grant } from '../faucet';
import type { LocalNode } from '../node';
import {
    getAddressBalance,
    getAddressInformation,
    getAddressState,
    getWalletInformation,
    runGetMethod,
} from './accounts';
import { getBlockTransactions, getMasterchainInfo, shards } from './blocks';
import { getConfigAll, getConfigParam, getLibraries } from './config';
import { addressParam, integerParam, type Method, type Params } from './params';
import { estimateFee, sendBoc, sendBocReturnHash } from './sending';
import { getTransactions, tryLocateResultTx, tryLocateSourceTx } from './transactions';

export interface Reply {
    status: number;
    body: unknown;
}

const METHODS = new Map<unknown, Method>(
    Object.entries({
        getAddressInformation,
        getAddressBalance,
        getAddressState,
        getWalletInformation,
        runGetMethod,
        getConfigParam,
        getConfigAll,
        getLibraries,
        sendBoc,
        sendBocReturnHash,
        estimateFee,
        getTransactions,
        tryLocateTx: tryLocateResultTx,
        tryLocateResultTx,
        tryLocateSourceTx,
        getMasterchainInfo,
        shards,
        getBlockTransactions,
        [FAUCET_METHOD]: faucet,
    }),
);

/** Answers one JSON-RPC call as toncenter's API v2 does. */
export async function answerCall(node: LocalNode, requestBody: string | Uint8Array): Promise<Reply> {
    try {
        const { id, method: name, params } = Object(parseJson('body', requestBody)) as Params;
        const method = METHODS.get(name);
        if (!method) {
            throw new HttpError(422, 'unknown_method', 'Unknown method');
        }
        const result = await node.inTurn(() => method(node, Object(params) as Params));
        return { status: 200, body: { ok: true, result, jsonrpc: '2.0', id } };
    } catch (error) {
        return failureReply(error);
    }
}

export function failureReply(error: unknown): Reply {
    const { message } = error as Error;
    if (error instanceof InvalidInputError) {
        return { status: 422, body: { ok: false, error: `Validation error: ${message}`, code: 422 } };
    }
    const status = error instanceof HttpError ? error.status : 503;
    return { status, body: { ok: false, error: message, code: status } };
}

async function faucet(node: LocalNode, params: Params) {
    return { balance: String(await grant(node, addressParam(params), integerParam(params, 'amount'))) };
}
