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

const FROM_TONLIB: unknown[] = ['raw.fullAccountState', 'smc.runResult', 'smc.libraryResult', 'ok'];
const TONLIB_TIMEOUT_SECONDS = 10;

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
            return unknownMethod(id);
        }
        return successReply(await node.inTurn(() => method(node, Object(params) as Params)), id);
    } catch (error) {
        return failureReply(error);
    }
}

/** What tonlib answers carries the id of the request to it: a deadline, a worker and a random number. */
export function successReply(answer: unknown, id: unknown): Reply {
    const extra = `${Date.now() / 1000 + TONLIB_TIMEOUT_SECONDS}:0:${Math.random()}`;
    const result = FROM_TONLIB.includes((Object(answer) as Params)['@type'])
        ? { ...(answer as object), '@extra': extra }
        : answer;
    return { status: 200, body: { ok: true, result, jsonrpc: '2.0', id } };
}

/** Unlike the other errors, it has the call's id and no code. */
export function unknownMethod(id: unknown): Reply {
    return { status: 422, body: { ok: false, error: 'Unknown method', jsonrpc: '2.0', id } };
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
