// toncenter's API v2, in its two implementations. Held against toncenter/ton-http-api, pyTON/: manager.py, main.py and
// cache.py; and toncenter/ton-http-api-cpp: core/tonlib_worker_send.cpp and handlers/TonlibRequestHandler.h.
// The rate limit is in neither: its reply is as clients of toncenter.com quote it.
import { Cell } from '@ton/core';
import { LocalNode } from '../../../src/localnet/node';
import { liteServerError } from '../../../src/localnet/toncenter/errors';
import { addressParam, integerParam, isGiven, Params } from '../../../src/localnet/toncenter/params';
import { answerCall, failureReply, Reply } from '../../../src/localnet/toncenter/rpc';
import { HttpError } from '../../../src/web/http';
import { CONFIG_CONTRACT } from '../../../wrappers/common/prices';
import { Ledger } from './ledger';
import { LiteServerError } from './liteserver-error';
import { Pool } from './pool';
import { cppHistory, pythonHistory } from './toncenter-history';

const IMPLEMENTATIONS = {
    python: {
        history: pythonHistory,
        sendsTo: 4,
        cacheSeconds: { account: 5, runGetMethod: 5, estimateFee: 5, getTransactions: 15, getMasterchainInfo: 1 },
    },
    cpp: { history: cppHistory, sendsTo: 1, cacheSeconds: { runGetMethod: 1 } },
};
export type Implementation = keyof typeof IMPLEMENTATIONS;

/** These are cut from one cached state. */
const ACCOUNT_METHODS = ['getAddressInformation', 'getAddressBalance', 'getAddressState', 'getWalletInformation'];
/** The local network answers these from a single block. */
const STATE_METHODS = [
    ...ACCOUNT_METHODS,
    ...['runGetMethod', 'estimateFee', 'getMasterchainInfo', 'getConfigParam', 'getConfigAll', 'getLibraries'],
];
const RATE_LIMITED = { status: 429, body: { ok: false, result: 'Ratelimit exceed', code: 429 } };

export function createToncenter(pool: Pool, implementation: Implementation, { requestsPerSecond, archive }) {
    const { history, sendsTo, cacheSeconds } = IMPLEMENTATIONS[implementation];
    const archives = archive ? [pool.archive] : [];
    const anyServers = () => pool.rotate([...pool.servers, ...archives]);
    const cache = new Map<string, { until: number; value }>();
    const calls: { method: string; params: Params; status: number }[] = [];
    let servedAt: number[] = [];

    function isWithinRate() {
        servedAt = servedAt.filter((time) => time > pool.clock() - 1000);
        return servedAt.length < requestsPerSecond && servedAt.push(pool.clock()) > 0;
    }

    /** A failure is not kept. */
    function cached<T>(kind: string, request: unknown, compute: () => T): T {
        const key = JSON.stringify([kind, request]);
        if (!(cache.get(key)?.until > pool.clock())) {
            cache.set(key, { value: compute(), until: pool.clock() + (cacheSeconds[kind] ?? 0) * 1000 });
        }
        return cache.get(key).value;
    }

    /** To remember which block answered is to remember the answer. */
    function answeringBlock(method: string, params: Params) {
        if (isGiven(params.seqno)) {
            return anyServers()[0].requireBlock(Number(integerParam(params, 'seqno')));
        }
        const newest = () => anyServers()[0].seqno;
        return ACCOUNT_METHODS.includes(method)
            ? cached('account', addressParam(params).toRawString(), newest)
            : cached(method, params, newest);
    }

    /** The first liteserver to reply speaks for all, so a message can be refused and still go out. */
    async function send(boc: Buffer) {
        const replies = [];
        for (const server of anyServers().slice(0, sendsTo)) {
            replies.push(await server.admit(boc).catch((error) => error));
        }
        const admitted = replies.find((reply) => !(reply instanceof Error));
        if (admitted) {
            pool.relay(admitted);
        }
        if (replies[0] instanceof Error) {
            throw replies[0];
        }
    }

    async function resultOf(method: string, params: Params) {
        if (method === 'getTransactions') {
            return cached(method, params, () => history(pool, archives, params));
        }
        if (method === 'sendBoc' || method === 'sendBocReturnHash') {
            const boc = Buffer.from(String(params.boc), 'base64');
            await send(boc);
            const hash = Cell.fromBoc(boc)[0].hash().toString('base64');
            return method === 'sendBoc' ? { '@type': 'ok' } : { '@type': 'raw.extMessageInfo', hash };
        }
        throw new HttpError(422, 'unknown_method', 'Unknown method');
    }

    async function serve({ id, method, params }): Promise<Reply> {
        try {
            return STATE_METHODS.includes(method)
                ? await answerCall(nodeAt(pool, answeringBlock(method, params)), JSON.stringify({ id, method, params }))
                : { status: 200, body: { ok: true, result: await resultOf(method, params), jsonrpc: '2.0', id } };
        } catch (error) {
            return failureReply(error instanceof LiteServerError ? liteServerError(error.message, error.kind) : error);
        }
    }

    async function answer(body: string): Promise<Reply> {
        const { id, method, params = {} } = JSON.parse(body);
        const reply = isWithinRate() ? await pool.inTurn(() => serve({ id, method, params })) : RATE_LIMITED;
        calls.push({ method, params, status: reply.status });
        return reply;
    }

    return { answer, calls };
}

/** A local node that takes one block for the latest. */
function nodeAt({ ledger }: Pool, seqno: number) {
    const node = new LocalNode(ledger.chainAt(seqno));
    Object.defineProperty(node.history, 'seqno', { value: seqno });
    // What was published can differ from what the emulator runs on.
    Object.defineProperty(node, 'config', { get: () => publishedConfig(ledger, seqno) ?? ledger.chain.config });
    return node;
}

function publishedConfig(ledger: Ledger, seqno: number) {
    const state = ledger.accountAt(seqno, CONFIG_CONTRACT)?.account.storage.state;
    return state?.type === 'active' ? state.state.data.refs[0] : undefined;
}
