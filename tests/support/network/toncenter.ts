// toncenter's API v2, in its two implementations. Held against toncenter/ton-http-api, pyTON/: manager.py, main.py and
// cache.py; and toncenter/ton-http-api-cpp: core/tonlib_worker_send.cpp and handlers/TonlibRequestHandler.h.
// The Python one's replies are as a real one gave them, in front of a real node.
// The rate limit is in neither: its reply is as clients of toncenter.com quote it.
import { Cell } from '@ton/core';
import { LocalNode } from '../../../src/localnet/node';
import { addressParam, integerParam, isGiven, Params } from '../../../src/localnet/toncenter/params';
import { answerCall, failureReply, Reply, successReply, unknownMethod } from '../../../src/localnet/toncenter/rpc';
import { HttpError } from '../../../src/web/http';
import { CONFIG_CONTRACT } from '../../../wrappers/common/prices';
import { Ledger } from './ledger';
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
/** When the liteservers go down, it first fails to reach them, and then stops trying. */
const OUTAGES = {
    unreachable: new HttpError(500, 'network', 'LITE_SERVER_NETWORK(during last block synchronization)'),
    'given up': new HttpError(503, 'none', 'No working liteservers with ls_index=None, archival=None'),
};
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
        const boc = Buffer.from(String(params.boc), 'base64');
        await send(boc);
        const hash = Cell.fromBoc(boc)[0].hash().toString('base64');
        return method === 'sendBoc' ? { '@type': 'ok' } : { '@type': 'raw.extMessageInfo', hash };
    }

    async function serve({ id, method, params }): Promise<Reply> {
        if (![...STATE_METHODS, 'getTransactions', 'sendBoc', 'sendBocReturnHash'].includes(method)) {
            return unknownMethod(id);
        }
        try {
            if (pool.outage) {
                throw OUTAGES[pool.outage];
            }
            return STATE_METHODS.includes(method)
                ? await answerCall(nodeAt(pool, answeringBlock(method, params)), JSON.stringify({ id, method, params }))
                : successReply(await resultOf(method, params), id);
        } catch (error) {
            return failureReply(error);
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
