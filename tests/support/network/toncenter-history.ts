// getTransactions, where the two toncenters differ most. Held against toncenter/ton-http-api, pyTON/manager.py;
// toncenter/pytonlib, client.py; and toncenter/ton-http-api-cpp: core/tonlib_worker_transactions.cpp,
// core/tonlib_worker.h, GetTransactionsHandler.cpp and tonlib-multiclient/multi_client_actor.cpp.
import { Transaction } from '@ton/core';
import { parseBytes } from '../../../src/input/bytes';
import { addressParam, integerParam, isGiven, Params } from '../../../src/localnet/toncenter/params';
import { LiteServerError } from '../../../src/localnet/toncenter/refusals';
import { formatTransaction } from '../../../src/localnet/toncenter/transaction-format';
import { HttpError } from '../../../src/web/http';
import { bigIntToBytes } from '../../../wrappers/common/cells';
import { LiteServer } from './liteserver';
import { Pool } from './pool';

const CHUNK_SIZE = 10;
const CPP_MAX_LIMIT = 100;

/** Over JSON-RPC it checks no limit, and ignores an `lt` or a `hash` that comes alone. */
export function pythonHistory(pool: Pool, archives: LiteServer[], params: Params) {
    const [server] = pool.rotate(params.archival && archives.length > 0 ? archives : [...pool.servers, ...archives]);
    return readPage(pool, params, server);
}

export function cppHistory(pool: Pool, archives: LiteServer[], params: Params) {
    const problem = cppProblemWith(params);
    if (problem) {
        throw new HttpError(422, 'invalid', `failed to validate request: ${problem}`);
    }
    if (!isGiven(params.archival)) {
        return readPage(pool, params, pool.rotate([...pool.servers, ...archives])[0], archives[0]);
    }
    // An explicit `false` rules the archive out.
    const servers = params.archival ? archives : pool.servers;
    if (servers.length === 0) {
        throw new HttpError(542, 'no_workers', 'failed to get session: no workers available (archival=true)');
    }
    return readPage(pool, params, pool.rotate(servers)[0]);
}

function cppProblemWith(params: Params) {
    const limit = integerParam(params, 'limit', 10n);
    return [
        limit <= 0 && 'limit should be positive',
        limit > CPP_MAX_LIMIT && `limit should be less or equal ${CPP_MAX_LIMIT}`,
        integerParam(params, 'lt', 1n) <= 0 && 'lt should be positive',
        isGiven(params.lt) !== isGiven(params.hash) && 'lt and hash should be used together',
    ].find(Boolean);
}

/** It learns that it has reached `to_lt` only by fetching that transaction, so even that one must not be pruned. */
function readPage(pool: Pool, params: Params, server: LiteServer, fallback?: LiteServer) {
    const address = addressParam(params);
    const limit = Number(integerParam(params, 'limit', 10n));
    const toLt = integerParam(params, 'to_lt', 0n);

    function readChunk([lt, hash]: [bigint, Buffer]) {
        try {
            return server.getTransactions(address, lt, hash, CHUNK_SIZE).map(({ transaction }) => transaction);
        } catch (error) {
            if (!(error instanceof LiteServerError) || !fallback || server === fallback) {
                throw error;
            }
            server = fallback;
            return readChunk([lt, hash]);
        }
    }

    const account = pool.ledger.accountAt(server.seqno, address);
    let next: [bigint, Buffer] =
        isGiven(params.lt) && isGiven(params.hash)
            ? [integerParam(params, 'lt'), parseBytes('hash', params.hash, 32)]
            : [account?.lastTransactionLt ?? 0n, bigIntToBytes(account?.lastTransactionHash ?? 0n)];
    const page: Transaction[] = [];
    while (next[0] !== 0n && page.length < limit && !(page.at(-1)?.lt <= toLt)) {
        page.push(...readChunk(next));
        next = [page.at(-1).prevTransactionLt, bigIntToBytes(page.at(-1).prevTransactionHash)];
    }
    return page
        .filter(({ lt }) => lt > toLt)
        .slice(0, limit)
        .map(formatTransaction);
}
